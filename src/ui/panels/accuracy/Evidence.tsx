/** All that the claim rests on: each class's interval and false alarms, other seeds, the moves and the rival. */
import './evidence.css';
import type { ReactNode } from 'react';
import { type Facts, focusOf } from '../../../experiment/findings/facts';
import { describeLabels } from '../../../experiment/findings/labels';
import { FEW_ROWS } from '../../../experiment/findings/rare-classes';
import { inSentence, judgeRun, type RunVerdict } from '../../../experiment/findings/verdict';
import { isRemedyAlone } from '../../../experiment/results/arm-name';
import { totalMoves } from '../../../experiment/results/moves';
import { measuresOf } from '../../../experiment/setup/groups';
import { REMEDIES } from '../../../federation/remedies';
import { treatmentOf } from '../../../federation/treatment';
import { indices, sum } from '../../../math/arrays';
import { listed, points } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { classColour } from '../../kit/class-style';
import { BlockKey, Legend } from '../../kit/Legend';
import { lazy } from '../../kit/lazy';
import { WhenLoaded } from '../../kit/WhenLoaded';
import { choose } from '../../state/actions';
import { useArmName } from '../../state/arm';
import { factsOf, readingOf } from '../../state/facts';
import type { Frame } from '../../state/frame';
import { useFrame } from '../../state/selectors';
import { useBaselineName } from '../baseline-name';
import { useChecks } from '../claim/use-checks';
import { MOST_CLASS_ROWS } from './ClassBars';
import { ManyClasses } from './ManyClasses';
import { type ScoreRow, ScoreTable } from './ScoreTable';

const CrossValidation = lazy(() => import('./CrossValidation'));

/** The rare ones first. */
function classRows(frame: Frame): ScoreRow[] {
  const { dataset, trainCounts } = frame.population;
  const focus = focusOf(frame.population);
  const rows = indices(trainCounts.length).map((label) => ({
    key: label,
    text: dataset.classes[label],
    name: <ClassName {...{ label }} names={dataset.classes} most={16} />,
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

function Finding({ title, children }: { title: string; children: ReactNode }) {
  return (
    <div>
      <h3>{title}</h3>
      {children}
    </div>
  );
}

function Rival({ frame, verdict }: { frame: Frame; verdict: RunVerdict }) {
  const { experiment, round } = frame;
  const { remedy, rivals, hasStrongest: isKnown, isStopped } = useChecks();
  const { title } = REMEDIES[remedy];
  const isActing = experiment.remedy.name !== 'none';
  const best = verdict.rival ?? remedy;
  const describe = () => {
    if (isRemedyAlone(treatmentOf(experiment)))
      return `${title} acts alone here. Raise τ to add re-labelling.`;
    if (round < experiment.training.rounds) return `${title} alone is compared after the last round.`;
    if (!isKnown) return `${title} alone is ${isStopped ? 'not trained.' : 'being trained…'}`;
    if (rivals.length === 0) return `${title} alone diverges with these settings.`;
    return verdict.onRivals || `${title} has no test samples either.`;
  };
  return (
    <>
      <p data-rival={isKnown ? 'known' : 'waiting'}>
        {describe()}{' '}
        {(isKnown || isActing) && (
          <button
            type="button"
            className="link"
            onClick={() => choose('remedy.name', isActing ? 'none' : best)}
          >
            {isActing ? 'Drop it' : 'Use both'}
          </button>
        )}
      </p>
      <p className="evidence-aside">
        {REMEDIES[best].title}: {inSentence(REMEDIES[best].summary)}
      </p>
    </>
  );
}

function Findings({ frame, facts }: { frame: Frame; facts: Facts }) {
  const { rivals, seeds } = useChecks();
  const verdict = judgeRun(facts, frame.fedrela && { arm: frame.fedrela, rivals });
  const { phrase } = focusOf(frame.population);
  return (
    <>
      <Finding title={verdict.headline}>
        <p>{verdict.evidence}</p>
        <p data-seeds={seeds.length}>
          {seeds.length > 0
            ? `With other clients and first weights, the gain for ${phrase} is ${listed(seeds.map(({ gain, seed }) => `${points(gain)} (seed ${seed})`))}.`
            : 'This is one seed. Another would deal out other clients and start from other weights.'}
        </p>
        <WhenLoaded>{wantsFolds(frame) && <CrossValidation />}</WhenLoaded>
      </Finding>
      <Finding title="The simpler rival">
        <Rival {...{ frame, verdict }} />
      </Finding>
      {verdict.onRare && (
        <Finding title="False alarms">
          <p>{verdict.onRare}</p>
        </Finding>
      )}
      {totalMoves(facts.moves) > 0 && (
        <Finding title="Where the new labels went">
          <p>{describeLabels(facts)}</p>
        </Finding>
      )}
    </>
  );
}

function whyNoFindings({ round, experiment, fedrela }: Frame): string {
  if (!fedrela) return 'No label has changed yet, so there is nothing to compare.';
  return round === experiment.relabel.round
    ? 'Training has not gone on from this round yet, so both models are the same.'
    : 'This round was saved without the detail that intervals need.';
}

export default function Evidence() {
  const frame = useFrame((whole) => whole);
  const [arm, baseline] = [useArmName(), useBaselineName()];
  const isListed = frame.population.trainCounts.length <= MOST_CLASS_ROWS;
  const [classes, groups] = [isListed ? classRows(frame) : [], groupRows(frame)];
  const rows = classes.length + groups.length > MOST_CLASS_ROWS ? classes : [...classes, ...groups];
  const facts = frame.round > frame.experiment.relabel.round ? factsOf(frame) : undefined;
  return (
    <div className="evidence">
      <div className="evidence-scores">
        {!isListed && <ManyClasses />}
        <ScoreTable rows={rows} />
        <Legend>
          <BlockKey opacity={0.4}>{baseline}</BlockKey>
          {frame.fedrela && <BlockKey>{arm}</BlockKey>}
        </Legend>
      </div>
      <div className="evidence-findings" data-no-picture>
        {facts ? <Findings {...{ frame, facts }} /> : <p>{whyNoFindings(frame)}</p>}
      </div>
    </div>
  );
}
