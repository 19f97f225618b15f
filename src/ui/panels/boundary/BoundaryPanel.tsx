import './boundary.css';
import { meanOfKnown } from '../../../experiment/metrics';
import { gainOf, listed, shortened } from '../../../text/format';
import type { ClassPairPicture, Frame } from '../../state/frame';
import { labellingAt } from '../../state/labels';
import { rareClasses, useFrame } from '../../state/selectors';
import { Panel } from '../Panel';
import { Slot } from '../Slot';
import { PairChoice, PairView } from './PairView';
import { PlaneView } from './PlaneView';

function planeNote({ population, baseline, fedrela }: Frame): string {
  const rare = rareClasses(population);
  const [before, after] = [baseline, fedrela].map((arm) =>
    meanOfKnown(rare.map((label) => arm?.perClass[label])),
  );
  const names = listed(
    rare.map((label) => shortened(population.dataset.classes[label], 14)),
    3,
  );
  const gain = gainOf(before, after) ?? 0;
  if (gain > 0)
    return `Ringed samples got a new label, and retraining moved the boundary from dashed to solid. Rare ${names} won ground.`;
  if (gain < 0) return `Ringed samples got a new label, but here it backfired: rare ${names} lost ground.`;
  return 'Ringed samples got a new label, and retraining moved the boundary from dashed to solid.';
}

function pairNote(
  { population: { dataset } }: Frame,
  { pair, testRows, baseline, fedrela }: ClassPairPicture,
): string {
  const own = [...testRows.keys()].filter((at) => dataset.test.labels[testRows[at]] === pair[1]);
  const [before, after] = [baseline, fedrela].map(
    ({ margins }) => own.filter((at) => margins[at] > 0).length,
  );
  const name = `“${shortened(dataset.classes[pair[1]], 16)}”`;
  if (own.length === 0) return `The upright line is the boundary. There are no test samples of ${name}.`;
  return `The upright line is the boundary. Of ${own.length} test samples of ${name}, ${before} were on their side; after re-labelling, ${after} are.`;
}

function describe(frame: Frame): string {
  const { picture, round, experiment, fedrela } = frame;
  const forkRound = experiment.relabel.round;
  if (!fedrela) return `Round ${round}: ordinary federated training. Labels change at round ${forkRound}.`;
  if (labellingAt(frame, experiment.relabel.tau)?.moves.length === 0) {
    return 'No label changes at this τ, so FedReLa is exactly the baseline. Drag τ to the right.';
  }
  if (round === forkRound)
    return 'The ringed samples have just got a new label. The boundary moves as training goes on.';
  return picture.kind === 'plane' ? planeNote(frame) : pairNote(frame, picture);
}

export function BoundaryPanel() {
  const picture = useFrame((frame) => frame.picture);
  const aside = (
    <>
      {picture.kind === 'pair' && <PairChoice pair={picture.pair} />}
      <Slot name="boundary" />
    </>
  );
  return (
    <Panel name="boundary" title="Decision boundary" aside={aside} note={useFrame(describe)}>
      {picture.kind === 'plane' ? <PlaneView picture={picture} /> : <PairView picture={picture} />}
    </Panel>
  );
}
