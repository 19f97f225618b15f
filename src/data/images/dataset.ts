/** Pictures, from whatever format, as a data set of one image size. */
import { max, sum } from 'd3-array';
import type { Dataset, ImageShape, Samples } from '../dataset';
import type { OnProgress } from '../files';
import { InputError } from '../input-error';
import { checkCount, checkSize, LIMITS } from '../limits';
import type { TableChoices } from '../tables/choices';
import { splitTable } from '../tables/encode';
import { planTable } from '../tables/plan';
import type { Picture, Table } from '../tables/table';
import { featuresOf } from '../tables/table-plan';
import { withPixelRows } from './pixel-rows';
import { resize } from './pixels';

export interface ImageChoices extends TableChoices {
  /** In pixels; 0 leaves it to the images. */
  side?: number;
}

/** Images up to this size stay as they are. Others are scaled to CIFAR's, which the default networks suit. */
const LARGEST_KEPT = 64;
const USUAL_SIDE = 32;
/** Decoding is too slow to do again for every seed, so the test images are drawn once. */
const SPLIT_SEED = 0;

const isSize = (a: ImageShape, b: ImageShape) => a.height === b.height && a.width === b.width;

function commonShape(pictures: Picture[], side = 0): ImageShape {
  const [first] = pictures;
  const channels = pictures.some((picture) => picture.channels > 2) ? 3 : 1;
  const longest = max(pictures, ({ height, width }) => Math.max(height, width)) ?? 0;
  if (!side && longest <= LARGEST_KEPT && pictures.every((picture) => isSize(picture, first)))
    return { height: first.height, width: first.width, channels };
  const chosen = side || Math.min(longest, USUAL_SIDE);
  return { height: chosen, width: chosen, channels };
}

function asPictures(table: Table, choices: ImageChoices): Table {
  if (table.pictures) return table;
  const plan = planTable(table, choices);
  if (plan.classes.length === 0) throw new InputError(plan.problems[0]);
  return withPixelRows(table, featuresOf(plan));
}

export function imageDataset(given: Table, choices: ImageChoices, onProgress?: OnProgress): Dataset {
  const table = asPictures(given, choices);
  const { name, pictures = [] } = table;
  const image = commonShape(pictures, choices.side);
  const width = image.height * image.width * image.channels;
  checkCount(
    name,
    sum(pictures, (picture) => picture.height * picture.width),
    LIMITS.allPixels,
    'pixels',
  );
  checkSize(
    `${name}, at ${image.width} × ${image.height} pixels,`,
    pictures.length * width,
    LIMITS.unpackedBytes,
  );

  let done = 0;
  const dataset = splitTable(table, choices, SPLIT_SEED).complete((rows): Samples => {
    const values = new Uint8Array(rows.length * width);
    for (const [at, row] of rows.entries()) {
      values.set(resize(pictures[row].decode(), pictures[row], image), at * width);
      onProgress?.(++done / pictures.length);
    }
    return { count: rows.length, width, values };
  });
  const scaled = pictures.every((picture) => isSize(picture, image))
    ? []
    : [`The images were scaled to ${image.width} × ${image.height} pixels; data.side sets the size.`];
  return { ...dataset, image, notices: [...dataset.notices, ...scaled] };
}
