import { REMEDIES, REMEDY_NAMES, type RemedyName } from '../../../../federation/remedies';
import { percent } from '../../../../text/format';
import { tauWords } from '../../../../text/markup';
import { Legend, LineKey } from '../../../kit/Legend';
import { setView } from '../../../state/actions';
import type { Frame } from '../../../state/frame';
import { useTau } from '../../../state/selectors';
import { markAs, useIs } from '../../../state/story';
import { useJob } from '../../../state/use-job';
import { decisionJob, decisionKey } from '../../compare/decision-job';
import { Bar, Bars } from '../figures/Bars';
import { Slide } from '../parts/Slide';
import { noticeRace, tellRace } from '../words/decision';

/** What each does in place of re-labelling. */
const MEANS: Record<RemedyName, string> = {
  'balanced-softmax': 'trains in favour of the rare',
  fedlc: 'does so by another rule',
  oversample: 'repeats rare samples',
  shift: 'tilts the finished model',
};

export function Race({ frame }: { frame: Frame }) {
  const hasRaced = useIs('revealed');
  const { result, failure } = useJob(hasRaced ? decisionJob(frame) : undefined);
  // Another run's answer may stand in for this one's, and must not here.
  const decision = result?.settings === decisionKey(frame.experiment) ? result.byGoal.balanced : undefined;
  const scoreOf = (remedy?: RemedyName) =>
    decision && (decision.rivals.lines.find((line) => line.remedy === remedy)?.after ?? null);
  const lane = (name: string, means: string, value: number | null | undefined, isFedrela = false) => (
    <Bar
      key={means + name}
      name={
        <>
          <b>{name}</b> <small>{means}</small>
        </>
      }
      value={value}
      before={frame.baseline.overall ?? undefined}
      colour={isFedrela ? 'var(--text)' : 'var(--baseline)'}
    />
  );
  const remedies = (tellsServer: boolean) =>
    REMEDY_NAMES.filter((name) => Boolean(REMEDIES[name].afterTraining) === tellsServer).map((name) =>
      lane(REMEDIES[name].title, MEANS[name], scoreOf(name)),
    );
  const { tau } = frame.experiment.relabel;
  const isChosen = decision?.isTrusted && decision.judged === decision.chosen;
  const noticed = decision && noticeRace(decision, frame.fedrela?.overall);
  const task = {
    ask: hasRaced ? 'The race has no result yet.' : 'Race them on your run. Which will win?',
    noticed,
    controls: (
      <button type="button" onClick={() => (hasRaced ? setView({ page: 'compare' }) : markAs('revealed'))}>
        {hasRaced ? 'Full evidence' : 'Start the race'}
      </button>
    ),
  };
  return (
    <Slide told={tellRace(noticed)} task={task} failure={failure} isOld={useTau() !== tau}>
      <Bars isLarge>
        <p>Each client needs only its own counts</p>
        {lane(
          `FedReLa, ${tauWords(tau)}`,
          'changes labels, at your τ',
          decision && frame.fedrela?.overall,
          true,
        )}
        {remedies(false)}
        <p>The server must learn each class's size</p>
        {lane(
          isChosen ? `FedReLa, ${tauWords(decision.chosen)}` : 'FedReLa',
          decision && !isChosen ? 'the clients chose no τ' : 'τ chosen by the clients',
          decision && (isChosen ? scoreOf() : null),
          true,
        )}
        {remedies(true)}
      </Bars>
      <Legend>
        <li>overall accuracy</li>
        <LineKey dash="6 3">with no remedy, {percent(frame.baseline.overall)}</LineKey>
      </Legend>
    </Slide>
  );
}
