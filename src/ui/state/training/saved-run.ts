/** Saves a long run as it goes, so that a reload picks it up. Only the latest run is kept. */
import { type Checkpoint, checkpointBytes } from '../../../experiment/checkpoints';
import type { Lineage } from '../../../experiment/lineage';
import { notify } from '../actions';
import type { Run } from '../frame';
import { readStored, writeStored } from '../storage/storage';

const VERSION = 1;
const STORE_KEY = 'latest';
const SHORTEST_INTERVAL_MS = 2000;
/** A large checkpoint is saved less often: copying it takes the main thread's time. */
const BYTES_A_MS = 1000;

interface SavedLineage extends Pick<Lineage, 'accuracy' | 'traffic'> {
  name: string;
  checkpoint: Checkpoint;
}

interface SavedRun {
  version: number;
  /** The settings that the trunk depends on. */
  trial: string;
  fork?: Checkpoint;
  baseline?: SavedLineage;
  branch?: SavedLineage;
}

const nameOf = ({ start, arm }: Lineage) => JSON.stringify([start, arm.fork?.variant, arm.treatment]);
const roleOf = ({ arm }: Lineage) => (arm.fork ? 'branch' : 'baseline');

export class RunSaver {
  private nextSave = performance.now() + SHORTEST_INTERVAL_MS;

  private constructor(
    private readonly saved: SavedRun,
    private readonly mayWrite: boolean,
  ) {}

  /** Once for each federation. */
  static async open({ experiment, federation: { deployment } }: Run): Promise<RunSaver> {
    const { relabel: _, engine: __, training, ...rest } = experiment;
    const trial = JSON.stringify([rest, { ...training, rounds: undefined }, deployment.engine]);
    const stored = await readStored<SavedRun>('checkpoints', STORE_KEY);
    const isOurs = stored?.version === VERSION && stored.trial === trial;
    return new RunSaver(isOurs ? stored : { version: VERSION, trial }, !stored || stored.version <= VERSION);
  }

  /** Gives a lineage what was saved of it, unless it has got further already. */
  restore(lineage: Lineage, { experiment }: Run): void {
    const found = this.saved[roleOf(lineage)];
    if (found?.name !== nameOf(lineage) || found.accuracy.length <= lineage.accuracy.length) return;
    Object.assign(lineage.accuracy, found.accuracy);
    Object.assign(lineage.traffic, found.traffic);
    if (this.saved.fork && roleOf(lineage) === 'baseline') lineage.adopt(this.saved.fork);
    lineage.adopt(found.checkpoint);
    const { round } = found.checkpoint;
    if (round < experiment.training.rounds) {
      notify({
        topic: 'resumed',
        text: `This run goes on from round ${round}, where this browser last saved it.`,
      });
    }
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
