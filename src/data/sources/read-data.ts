/** The way in for a user's files: what they hold, and the data set that they make. */
import { unpackAll } from '../archives/unpack';
import type { Dataset } from '../dataset';
import { type InputFile, isNpy, isParquet, type OnProgress } from '../files';
import { findArraySets } from '../formats/array-sets';
import { holdsImages } from '../formats/arrays';
import { parquetHoldsImages } from '../formats/parquet';
import { type ImageChoices, imageDataset } from '../images/dataset';
import { isOfKnownSet, readKnownSet } from '../images/known-sets';
import { NO_TEST_FILE } from '../roles';
import { arePicturesTheData, readTable } from './read-table';

/** @param files Unpacked. Only their names and headers are looked at. */
export async function kindOfFiles(files: InputFile[]): Promise<'images' | 'table'> {
  if (files.some(isOfKnownSet) || arePicturesTheData(files)) return 'images';
  if (findArraySets(files.filter(({ bytes }) => isNpy(bytes))).some(holdsImages)) return 'images';
  const parquet = files.find(({ bytes }) => isParquet(bytes));
  return parquet && (await parquetHoldsImages(parquet)) ? 'images' : 'table';
}

/** Image sets, folders of pictures, arrays, or a table whose rows are pixels. */
export async function readImages(
  given: InputFile[],
  choices: ImageChoices = {},
  onProgress?: OnProgress,
): Promise<Dataset> {
  const files = await unpackAll(given);
  if (!files.some(isOfKnownSet)) {
    const table = await readTable(files, choices, (share) => onProgress?.(share / 2));
    return imageDataset(table, choices, (share) => onProgress?.(table.pictures ? share : (1 + share) / 2));
  }
  const dataset = readKnownSet(files);
  if (choices.side || choices.test?.some((name) => name !== NO_TEST_FILE))
    dataset.notices.push(`${dataset.title} keeps its own test images and its own size.`);
  return dataset;
}
