import type { Feature } from '../../panels/plug-in';
import { LabPage } from './LabPage';

export const feature: Feature = { page: { name: 'lab', title: 'Lab', Content: LabPage } };
