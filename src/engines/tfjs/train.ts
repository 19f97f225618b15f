/** Trains clients together: their weights are one tensor of [client, parameter], and one step serves them all. */
import * as tf from '@tensorflow/tfjs-core';
import { max } from 'd3-array';
import type { Trained, Turn } from '../engine';
import type { Model } from '../model';
import { type Stage, stacksOf, stagesOf } from '../stacks';
import type { Backend, Descent, SgdState, StoredRows, TakeBatch } from './backend';
import { batchOf, type Sample, stacked } from './layers/batch';
import { clientsAtOnce, trainingMemory } from './memory';
import { Network } from './network';

export interface TrainingRequest {
  rows: StoredRows;
  model: Model;
  turn: Turn;
}

interface Client extends TrainingRequest {
  steps: number;
  /** For each step, its epoch and where in that it starts. */
  places: [epoch: number, start: number][];
}

/** Turns of one model can share a stack if these are the same. */
export function termsOf({ sgd, objective, crops, velocity }: Turn): unknown[] {
  const { proximalMu, contrastive, gradientShift, logitOffsets } = objective;
  const arrays = [gradientShift, logitOffsets, crops, velocity].map(Boolean);
  return [sgd, proximalMu, contrastive?.mu, contrastive?.temperature, arrays];
}

function clientOf(request: TrainingRequest): Client {
  const { epochs, sgd } = request.turn;
  const places: Client['places'] = [];
  for (const [epoch, { length }] of epochs.entries())
    for (let start = 0; start < length; start += sgd.batchSize) places.push([epoch, start]);
  return { ...request, places, steps: places.length };
}

function samplesAt(step: number, { turn, places }: Client, source: number): Sample[] {
  if (step >= places.length) return [];
  const [epoch, start] = places[step];
  const [order, crops] = [turn.epochs[epoch], turn.crops?.[epoch]];
  const samples: Sample[] = [];
  for (let at = start; at < Math.min(start + turn.sgd.batchSize, order.length); at++) {
    const row = order[at];
    samples.push({ source, row, label: turn.labels[row], crop: crops?.subarray(3 * at, 3 * at + 3) });
  }
  return samples;
}

/** The largest batch that any of them takes. */
function slotsFor(clients: Client[]): number {
  const longestEpoch = max(clients, ({ turn }) => max(turn.epochs, ({ length }) => length));
  return Math.min(clients[0].turn.sgd.batchSize, longestEpoch ?? 0);
}

function descentOf(model: Model, turns: Turn[]): Descent {
  const [{ sgd, objective }] = turns;
  const mu = objective.proximalMu;
  return {
    ...sgd,
    trainable: model.trainable,
    proximal: mu ? { mu, start: stacked(turns.map(({ weights }) => weights)) } : undefined,
    shift: objective.gradientShift && stacked(turns.flatMap((turn) => turn.objective.gradientShift ?? [])),
  };
}

/** Uses up `state`. */
function trainStage(backend: Backend, take: TakeBatch, stack: Client[], stage: Stage, state: SgdState) {
  const [{ model }] = stack;
  const slots = slotsFor(stack);
  const clients = stack.slice(0, stage.clients);
  const turns = clients.map(({ turn }) => turn);
  const findingsOf = new Network(backend, model).differentiate(turns);
  const descent = descentOf(model, turns);
  for (let step = stage.from; step < stage.to; step++) {
    const before = state;
    state = tf.tidy(() => {
      const samples = clients.map((client, source) => samplesAt(step, client, source));
      const batch = batchOf(samples, slots, descent.batchSize);
      const findings = findingsOf(before.weights, take(batch, model), batch);
      return { ...backend.descend(before, findings, descent, batch) };
    });
    tf.dispose({ ...before });
  }
  return { ...state };
}

/** Parts the first so many clients from the others, and uses up the whole. */
function split(backend: Backend, whole: tf.Tensor2D, first: number): tf.Tensor2D[] {
  const [clients, width] = whole.shape;
  const parts = tf.tidy(() => [
    backend.cut(whole, 0, [first, width]),
    backend.cut(tf.reshape(whole, [1, -1]), first * width, [1, (clients - first) * width]),
  ]);
  whole.dispose();
  return parts as tf.Tensor2D[];
}

/** Results in the order of the stack. */
async function trainStack(backend: Backend, stack: Client[]): Promise<Trained[]> {
  const [{ model, turn: first }] = stack;
  const each = trainingMemory(model, slotsFor(stack), first.objective);
  const stages = stagesOf(stack);
  const work = (take: TakeBatch) => {
    const weights = stacked(stack.map(({ turn }) => turn.weights));
    const velocities = stack.flatMap(({ turn }) => turn.velocity ?? []);
    let state: SgdState = { weights, velocity: first.velocity ? stacked(velocities) : tf.zerosLike(weights) };
    const finished: SgdState[] = [];
    for (const stage of stages) {
      if (stage.from > 0) {
        backend.makeRoom(stage.clients * each.bytes);
        const [weights, velocity] = [state.weights, state.velocity].map((whole) =>
          split(backend, whole, stage.clients),
        );
        state = { weights: weights[0], velocity: velocity[0] };
        finished.unshift({ weights: weights[1], velocity: velocity[1] });
      }
      state = tf.tidy(() => trainStage(backend, take, stack, stage, state));
    }
    const all = [state, ...finished];
    return [
      ...all.map(({ weights }) => weights),
      ...(first.velocity ? all.map(({ velocity }) => velocity) : []),
    ];
  };
  const parts = await backend.run({
    bytes: stack.length * each.bytes,
    largest: stack.length * each.largest,
    sources: stack.map(({ rows }) => rows),
    work,
  });
  // Copies, since a caller may hand each array's buffer to another thread.
  const arrays: Float32Array[] = [];
  for (const part of parts)
    for (let at = 0; at < part.length; at += model.parameters)
      arrays.push(part.slice(at, at + model.parameters));
  return stack.map((_, at) =>
    first.velocity ? { weights: arrays[at], velocity: arrays[stack.length + at] } : { weights: arrays[at] },
  );
}

/** The requests have one model, and the same terms. */
export async function trainTogether(backend: Backend, requests: TrainingRequest[]): Promise<Trained[]> {
  const [{ model, turn }] = requests;
  const clients = requests.map(clientOf);
  const most = clientsAtOnce(backend.room, model, slotsFor(clients), turn.objective);
  const results = new Map<Client, Trained>();
  await Promise.all(
    stacksOf(clients, most).map(async (stack) => {
      for (const [at, trained] of (await trainStack(backend, stack)).entries())
        results.set(stack[at], trained);
    }),
  );
  return clients.map((client) => {
    const { weights, velocity } = client.turn;
    return (
      results.get(client) ?? { weights: weights.slice(), ...(velocity && { velocity: velocity.slice() }) }
    );
  });
}
