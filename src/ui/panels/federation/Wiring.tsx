import './federation.css';
import { useMemo } from 'react';
import { Layer, useBox } from '../../kit/canvas';
import { useProgress } from '../../kit/motion';
import type { Frame } from '../../state/frame';
import type { Move } from '../../state/labels';
import { liveLabelling, useFrame, usePopulation } from '../../state/selectors';
import type { Phase } from '../../state/store';
import { useFollowInView, useThrottledStore } from '../../state/throttled-store';
import { referenceMoves } from '../reference-moves';
import { ClientCards } from './ClientCards';
import { drawData, drawRings, exhibitsOf } from './draw-data';
import { drawClientModels, drawPackets, drawServer, drawWires } from './draw-round';
import { floorPlan } from './floor-plan';
import type { Portrait } from './portraits';
import { lastLineage, lastRound } from './round';
import { ServerLabels } from './ServerLabels';
import { PHASE_MS, usePacing, usePhase, usePortraits, useStandings } from './use-round';

const NO_MOVES: Move[] = [];

/** The server's model as the frame has it. Accuracies are also known from before the merge. */
function globalPortrait(frame: Frame, phase?: Phase): Portrait {
  const { picture, baseline, fedrela } = frame;
  if (picture.kind === 'plane') return picture.fedrela ?? picture.baseline;
  const isMerged = !phase || phase === 'merge' || phase === 'relabel';
  return ((!isMerged && lastLineage(frame).accuracy[lastRound(frame)]) || fedrela || baseline).perClass;
}

/** The server, wired to its clients. `held` shows one phase of the last round as a still. */
export function Wiring({ held }: { held?: Phase }) {
  const [box, size] = useBox();
  useFollowInView(box);
  const population = usePopulation();
  const focus = useFrame(({ picture }) => (picture.kind === 'plane' ? picture.focus : undefined));
  const round = useFrame(lastRound);
  const isUntrained = useFrame((frame) => frame.round === 0);
  const standings = useStandings();
  const plan = useMemo(() => floorPlan(standings.length, size), [standings.length, size]);

  const playing = usePhase();
  const phase = playing ?? held;
  const known = useThrottledStore(({ frame }) => globalPortrait(frame as Frame, phase));
  const fetched = usePortraits(standings, phase !== undefined);
  const portraits = isUntrained || (phase && !fetched.isCurrent) ? undefined : fetched.portraits;
  // While this round's models are fetched, the server still holds the last round's outcome.
  const outcome = phase && fetched.portraits?.round === round - 1 ? fetched.portraits.merged : known;
  usePacing(playing, fetched.isCurrent);
  const isWaiting = playing !== undefined && playing !== 'send' && !fetched.isCurrent;
  const progress = useProgress(
    playing && !isWaiting ? `${round} ${playing}` : undefined,
    PHASE_MS[playing ?? 'send'],
  );

  // The frame after the last shared round has the new labels already; they wait for their phase.
  const isBeforeRings =
    useFrame(({ experiment }) => round < experiment.relabel.round) && phase && phase !== 'relabel';
  const moves = useThrottledStore((state) => (!isBeforeRings && liveLabelling(state)?.moves) || NO_MOVES);
  const telling = useFrame((frame) => referenceMoves(frame) ?? NO_MOVES);
  const exhibits = useMemo(
    () => exhibitsOf(population, plan, telling, focus),
    [population, plan, telling, focus],
  );

  const shareOf = (...phases: Phase[]) => (playing && phases.includes(playing) ? progress : undefined);
  const [training, merging] = [shareOf('train'), shareOf('merge')];
  const [travel, ringing] = [shareOf('send', 'return'), shareOf('relabel')];
  const moment = useMemo(
    () => ({ plan, standings, focus, portraits, phase }),
    [plan, standings, focus, portraits, phase],
  );
  const data = useMemo(
    () => drawData(population, plan, exhibits, !!focus),
    [population, plan, exhibits, focus],
  );
  const rings = useMemo(
    () => drawRings(plan, exhibits, moves, ringing ?? 1),
    [plan, exhibits, moves, ringing],
  );
  const models = useMemo(() => drawClientModels({ ...moment, share: training }), [moment, training]);
  const wires = useMemo(() => drawWires(plan, standings), [plan, standings]);
  const server = useMemo(
    () => drawServer({ ...moment, share: merging }, outcome),
    [moment, merging, outcome],
  );
  const packets = useMemo(() => drawPackets({ ...moment, share: travel }), [moment, travel]);
  const changed = standings.map(() => 0);
  for (const { client } of moves) changed[client]++;

  const isPending = !fetched.isCurrent && !isUntrained && (focus !== undefined || phase !== undefined);
  const modelLayer = (
    <div className="fill client-models" aria-busy={isPending}>
      <Layer size={size} draw={models} />
    </div>
  );
  return (
    <div ref={box} className="picture wiring" data-phase={phase}>
      {focus && modelLayer}
      <Layer size={size} draw={data} />
      <Layer size={size} draw={rings} />
      {!focus && modelLayer}
      <Layer size={size} draw={wires} />
      <Layer size={size} draw={server} />
      <Layer size={size} draw={packets} />
      {size.width > 0 && <ServerLabels plan={plan} size={size} />}
      <ClientCards {...{ plan, standings, changed }} />
      {fetched.failure && (focus || phase) && (
        <p className="wiring-fault">The clients' own models cannot be shown: {fetched.failure}</p>
      )}
    </div>
  );
}
