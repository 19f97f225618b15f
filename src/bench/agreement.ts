/** One step of ResNet-18 on SIMD against PyTorch in double precision, number by number. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { textTable } from '../cli/text-table';
import { fullStep, probe, splitBy, takeStep } from '../engines/full-step.testkit';
import { norm } from '../math/arrays';
import { formatCount } from '../text/format';
import { findPytorch, NO_PYTORCH, startScript } from './pytorch';
import PYTORCH_STEPS from './steps.py?raw';

/** PyTorch's answer in brief, for a unit test that needs no Python. */
const DIGEST = 'src/engines/fixtures/resnet-18-step.json';

interface Answer {
  trainable: number;
  sizes: Record<string, number>;
  logits: number[];
}

async function pytorchStep(python: string, { architecture, samples, turn }: ReturnType<typeof fullStep>) {
  const folder = mkdtempSync(join(tmpdir(), 'fedrela-step-'));
  const path = join(folder, 'weights');
  const script = startScript(python, PYTORCH_STEPS, 1);
  try {
    writeFileSync(path, turn.weights);
    const pixels = Buffer.from(samples.values).toString('base64');
    await script.ask({ architecture, sgd: turn.sgd, pixels, labels: [...turn.labels] });
    const answer = await script.ask<Answer>({ step: path });
    return { ...answer, moves: new Float32Array(new Uint8Array(readFileSync(path)).buffer) };
  } finally {
    script.close();
    rmSync(folder, { recursive: true });
  }
}

function writeDigest(version: string, { trainable, sizes, logits }: Answer, moves: Float32Array[]): void {
  const brief = (value: number) => Number(value.toPrecision(6));
  const tensors = Object.keys(sizes).map((name, at) =>
    JSON.stringify([name, sizes[name], brief(norm(moves[at])), probe(moves[at]).map(brief)]),
  );
  const header = {
    command: 'npm run bench agreement',
    pytorch: version,
    trainable,
    logits: logits.map(brief),
  };
  writeFileSync(DIGEST, `${JSON.stringify(header).slice(0, -1)},"tensors":[\n${tensors.join(',\n')}\n]}\n`);
}

export async function checkAgreement(): Promise<string> {
  const pytorch = findPytorch();
  if (!pytorch) return `Skipped: ${NO_PYTORCH}`;
  const problem = fullStep();
  const [ours, theirs] = [await takeStep(problem), await pytorchStep(pytorch.python, problem)];
  const [actual, expected] = [ours, theirs].map(({ moves }) => splitBy(Object.values(theirs.sizes), moves));
  writeDigest(pytorch.version, theirs, expected);

  const distance = (a: Float32Array, b: ArrayLike<number>) =>
    norm(a.map((value, at) => value - b[at])) / norm(b);
  const row = (title: string, isStatistic: boolean) => {
    const own = Object.keys(theirs.sizes).flatMap((name, at) =>
      name.includes('running') === isStatistic ? [at] : [],
    );
    const count = isStatistic ? theirs.moves.length - theirs.trainable : theirs.trainable;
    const worst = Math.max(...own.map((at) => distance(actual[at], expected[at])));
    return [title, formatCount(count), worst.toExponential(1)];
  };
  return textTable([
    [
      `A step of ResNet-18 against PyTorch ${pytorch.version}`,
      'Numbers',
      'Relative error of the worst tensor',
    ],
    row('Change in the weights', false),
    row('Change in the running statistics', true),
    [
      'Logits afterwards',
      String(theirs.logits.length),
      distance(ours.logits, theirs.logits).toExponential(1),
    ],
  ]);
}
