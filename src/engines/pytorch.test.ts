import { expect, test } from 'vitest';
import { norm } from '../math/arrays';
import { relativeError } from './cases.testkit';
import recorded from './fixtures/resnet-18-step.json';
import { fullStep, probe, splitBy, takeStep } from './full-step.testkit';

test("one step of the full ResNet-18 moves every weight and running statistic as PyTorch's did", async () => {
  const problem = fullStep();
  const { moves, logits } = await takeStep(problem);
  expect(problem.model.trainable).toBe(recorded.trainable);
  const tensors = splitBy(
    recorded.tensors.map(([, size]) => size),
    moves,
  );
  expect(tensors.reduce((total, { length }) => total + length, 0)).toBe(moves.length);
  for (const [at, [name, , length, probes]] of recorded.tensors.entries()) {
    const errors = [norm(tensors[at]) - length, ...probe(tensors[at]).map((sum, i) => sum - probes[i])];
    // A move is the difference of two rounded weights, so it has about three digits fewer than they do.
    expect(Math.max(...errors.map(Math.abs)) / length, name).toBeLessThan(1e-3);
  }
  expect(relativeError(logits, recorded.logits)).toBeLessThan(1e-4);
});
