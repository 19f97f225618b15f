/** Pictures, from whatever format, as a data set of one image size. */
import { extent, max, sum } from 'd3-array';
import type { Dataset, ImageShape, Samples } from '../dataset';
import type { OnProgress } from '../files';
import { Guesser } from '../guesses';
import { NEARLY_BLACK, resize, stretchNotice, WOULD_STRETCH } from '../images/pixels';
import { InputError } from '../input-error';
import { checkCount, checkSize, LIMITS } from '../limits';
import { allNotices } from '../plan';
import type { PlanSettings } from '../plan-settings';
import type { Picture } from '../tables/table';
import { applyPlan } from './apply';
import { askAboutNewest, type Proposal } from './propose';

/** Images up to this size stay as they are. Others are scaled to CIFAR's, which the default networks suit. */
const LARGEST_KEPT = 64;
const USUAL_SIDE = 32;
/** Decoding is too slow to do again for every seed, so the test images are drawn once. */
export const SPLIT_SEED = 0;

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

/** Scanners keep 10 or 12 bits in a 16-bit file, so one range is found for all such pictures. */
function deepRange(pictures: Picture[], guesser: Guesser, notices: string[]): [number, number] | undefined {
  if (!pictures.some(({ range }) => range) || !guesser.takes('pixelRange', WOULD_STRETCH)) return undefined;
  const [low = 0, high = 0] = extent(pictures.flatMap((picture) => picture.range?.() ?? []));
  if (high > low) notices.push(stretchNotice(low, high));
  return [low, high];
}

/** In place. */
function brighten(all: Uint8Array[], guesser: Guesser, notices: string[]): void {
  let high = 0;
  for (const values of all)
    for (let at = 0; at < values.length && high <= NEARLY_BLACK; at++) high = Math.max(high, values[at]);
  if (high === 0 || high > NEARLY_BLACK || !guesser.takes('pixelRange', WOULD_STRETCH)) return;
  notices.push(stretchNotice(0, high));
  for (const values of all)
    for (let at = 0; at < values.length; at++) values[at] = Math.round((255 * values[at]) / high);
}

/** Some pictures at the size and brightness that all of them will have, for a preview. */
export function firstImages(pictures: Picture[], rows: number[], { side, reading }: PlanSettings) {
  const image = commonShape(pictures, side);
  const guesser = new Guesser(reading);
  const some = rows.map((row) => pictures[row]);
  const range = deepRange(some, guesser, []);
  const values = Uint8Array.from(
    some.flatMap((picture) => [...resize(picture.decode(range), picture, image)]),
  );
  brighten([values], guesser, []);
  return { image, samples: { count: some.length, width: values.length / some.length, values } };
}

export function imageDataset(proposal: Proposal, settings: PlanSettings, onProgress?: OnProgress): Dataset {
  const { name, pictures } = proposal.table;
  if (!pictures || proposal.plan.problems.length > 0) throw new InputError(proposal.plan.problems[0]);
  const image = commonShape(pictures, settings.side);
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

  const guesser = new Guesser(settings.reading);
  const notices = [...proposal.plan.notices];
  const range = deepRange(pictures, guesser, notices);
  const decoded: Uint8Array[] = [];
  let done = 0;
  const dataset = applyPlan(proposal, (rows): Samples => {
    const values = new Uint8Array(rows.length * width);
    for (const [at, row] of rows.entries()) {
      values.set(resize(pictures[row].decode(range), pictures[row], image), at * width);
      onProgress?.(++done / pictures.length);
    }
    decoded.push(values);
    return { count: rows.length, width, values };
  });
  brighten(decoded, guesser, notices);
  if (!pictures.every((picture) => isSize(picture, image)))
    notices.push(
      `The images were scaled to ${image.width} × ${image.height} pixels; data.side sets the size.`,
    );
  const { questions } = proposal.plan;
  const isSaid = questions.some(({ text }) => text.includes(WOULD_STRETCH));
  const plan = {
    ...proposal.plan,
    notices,
    questions: [...(isSaid ? [] : askAboutNewest([...guesser.newer])), ...questions],
  };
  return { ...dataset, image, plan, notices: allNotices(plan) };
}
