import type { Feature } from '../../panels/plug-in';
import { ExportMenu, PictureMenu } from './ExportMenu';

export const feature: Feature = { slots: { menu: ExportMenu, panel: PictureMenu } };
