/** Saves a long run as it goes, so that a reload picks it up. Only the latest run is kept. */

import { FORMAT_VERSION } from '../../../experiment/settings/experiment';
import { flatten } from '../../../experiment/settings/file';
import { settingsKey } from '../../../experiment/settings/link';
import { keepValid } from '../../../experiment/settings/schema';
import { type Checkpoint, checkpointBytes } from '../../../experiment/training/checkpoints';
import type { Lineage } from '../../../experiment/training/lineage';
import type { Run } from '../frame';
import { readStored, writeStored } from '../storage/storage';

const STORE_KEY = 'latest';
const SHORTEST_INTERVAL_MS = 2000;
/** A large checkpoint is saved less often: copying it takes the main thread's time. */
const BYTES_A_MS = 1000;

interface SavedLineage extends Pick<Lineage, 'accuracy' | 'traffic'> {
  name: string;
  checkpoint: Checkpoint;
}

interface SavedRun {
  /** The format version of its settings. */
  version: number;
  /** The settings that the trunk depends on, as `trunkSettings` writes them. */
  trial: string;
  fork?: Checkpoint;
  baseline?: SavedLineage;
  branch?: SavedLineage;
}

const nameOf = ({ start, arm }: Lineage) => JSON.stringify([start, arm.fork?.variant, arm.treatment]);
const roleOf = ({ arm }: Lineage) => (arm.fork ? 'branch' : 'baseline');

function trunkSettings({ experiment, federation }: Run): string {
  const { relabel: _, remedy: __, engine: ___, training, ...rest } = experiment;
  return JSON.stringify([rest, { ...training, rounds: undefined }, federation.deployment.engine]);
}

/** Settings that a later release adds, or spells another way, must not orphan a saved run. */
function meaningOf({ version, trial }: SavedRun): string {
  const [rest, training, engine] = JSON.parse(trial);
  return settingsKey(keepValid(flatten({ ...rest, training, engine, version }, 'The saved run')).choices);
}

export class RunSaver {
  private nextSave = performance.now() + SHORTEST_INTERVAL_MS;

  private constructor(
    private readonly saved: SavedRun,
    private readonly mayWrite: boolean,
  ) {}

  /** Once for each federation. */
  static async open(run: Run): Promise<RunSaver> {
    const fresh = { version: FORMAT_VERSION, trial: trunkSettings(run) };
    const stored = await readStored<SavedRun>('checkpoints', STORE_KEY);
    const isNewer = stored !== undefined && stored.version > FORMAT_VERSION;
    const isOurs = stored !== undefined && !isNewer && meaningOf(stored) === meaningOf(fresh);
    return new RunSaver(isOurs ? stored : fresh, !isNewer);
  }

  /** Gives a lineage what was saved of it, unless it has got further already. Returns the round that it is then at. */
  restore(lineage: Lineage): number | undefined {
    const found = this.saved[roleOf(lineage)];
    if (found?.name !== nameOf(lineage) || found.accuracy.length <= lineage.accuracy.length) return;
    Object.assign(lineage.accuracy, found.accuracy);
    // Version 1 saved no tally, and intervals need one: its last round is tested again.
    if (!found.accuracy.at(-1)?.tally) lineage.accuracy.pop();
    Object.assign(lineage.traffic, found.traffic);
    if (this.saved.fork && roleOf(lineage) === 'baseline') lineage.adopt(this.saved.fork);
    lineage.adopt(found.checkpoint);
    return found.checkpoint.round;
  }

  /** Call with each checkpoint once it is tested. */
  note(lineage: Lineage, checkpoint: Checkpoint, { experiment, fork }: Run): void {
    const accuracy = lineage.accuracy.slice(0, checkpoint.round + 1);
    this.saved[roleOf(lineage)] = { name: nameOf(lineage), accuracy, traffic: lineage.traffic, checkpoint };
    this.saved.fork = fork?.checkpoint;
    const isDue = performance.now() >= this.nextSave || checkpoint.round === experiment.training.rounds;
    if (!isDue || !this.mayWrite) return;
    this.nextSave =
      performance.now() + Math.max(SHORTEST_INTERVAL_MS, checkpointBytes(checkpoint) / BYTES_A_MS);
    void writeStored('checkpoints', STORE_KEY, this.saved);
  }
}
