/** Fetches and reads the bundled Fashion-MNIST subset, away from the main thread. */
import { expose } from 'comlink';
import { unpackAll } from '../../../data/archives/unpack';
import type { InputFile } from '../../../data/files';
import { BUNDLED_FILES } from '../../../data/images/bundled';
import { readKnownSet } from '../../../data/images/known-sets';
import { isInputError, messageOf } from '../../../data/input-error';
import { sum } from '../../../math/arrays';
import { handOver, inSteps } from './hand-over';

/** For a server that states no lengths. */
const ROUGH_SIZE = 5_300_000;
const LONGEST_SILENCE_MS = 30_000;

async function download(folder: string, cache: RequestCache, onProgress: (share: number) => void) {
  const controller = new AbortController();
  const giveUpLater = () => setTimeout(() => controller.abort(), LONGEST_SILENCE_MS);
  let timer = giveUpLater();
  const responses = await Promise.all(
    BUNDLED_FILES.map(async (name) => {
      const response = await fetch(new URL(name, folder), { cache, signal: controller.signal });
      if (!response.ok) throw new Error(`the server answered ${response.status} for ${name}`);
      return response;
    }),
  );
  const lengths = responses.map(({ headers }) => Number(headers.get('content-length')));
  const total = lengths.every((length) => length > 0) ? sum(lengths) : ROUGH_SIZE;
  let received = 0;
  const files = responses.map(async (response, at): Promise<InputFile> => {
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    const keep = (chunk: Uint8Array<ArrayBuffer>) => {
      chunks.push(chunk);
      received += chunk.length;
      onProgress(received / total);
      clearTimeout(timer);
      timer = giveUpLater();
    };
    await response.body?.pipeTo(new WritableStream({ write: keep }));
    return { name: BUNDLED_FILES[at], bytes: new Uint8Array(await new Blob(chunks).arrayBuffer()) };
  });
  return Promise.all(files);
}

function causeOf(error: unknown): string {
  if (isInputError(error)) return 'it arrived cut off or damaged';
  if (error instanceof TypeError) return 'the connection failed';
  return error instanceof DOMException ? 'the server stopped answering' : messageOf(error);
}

const downloader = {
  async bundled(folder: string, cache: RequestCache, onProgress: (share: number) => void) {
    try {
      return handOver(readKnownSet(await unpackAll(await download(folder, cache, inSteps(onProgress)))));
    } catch (error) {
      // Never an InputError: the user gave nothing wrong, and may try again.
      throw new Error(`Fashion-MNIST could not be downloaded: ${causeOf(error)}.`);
    }
  },
};

export type Downloader = typeof downloader;
expose(downloader);
