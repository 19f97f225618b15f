/** The two binary files: the way on to tfjs, and to Python. */
import { strToU8, zipSync } from 'fflate';
import { createMethod } from '../../../algorithms/registry';
import { type Dataset, takeRows } from '../../../data/dataset';
import { int64, shapedInputs } from '../../../data/export/arrays';
import { toNpz } from '../../../data/export/npz';
import { originArrays, preprocessingOf } from '../../../data/export/partition';
import { toTfjsFiles } from '../../../engines/tfjs/export';
import { splitOffsets } from '../../../federation/offsets';
import type { Frame } from '../../state/frame';
import { labellingAt } from '../../state/labels';
import { modelsAt } from '../../state/training/pictures';
import { about } from './provenance';

/** Larger inputs are left out: whoever has such a file can read it by `sample`. */
const MOST_INPUT_BYTES = 32e6;

export function holdsInputs({ train, test }: Dataset): boolean {
  return train.values.byteLength + test.values.byteLength <= MOST_INPUT_BYTES;
}

export function partitionNpz(frame: Frame): Uint8Array<ArrayBuffer> {
  const { dataset, clientRows, clientNames } = frame.population;
  const { train, test, image } = dataset;
  const labelling = labellingAt(frame, frame.experiment.relabel.tau);
  const samples = clientRows.flatMap((rows) => [...rows]);
  return toNpz({
    sample: int64(samples),
    ...originArrays(dataset, samples),
    client: int64(clientRows.flatMap((rows, client) => Array.from(rows, () => client))),
    label: int64(samples.map((sample) => train.labels[sample])),
    new_label: int64(clientRows.flatMap((_, client) => [...(labelling?.labels.get(client) ?? [])])),
    classes: dataset.classes,
    client_names: clientNames,
    ...(holdsInputs(dataset) && {
      x: shapedInputs(takeRows(train, samples), image),
      x_test: shapedInputs(test, image),
      label_test: int64(test.labels),
    }),
    about: { values: [JSON.stringify(about(frame))], shape: [] },
  });
}

/** The round on view: FedReLa's model at the top, and the baseline's in a folder. Before the fork they are one. */
export async function modelZip(frame: Frame): Promise<Uint8Array<ArrayBuffer>> {
  const { model, algorithm } = frame.federation.deployment.plan;
  const predictor = createMethod(algorithm).predictor(model);
  const filesOf = (trained: Float32Array) => {
    const { weights, offsets } = splitOffsets(model, trained);
    return toTfjsFiles(predictor.model, predictor.weights(weights), offsets);
  };
  const preprocessing = preprocessingOf(frame.population.dataset);
  const { baseline, fedrela = baseline } = await modelsAt(frame, frame.round);
  const { round, experiment } = frame;
  const description = { ...about(frame), round, isFinal: round === experiment.training.rounds };
  const files = {
    ...filesOf(fedrela),
    baseline: filesOf(baseline),
    ...(preprocessing && { 'preprocessing.json': strToU8(JSON.stringify(preprocessing, null, 2)) }),
    'about.json': strToU8(JSON.stringify(description, null, 2)),
  };
  // Weights hardly compress.
  return zipSync(files, { level: 0 }) as Uint8Array<ArrayBuffer>;
}
