import { build } from './build.mjs';

/** Unit tests train on real worker threads, which run the built worker. */
export default function beforeUnitTests() {
  build('node');
}
