/** What the picture says in words: what is sent, what never is, and what a phase does. */
import { REMEDIES } from '../../../federation/remedies';
import { readVetoes } from '../../../relabel/veto';
import { bytes, formatCount, plural } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { Legend, LineKey, RingKey } from '../../kit/Legend';
import { liveLabelling, useFrame, usePopulation } from '../../state/selectors';
import { type Phase, useStore } from '../../state/store';
import { extraBytes, lastLineage, lastRound, type Standing } from './round';
import { useStandings } from './use-round';

const CLASSES_IN_LEGEND = 10;

const useIsPlane = () => useFrame(({ picture }) => picture.kind === 'plane');
const useWeights = () => useFrame(({ federation }) => federation.deployment.plan.model.parameters);
const countOf = (standings: Standing[], kind: Standing) => standings.filter((one) => one === kind).length;

const unbroken = (size: number) => bytes(size).replace(' ', '\u00a0');

const useModelBytes = () => bytes(Float32Array.BYTES_PER_ELEMENT * useWeights());

function WeightsSign() {
  return (
    <svg className="federation-sign" viewBox="0 0 12 12" aria-hidden="true">
      <rect x={1} y={1} width={10} height={10} fill="var(--text)" />
      <path
        d="M2.6 2.6h2.6v2.6H2.6zM6.8 2.6h2.6v2.6H6.8zM2.6 6.8h2.6v2.6H2.6zM6.8 6.8h2.6v2.6H6.8z"
        fill="var(--paper)"
      />
    </svg>
  );
}

/** Nothing while every client takes part. */
function turnout(standings: Standing[]): string {
  const [sampled, off] = [countOf(standings, 'sampled'), countOf(standings, 'off')];
  const resting = standings.length - sampled - off;
  const why = (['not sampled', 'no data'] as const).filter((kind) => standings.includes(kind)).join(' or ');
  if (sampled === standings.length) return '';
  const absent = [resting > 0 && `faded: ${why}`, off > 0 && `crossed out: ${off} off`].filter(Boolean);
  return `${sampled} of ${standings.length} clients take part (${absent.join('; ')})`;
}

const PHASES: Phase[] = ['send', 'train', 'return', 'merge'];

export function PhaseCaption({ phase }: { phase: Phase }) {
  const isPlane = useIsPlane();
  const round = useFrame(lastRound);
  const clients = plural(countOf(useStandings(), 'sampled'), 'client');
  const changed = useStore((state) => liveLabelling(state)?.moves.length ?? 0);
  const size = useModelBytes();
  const [title, text] = {
    send: ['Send', `The server sends the model's weights (${size}) to ${clients}.`],
    train: [
      'Train',
      `Each client trains it on its own samples${isPlane ? ', and the boundary bends to them' : ' alone'}.`,
    ],
    return: ['Return', 'The trained weights go back. The samples stay where they are.'],
    merge: ['Merge', `The server merges them into the model of round ${round + 1}.`],
    relabel: [
      'Re-label',
      `The clients re-label ${changed === 0 ? 'no sample at this τ' : `${plural(changed, 'sample')} on their own`}. The wires carry nothing for it.`,
    ],
  }[phase];
  return (
    <>
      <b>
        {PHASES.includes(phase) && `${PHASES.indexOf(phase) + 1}. `}
        {title}.
      </b>{' '}
      {text}
    </>
  );
}

export function Sent() {
  const traffic = useFrame((frame) => lastLineage(frame).traffic[lastRound(frame)]);
  return (
    <>
      <b>
        <WeightsSign /> Sent, every round
      </b>
      <span>
        The model: {formatCount(useWeights())} weights, {useModelBytes()}.
      </span>
      {traffic && (
        <span className="federation-more">
          A round in all, with each client's sample count: {unbroken(traffic.down)} out,{' '}
          {unbroken(traffic.up)} back.
        </span>
      )}
    </>
  );
}

export function NeverSent() {
  const needsCounts = useFrame(
    ({ experiment: { remedy, relabel } }) =>
      (remedy.name !== 'none' && REMEDIES[remedy.name].afterTraining !== undefined) ||
      readVetoes(relabel.veto).some(({ by }) => by === 'kind'),
  );
  const extra = useFrame((frame) =>
    frame.fedrela && frame.round === frame.reached ? extraBytes(frame) : undefined,
  );
  return (
    <>
      <b>Never sent</b>
      <span>Any sample, or any label.</span>
      <span className="federation-more">
        That is no promise of privacy: weights can reveal something of both.
      </span>
      {needsCounts && (
        <span className="federation-more">But these settings need the whole federation's class counts.</span>
      )}
      {extra !== undefined && !needsCounts && (
        <span className="federation-more" data-figure="extra">
          Re-labelling adds {plural(extra, 'byte')} to what is sent.
        </span>
      )}
    </>
  );
}

export function FederationLegend() {
  const { dataset } = usePopulation();
  const standings = useStandings();
  const hasRings = useFrame((frame) => frame.fedrela !== undefined);
  const isPlane = useIsPlane();
  const absences = turnout(standings);
  return (
    <Legend>
      {[...dataset.classes.keys()].slice(0, CLASSES_IN_LEGEND).map((label) => (
        <li key={label}>
          <ClassName label={label} names={dataset.classes} />
        </li>
      ))}
      {isPlane ? (
        <LineKey>a model's boundary</LineKey>
      ) : (
        <li>
          {dataset.image
            ? 'A client shows a few of its pictures, one chosen for its new label, over its class mix.'
            : 'A client shows how many samples it has of each class.'}{' '}
          The server's bars are the model's accuracy on each class.
        </li>
      )}
      {hasRings && (isPlane || dataset.image) && <RingKey>new label</RingKey>}
      {absences && <li>{absences}</li>}
    </Legend>
  );
}
