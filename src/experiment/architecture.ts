import type { Dataset } from '../data/dataset';
import { InputError } from '../data/input-error';
import { type Architecture, ModelBuilder, pooledSide } from '../engines/model';
import { formatCount } from '../text/format';
import type { Experiment } from './settings/experiment';

export const MAX_PARAMETERS = 5_000_000;
/** For algorithms whose clients each keep a copy the size of the model: 1 GB in all. */
export const MAX_KEPT_NUMBERS = 250_000_000;

/** The network that the settings ask for. Refuses one that is too large before any memory is taken. */
export function architectureOf(
  { image, train, classes }: Dataset,
  { model }: Experiment,
  keepers: number,
): Architecture {
  const isCnn = model.kind === 'cnn';
  if (isCnn && (!image || pooledSide(pooledSide(Math.min(image.height, image.width))) < 1)) {
    throw new InputError('model.kind can be cnn only for images of at least 16 × 16 pixels.');
  }
  const architecture = {
    input: image ?? train.width,
    filters: isCnn ? model.filters : [],
    hidden: model.hidden,
    classes: classes.length,
  };
  const { parameters } = new ModelBuilder(architecture).withDenseHead();
  if (parameters > MAX_PARAMETERS) {
    throw new InputError(
      `This network has ${formatCount(parameters)} parameters; the limit is ${formatCount(MAX_PARAMETERS)}. Make model.hidden smaller.`,
    );
  }
  if (parameters * keepers > MAX_KEPT_NUMBERS) {
    throw new InputError(
      `Under this algorithm each of ${keepers} clients keeps ${formatCount(parameters)} numbers; the limit for all is ${formatCount(MAX_KEPT_NUMBERS)}. Lower clients.count or make model.hidden smaller.`,
    );
  }
  return architecture;
}
