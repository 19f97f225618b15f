import { unpackAll } from '../archives/unpack';
import { tableDataset as applied } from './apply';
import { propose } from './propose';
import { OpenedFiles } from './read-data';

const opened = async (files) => new OpenedFiles(await unpackAll([files].flat()));

export { readTable } from './read-data';
export const planTable = (table, settings = {}) => propose(table, settings).plan;
export const tableDataset = (table, settings, seed) => applied(propose(table, settings, seed));
export const readImages = async (files, settings = {}) =>
  (await opened(files)).dataset(settings, 'images', 0);

/** As `run --data` reads them. */
export async function load(files, settings = {}, seed = 0) {
  const reader = await opened(files);
  return reader.dataset(settings, await reader.kind(settings), seed);
}

export const kindOfFiles = async (files) => (await opened(files)).kind();
