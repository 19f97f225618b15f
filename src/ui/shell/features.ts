import type { Feature } from './plug-in';

const ORDER = [
  'lab',
  'inspect',
  'compare',
  'theory',
  'paper',
  'own-model',
  'data',
  'drawing',
  'export',
  'presets',
  'device',
  'lessons',
  'tour',
  'share',
  'stage',
];
const found = import.meta.glob<Feature>('../*/feature.{ts,tsx}', { eager: true, import: 'feature' });
const rank = (path: string) => ORDER.indexOf(path.split('/')[1]);

export const FEATURES: Feature[] = Object.keys(found)
  .sort((a, b) => rank(a) - rank(b))
  .map((path) => found[path]);
