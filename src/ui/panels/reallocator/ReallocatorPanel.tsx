import { useMemo } from 'react';
import { quota } from '../../../relabel/equations';
import { seededDraws } from '../../../relabel/reallocator';
import { formatCount, plural, shortened } from '../../../text/format';
import { Thumbnail } from '../../kit/Thumbnail';
import { hover, selectSample } from '../../state/actions';
import { labellingAt } from '../../state/labels';
import {
  markedSample,
  selectedSample,
  shownClient,
  useFrame,
  usePopulation,
  useTau,
} from '../../state/selectors';
import { useStore } from '../../state/store';
import { Panel } from '../Panel';
import { Reallocator } from './Reallocator';

export function ReallocatorPanel() {
  const { dataset, clientRows, clientNames } = usePopulation();
  const client = useStore(shownClient);
  const tau = useTau();
  const scores = useFrame((frame) => frame.scores?.get(client));
  const labelling = useFrame((frame) => labellingAt(frame, tau));
  const rule = useFrame(({ experiment }) => experiment.relabel.rule);
  const forkRound = useFrame(({ experiment }) => experiment.relabel.round);
  const seed = useFrame(({ experiment }) => experiment.seed);
  const samples = clientRows[client];
  const draws = useMemo(() => seededDraws(seed, samples), [seed, samples]);
  const markedRow = useStore((state) =>
    [markedSample(state), selectedSample(state)]
      .map((sample) => samples.indexOf(sample ?? -1))
      .find((row) => row >= 0),
  );

  const title = `Re-allocator of client ${shortened(clientNames[client], 20)}`;
  if (!scores) {
    const why =
      samples.length === 0
        ? 'This client has no data, so it sits out.'
        : `It starts work at round ${forkRound}, with the model of that round.`;
    return (
      <Panel name="reallocator" title={title}>
        <p className="heatmaps-empty">{why}</p>
      </Panel>
    );
  }

  const changed = labelling?.moves.filter((move) => move.client === client).length ?? 0;
  const isTooSmall = rule !== 'no-z' && tau > 0 && quota(tau, samples.length) === 0;
  const result = isTooSmall
    ? `${tau}% of so few is less than one, so none can change.`
    : `Those that look unusually like a rarer class may take its label: ${changed === 0 ? 'none' : formatCount(changed)} ${changed > 1 ? 'do' : 'does'}.`;
  const { image, train } = dataset;
  return (
    <Panel
      name="reallocator"
      title={title}
      note={`Rows are its ${plural(samples.length, 'sample')}, by label; columns are classes. ${result}`}
    >
      <Reallocator
        {...{ scores, draws, tau, rule, markedRow }}
        classNames={dataset.classes}
        newLabels={labelling?.labels.get(client)}
        nameOf={(row) => `Sample ${samples[row]}`}
        pictureOf={image && ((row) => <Thumbnail samples={train} shape={image} row={samples[row]} />)}
        onHover={(row) => hover(row === undefined ? undefined : samples[row])}
        onSelect={(row) => selectSample(samples[row])}
      />
    </Panel>
  );
}
