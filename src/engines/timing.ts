/** Times one engine on one model. */
import type { Samples } from '../data/dataset';
import { clamp, indices } from '../math/arrays';
import { randomStream } from '../math/random';
import type { Engine, Tally, Turn } from './engine';
import { initialWeights, type Model } from './model';

const WINDOW_MS = 30;
/** Long enough for any clock. */
const LONG_MS = 400;
const MOST_STEPS = 8192;
/** The stack that is timed has no more clients than this, nor than could take this long over a step. */
const TIMED_STACK = { clients: 64, ms: 100 };

/** Random rows and a turn of one epoch over them. Half of the pixels are black, as in Fashion-MNIST. */
export function syntheticTurn(
  model: Model,
  batchSize: number,
  count: number,
): { samples: Samples; turn: Turn } {
  const random = randomStream(0, 'scene');
  const length = count * model.inputs;
  const values = model.image
    ? new Uint8Array(length).map(() => Math.max(0, 512 * random() - 256))
    : new Float32Array(length).map(() => 2 * random() - 1);
  const turn: Turn = {
    weights: initialWeights(model, random),
    labels: new Uint16Array(count).map(() => model.classes * random()),
    epochs: [Uint32Array.from(indices(count))],
    sgd: { batchSize, learningRate: 0.01, momentum: 0.9, weightDecay: 0 },
    objective: {},
  };
  return { samples: { count, width: model.inputs, values }, turn };
}

/** A call of n steps of one client takes `callMs` + n · `stepMs`. On a GPU, `callMs` is mostly the wait for the read-back. */
export interface Pace {
  callMs: number;
  stepMs: number;
  stack?: StackPace;
}

/** Of an engine that trains clients together. Its tally is that of one step of one client. */
export interface StackPace extends Tally {
  /** How many clients a worker can stack, and how many were timed. */
  most: number;
  timed: number;
  /** A client's share of that stack's step. The GPU takes no longer, and less if it had to wait for the script. */
  clientStepMs: number;
  /** What each further client adds to a step's JavaScript, for listing its batch, and to a call, for moving its weights. */
  clientScriptMs: number;
  turnMs: number;
}

/** Makes one call of so many steps, again and again for so long, and gives the time of the quickest. */
type Stopwatch = (steps: number, forMs?: number) => Promise<Partial<Tally> & { ms: number }>;

/** Parts the cost of a call from that of a step. */
async function paceBy(time: Stopwatch) {
  const single = await time(1);
  // The further steps must outlast the call itself, since Firefox rounds a read-back up to 100 ms.
  const enoughMs = clamp(4 * single.ms, WINDOW_MS / 2, LONG_MS);
  for (let steps = 2; ; steps *= 4) {
    const many = await time(steps);
    if (many.ms - single.ms < enoughMs && steps < MOST_STEPS) continue;
    const perStep = (part: 'ms' | 'scriptMs' | 'dispatches') =>
      Math.max((many[part] ?? 0) - (single[part] ?? 0), 0) / (steps - 1);
    const tally: Tally = {
      dispatches: perStep('dispatches'),
      // Taken whole, since on a slow GPU two steps are all that is timed, and their difference is mostly noise.
      scriptMs: (many.scriptMs ?? 0) / steps,
      longestLoop: single.longestLoop ?? { terms: 0, workgroups: 0 },
    };
    return { callMs: Math.max(single.ms - perStep('ms'), 0), stepMs: perStep('ms'), tally };
  }
}

/**
 * It takes about half a second, on a GPU two, or a few steps if that is longer. `compiles` says that the first call
 * is no measure, however long it takes.
 */
export async function timePace(
  engine: Engine,
  model: Model,
  batchSize: number,
  compiles: boolean,
): Promise<Pace> {
  const { samples, turn } = syntheticTurn(model, batchSize, batchSize);
  const loaded = engine.load(samples);
  const stopwatch =
    (clients: number): Stopwatch =>
    async (steps, forMs = WINDOW_MS) => {
      const epochs = indices(steps).map(() => turn.epochs[0]);
      const end = performance.now() + forMs;
      // The quickest call is the one that other threads disturbed least.
      let quickest = { ms: Number.POSITIVE_INFINITY };
      do {
        const start = performance.now();
        await Promise.all(indices(clients).map(() => loaded.train(model, { ...turn, epochs })));
        const call = { ms: performance.now() - start, ...engine.stacking?.takeTally() };
        if (call.ms < quickest.ms) quickest = call;
      } while (performance.now() < end);
      return quickest;
    };
  try {
    const first = await stopwatch(1)(1, 0);
    if (!compiles && first.ms > LONG_MS) return { callMs: 0, stepMs: first.ms };
    // JavaScript takes many steps to reach its full speed.
    if (engine.stacking) await stopwatch(1)(1, LONG_MS);
    const alone = await paceBy(stopwatch(1));
    const { callMs, stepMs } = alone;
    if (!engine.stacking) return { callMs, stepMs };

    const most = engine.stacking.clientsAtOnce(model, batchSize);
    const timed = clamp(Math.floor(TIMED_STACK.ms / stepMs), 1, Math.min(most, TIMED_STACK.clients));
    if (timed > 1) await stopwatch(timed)(1, 0);
    const together = timed > 1 ? await paceBy(stopwatch(timed)) : alone;
    const perFurtherClient = (moreMs: number) => Math.max(moreMs, 0) / Math.max(timed - 1, 1);
    const stack = {
      ...alone.tally,
      most,
      timed,
      clientStepMs: together.stepMs / timed,
      clientScriptMs: perFurtherClient(together.tally.scriptMs - alone.tally.scriptMs),
      turnMs: perFurtherClient(together.callMs - callMs),
    };
    return { callMs, stepMs, stack };
  } finally {
    loaded.dispose();
  }
}
