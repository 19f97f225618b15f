/** PyTorch as a peer. A script stays running, and answers each line of JSON with one of its own. */
import { spawn, spawnSync } from 'node:child_process';
import { createInterface } from 'node:readline';

const CANDIDATES = [process.env.PYTHON ?? [], 'python3', 'python'].flat();

export const NO_PYTORCH =
  'PyTorch was not found. Install torch and numpy with pip, and name that Python in PYTHON.';

export interface Script {
  ask<Answer>(question: unknown): Promise<Answer>;
  close(): void;
}

/** A Python that has PyTorch, and PyTorch's version. */
export function findPytorch(): { python: string; version: string } | undefined {
  for (const python of CANDIDATES) {
    const { status, stdout } = spawnSync(python, ['-c', 'import torch; print(torch.__version__)']);
    if (status === 0) return { python, version: String(stdout).trim().split('.', 2).join('.') };
  }
}

export function startScript(python: string, source: string, threads: number): Script {
  const env = { ...process.env, OMP_NUM_THREADS: `${threads}`, OPENBLAS_NUM_THREADS: `${threads}` };
  const child = spawn(python, ['-u', '-c', source], { env, stdio: ['pipe', 'pipe', 'inherit'] });
  // A script that dies is reported by `ask`.
  child.stdin.on('error', () => {});
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async ask(question) {
      child.stdin.write(`${JSON.stringify(question)}\n`);
      const { done, value } = await answers.next();
      if (done) throw new Error('The PyTorch script ended without an answer.');
      return JSON.parse(value);
    },
    close: () => child.stdin.end(),
  };
}
