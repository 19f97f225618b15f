/**
 * The Fashion-MNIST subset in public/fashion-mnist/. The files are gzipped, but a .gz ending would
 * make some static hosts unpack or re-label them.
 */
export const BUNDLED_FILES = [
  'train-images.idx.bin',
  'train-labels.idx.bin',
  'test-images.idx.bin',
  'test-labels.idx.bin',
] as const;
