/** The engine that trains with tfjs's autograd, on whichever backend it is given. Calls made together are done together. */
import { checkPrediction, checkTurn } from '../check';
import type { Engine, LoadedSamples, Prediction, Trained } from '../engine';
import type { Model } from '../model';
import type { Backend, StoredRows } from './backend';
import { clientsAtOnce } from './memory';
import { type PredictionRequest, predictTogether } from './predict';
import { type TrainingRequest, termsOf, trainTogether } from './train';

/** After every promise that is ready. A timer would do, but is slowed in a hidden tab. */
function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  }).finally(() => port1.close());
}

/** Holds requests back until the caller has made them all, and then serves those with one key in one go. */
class RequestGroups {
  private open?: { closing: Promise<unknown>; groups: Map<string, unknown> };

  async ask<Request, Answer>(
    key: unknown[],
    request: Request,
    serve: (requests: Request[]) => Promise<Answer[]>,
  ): Promise<Answer> {
    this.open ??= { closing: nextTask().then(() => (this.open = undefined)), groups: new Map() };
    const { closing, groups } = this.open;
    const name = JSON.stringify(key);
    if (!groups.has(name)) {
      const requests: Request[] = [];
      groups.set(name, { requests, answers: closing.then(() => serve(requests)) });
    }
    const { requests, answers } = groups.get(name) as { requests: Request[]; answers: Promise<Answer[]> };
    const place = requests.push(request) - 1;
    return (await answers)[place];
  }
}

const numbers = new WeakMap<object, number>();
let numbered = 0;

/** Tells one object from another in a key. */
function numberOf(object: object): number {
  if (!numbers.has(object)) numbers.set(object, numbered++);
  return numbers.get(object) as number;
}

/** Copies of a model are the same model, unless they have prototypes, which are too many to compare. */
function modelKey({ head, ...rest }: Model): unknown {
  return [rest, 'prototypes' in head ? numberOf(head) : head];
}

export function createTfjsEngine(backend: Backend): Engine {
  const stored = new Set<StoredRows>();
  const groups = new RequestGroups();
  return {
    load(samples): LoadedSamples {
      const rows = backend.store(samples);
      const isPixels = samples.values instanceof Uint8Array;
      stored.add(rows);
      return {
        async train(model, turn) {
          checkTurn(samples, model, turn);
          const key = ['train', modelKey(model), isPixels, termsOf(turn)];
          return groups.ask<TrainingRequest, Trained>(key, { rows, model, turn }, (requests) =>
            trainTogether(backend, requests),
          );
        },
        async predict(model, weights, { features: withFeatures = false } = {}) {
          checkPrediction(samples, model, weights);
          const key = ['predict', modelKey(model), isPixels, numberOf(weights), withFeatures];
          const request = { rows, model, weights, withFeatures };
          return groups.ask<PredictionRequest, Prediction>(key, request, (requests) =>
            predictTogether(backend, requests),
          );
        },
        dispose() {
          rows.dispose();
          stored.delete(rows);
        },
      };
    },
    stacking: {
      clientsAtOnce: (model, batchSize) => clientsAtOnce(backend.room, model, batchSize, {}),
      takeTally: () => backend.takeTally(),
    },
    dispose() {
      for (const rows of stored) rows.dispose();
      stored.clear();
    },
  };
}
