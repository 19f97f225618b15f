/** Fetches and reads data away from the main thread. */
import { expose, transfer } from 'comlink';
import { BUNDLED_FILES } from '../../data/images/bundled';
import { readImages } from '../../data/images/read';
import { messageOf } from '../../data/input-error';

const reader = {
  async bundled(folder: string) {
    try {
      const files = BUNDLED_FILES.map(async (name) => {
        const response = await fetch(new URL(name, folder));
        if (!response.ok) throw new Error(`the server answered ${response.status} for ${name}`);
        return { name, bytes: new Uint8Array(await response.arrayBuffer()) };
      });
      const dataset = readImages(await Promise.all(files));
      return transfer(dataset, [dataset.train.values.buffer, dataset.test.values.buffer]);
    } catch (error) {
      throw new Error(`Fashion-MNIST could not be downloaded: ${messageOf(error)}`);
    }
  },
};

export type Reader = typeof reader;
expose(reader);
