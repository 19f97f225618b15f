import type { Feature } from '../../panels/plug-in';
import { ExportMenu, PictureMenu } from './ExportMenu';

export const feature: Feature = { slots: { toolbar: ExportMenu, panel: PictureMenu } };
