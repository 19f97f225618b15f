import './per-class.css';
import { Suspense } from 'react';
import { focusOf } from '../../../experiment/findings/facts';
import { describeLabels } from '../../../experiment/findings/labels';
import { describeVerdict, FEW_ROWS } from '../../../experiment/findings/verdict';
import { totalMoves } from '../../../experiment/results/moves';
import { measuresOf } from '../../../experiment/setup/groups';
import { indices, sum } from '../../../math/arrays';
import { sentences } from '../../../text/claim';
import { ClassName } from '../../kit/ClassMark';
import { classColour } from '../../kit/class-style';
import { BlockKey, Legend } from '../../kit/Legend';
import { lazy } from '../../kit/lazy';
import { useArmName } from '../../state/arm';
import { factsOf, readingOf } from '../../state/facts';
import type { Frame } from '../../state/frame';
import { useFrame } from '../../state/selectors';
import { useForm } from '../form';
import { Panel } from '../Panel';
import { AccuracyTable } from './AccuracyTable';
import { ManyClasses } from './ManyClasses';
import { Rival } from './Rival';
import { type ScoreRow, ScoreTable } from './ScoreTable';

const CrossValidation = lazy(() => import('./CrossValidation'));

/** As many as an exported picture holds. With more classes, the rows are groups. */
const MOST_ROWS = 13;

function describe(frame: Frame, isLarge: boolean): string {
  const { round, experiment, fedrela } = frame;
  if (!fedrela)
    return "The share of each class's test samples that the model finds, before any label has changed.";
  if (round === experiment.relabel.round)
    return 'Training has not gone on from this round yet, so both models are the same.';
  const facts = factsOf(frame);
  if (!facts) return 'This round was saved without the detail that intervals need.';
  return sentences(
    describeVerdict(facts, { isBrief: !isLarge }),
    isLarge && totalMoves(facts.moves) > 0 && describeLabels(facts),
  );
}

/** The rare ones first. */
function classRows(frame: Frame): ScoreRow[] {
  const { dataset, trainCounts } = frame.population;
  const focus = focusOf(frame.population);
  const rows = indices(trainCounts.length).map((label) => ({
    key: label,
    text: dataset.classes[label],
    name: <ClassName {...{ label }} names={dataset.classes} />,
    colour: classColour(label),
    isRare: focus.title !== 'Overall' && focus.classes.includes(label),
    trainRows: trainCounts[label],
    reading: readingOf(frame, [label]),
  }));
  return rows.sort((a, b) => Number(b.isRare) - Number(a.isRare));
}

function groupRows(frame: Frame): ScoreRow[] {
  return measuresOf(frame.population).map(({ name, title, classes }, at) => ({
    key: name,
    text: `${name === 'overall' ? 'All' : title} (${classes.length})`,
    colour: 'var(--common)',
    isRare: at === 0,
    trainRows: sum(classes.map((label) => frame.population.trainCounts[label])),
    reading: readingOf(frame, classes),
  }));
}

/** A table of the user's own whose rarest test class is small. */
function wantsFolds(frame: Frame): boolean {
  const { outcome } = readingOf(frame, focusOf(frame.population).classes);
  return frame.experiment.data.source === 'table' && (outcome?.fewestRows ?? 0) < FEW_ROWS;
}

export function PerClassPanel() {
  const frame = useFrame((whole) => whole);
  const form = useForm('per-class');
  const arm = useArmName();
  const isListed = frame.population.trainCounts.length <= MOST_ROWS;
  const [classes, groups] = [
    isListed ? classRows(frame) : [],
    !isListed || form === 'large' ? groupRows(frame) : [],
  ];
  const rows = classes.length + groups.length > MOST_ROWS ? classes : [...classes, ...groups];
  const legend = (
    <Legend>
      <BlockKey opacity={0.4}>baseline</BlockKey>
      {frame.fedrela && <BlockKey>{arm}</BlockKey>}
    </Legend>
  );
  return (
    <Panel
      name="per-class"
      title="Per-class accuracy"
      aside={legend}
      note={describe(frame, form === 'large')}
    >
      {!isListed && <ManyClasses />}
      <ScoreTable rows={rows} isBrief={form === 'small'} />
      {form !== 'figure' && (
        <>
          <Suspense>{wantsFolds(frame) && <CrossValidation />}</Suspense>
          <Rival />
        </>
      )}
      <AccuracyTable />
    </Panel>
  );
}
