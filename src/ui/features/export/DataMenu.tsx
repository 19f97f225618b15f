import { writeExperimentFile } from '../../../experiment/settings/file';
import type { Frame } from '../../state/frame';
import { type State, useStore } from '../../state/store';
import { holdsInputs, modelZip, partitionNpz } from './archives';
import { flowerItem, reallocatorItem } from './flower-item';
import { type Item, Menu, type MenuProps } from './Menu';
import { type Caveat, fileName, inWords, outdated, unfinished } from './provenance';
import { changedLabelsCsv, metricsCsv } from './tables';

interface Result {
  name: string;
  file: string;
  hint(frame: Frame): string;
  /** Labels are final from the fork on, and do not exist before it. Other results are of a round. */
  roundOf?(frame: Frame): number;
  write(frame: Frame): BlobPart | Promise<BlobPart>;
}

const RESULTS: Result[] = [
  {
    name: 'Changed labels (CSV)',
    file: 'changed-labels.csv',
    hint: () => 'Each sample that changed: from, to, and its ρ.',
    write: changedLabelsCsv,
  },
  {
    name: 'Metrics (CSV)',
    file: 'metrics.csv',
    hint: () => 'Accuracy of both arms, by class, group and round.',
    roundOf: (frame) => frame.reached,
    write: metricsCsv,
  },
  {
    name: 'Model (tfjs)',
    file: 'model.zip',
    hint: ({ round }) => `Both arms after round ${round}, for tf.loadLayersModel.`,
    roundOf: (frame) => frame.round,
    write: modelZip,
  },
  {
    name: 'Partition and labels (.npz)',
    file: 'partition.npz',
    hint: ({ population }) =>
      `Clients, old and new labels${holdsInputs(population.dataset) ? ', and inputs' : ''}, for NumPy.`,
    write: partitionNpz,
  },
];

function resultItem({ name, file, hint, roundOf, write }: Result, { frame, experiment }: State): Item {
  if (!frame) return { name, hint: 'Nothing is trained yet.' };
  if (!roundOf && !frame.scores)
    return { name, hint: `Labels change at round ${frame.experiment.relabel.round}, which is not reached.` };
  const caveats = [outdated(frame, experiment), roundOf && unfinished(frame, roundOf(frame))];
  return {
    name,
    hint: hint(frame),
    make: async () => new File([await write(frame)], fileName(frame.experiment, file, caveats)),
  };
}

function experimentItem({ choices, experiment, engine }: State): Item {
  const needsData = experiment.data.source === 'table' || experiment.data.source === 'images';
  const command = `fedrela-lab run FILE${needsData ? ' --data YOUR_DATA' : ''}`;
  const numbers = engine.name === 'simd' ? 'with the same numbers' : 'on SIMD, so its numbers may differ';
  return {
    name: 'Experiment file',
    hint: `The settings. “${command}” repeats it ${numbers}.`,
    make: () => new File([writeExperimentFile(choices)], fileName(experiment, 'experiment.json')),
  };
}

export default function DataMenu({ popup }: MenuProps) {
  const state = useStore();
  const { frame, experiment } = state;
  const caveats: (Caveat | undefined)[] = frame
    ? [outdated(frame, experiment), unfinished(frame, frame.round)]
    : [];
  const warning = inWords(caveats) && `${inWords(caveats)} The names of the files that it affects say so.`;
  const items = RESULTS.map((result) => resultItem(result, state));
  items.splice(2, 0, experimentItem(state));
  items.push(flowerItem(state), reallocatorItem);
  return <Menu popup={popup} name="Export" items={items} warning={warning} />;
}
