/** Where the package's files are, whether this code runs from src/, from dist/ or installed. */
import { existsSync } from 'node:fs';

function packageRoot(): URL {
  let folder = new URL('.', import.meta.url);
  while (!existsSync(new URL('package.json', folder))) folder = new URL('..', folder);
  return folder;
}

const ROOT = packageRoot();

export const BUILT_APP = new URL('dist/app/', ROOT);
export const WORKER_SCRIPT = new URL('dist/node/worker.js', ROOT);

/** A checkout may not have built the app; an installed package has nothing else. */
const PUBLIC = existsSync(new URL('public/', ROOT)) ? new URL('public/', ROOT) : BUILT_APP;
export const BUNDLED_DATA = new URL('fashion-mnist/', PUBLIC);
