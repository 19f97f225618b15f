import type { Dataset, Samples } from '../../data/dataset';
import { InputError } from '../../data/input-error';
import { pooledSide } from '../../engines/layers';
import { type Architecture, ModelBuilder } from '../../engines/model';
import { indices } from '../../math/arrays';
import { formatCount } from '../../text/format';
import type { Experiment } from '../settings/experiment';

/** ResNet-34 at the paper's width has 21.3 million. */
export const MAX_PARAMETERS = 25_000_000;
/** For algorithms whose clients each keep a copy the size of the model: 1 GB in all. */
export const MAX_KEPT_NUMBERS = 250_000_000;
/** The outputs of all of a ResNet's layers for one batch. A worker holds three numbers for each: 1.7 GB. */
export const MAX_BATCH_OUTPUTS = 140_000_000;
/** The SIMD engine fills channels up to a multiple of this, and predicts at least so many images at once. */
const ROUNDED_TO = 8;
/** Enough to know a channel's mean to two places. */
const IMAGES_MEASURED = 2000;

/** Each channel's mean and deviation on a scale of 0 to 1, from images spread evenly through the set. */
export function channelStatistics({ count, width, values }: Samples, channels: number) {
  const rounded = (value: number) => Math.round(1000 * value) / 1000;
  const stride = width * Math.ceil(count / IMAGES_MEASURED);
  const moments = indices(channels).map((channel) => {
    let [seen, total, squares] = [0, 0, 0];
    for (let image = 0; image < values.length; image += stride) {
      for (let at = image + channel; at < image + width; at += channels, seen++) {
        total += values[at];
        squares += values[at] * values[at];
      }
    }
    return { mean: total / seen / 255, deviation: Math.sqrt(squares / seen - (total / seen) ** 2) / 255 };
  });
  return {
    means: moments.map(({ mean }) => rounded(mean)),
    // A channel that never changes is only centred.
    deviations: moments.map(({ deviation }) => rounded(deviation) || 1),
  };
}

/** The network that the settings ask for. Refuses one that is too large before any memory is taken. */
export function architectureOf(
  { image, train, classes }: Dataset,
  { model, training }: Experiment,
  keepers: number,
): Architecture {
  const { kind, depth, width } = model;
  if (kind === 'cnn' && (!image || pooledSide(pooledSide(Math.min(image.height, image.width))) < 1)) {
    throw new InputError('model.kind can be cnn only for images of at least 16 × 16 pixels.');
  }
  const architecture: Architecture = {
    input: image ?? train.width,
    filters: kind === 'cnn' ? model.filters : [],
    ...(kind === 'resnet' &&
      image && { resnet: { depth, width, ...channelStatistics(train, image.channels) } }),
    hidden: model.hidden,
    classes: classes.length,
  };
  checkSize(architecture, keepers);
  checkBatch(architecture, training.batchSize);
  return architecture;
}

function checkSize(architecture: Architecture, keepers: number): void {
  const { parameters, trainable } = new ModelBuilder(architecture).withDenseHead();
  const size = architecture.resnet && architecture.hidden.length === 0 ? 'model.width' : 'model.hidden';
  if (trainable > MAX_PARAMETERS) {
    throw new InputError(
      `This network has ${formatCount(trainable)} parameters; the limit is ${formatCount(MAX_PARAMETERS)}. Make ${size} smaller.`,
    );
  }
  if (parameters * keepers > MAX_KEPT_NUMBERS) {
    throw new InputError(
      `Under this algorithm each of ${keepers} clients keeps ${formatCount(parameters)} numbers; the limit for all is ${formatCount(MAX_KEPT_NUMBERS)}. Lower clients.count or make ${size} smaller.`,
    );
  }
}

function checkBatch({ resnet, ...rest }: Architecture, batchSize: number): void {
  if (!resnet) return;
  const width = ROUNDED_TO * Math.ceil(resnet.width / ROUNDED_TO);
  const { work } = new ModelBuilder({ ...rest, resnet: { ...resnet, width } }).withDenseHead();
  const most = Math.floor(MAX_BATCH_OUTPUTS / work.outputs);
  if (most < ROUNDED_TO)
    throw new InputError('These images are too large for this ResNet. Lower model.width or model.depth.');
  if (batchSize > most) {
    throw new InputError(
      `A worker's memory holds ${most} of these images at once in this ResNet, not ${batchSize}. Lower training.batchSize, model.width or model.depth.`,
    );
  }
}
