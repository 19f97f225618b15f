import { mkdirSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Command } from 'commander';
import { afterAll, describe, expect, it, vi } from 'vitest';
import cases from '../relabel/fixtures/reallocator-cases.json';
import { reallocate } from '../relabel/index';
import { readInputFiles } from './read-files';
import { addRelabelCommand } from './relabel';

const folder = mkdtempSync(join(tmpdir(), 'fedrela-'));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name, text) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

async function relabel(rows, ...flags) {
  const [out, notes] = ['log', 'error'].map((stream) =>
    vi.spyOn(console, stream).mockImplementation(() => {}),
  );
  const program = new Command().exitOverride();
  addRelabelCommand(program);
  try {
    await program.parseAsync(['relabel', write('q.csv', rows.join('\n')), ...flags], { from: 'user' });
    return { out: out.mock.calls.join('\n'), notes: notes.mock.calls.join('\n') };
  } finally {
    vi.restoreAllMocks();
  }
}

describe('relabel', () => {
  const { posteriors, labels, tau, expected } = cases[0];
  const rows = labels.map((label, row) => [label, ...posteriors[row]]);

  it('gives what the exported function gives', async () => {
    const { out, notes } = await relabel(
      [['label', 'a', 'b'], ...rows],
      '--tau',
      '30',
      '--seed',
      '4',
      '--json',
    );
    const result = reallocate({ posteriors, labels, tau: 30, seed: 4 });
    expect(JSON.parse(out)).toEqual({ clients: [{ client: 'all', rows: [...labels.keys()], ...result }] });
    expect(notes).toBe('');
  });

  it('keeps interleaved clients apart', async () => {
    const mixed = rows.flatMap((row) => [
      ['other', 0, 0.5, 0.5],
      ['ours', ...row],
    ]);
    const { out } = await relabel(
      [['client', 'label', 'a', 'b'], ...mixed],
      '--tau',
      `${tau}`,
      '--variant',
      'authors',
      '--json',
    );
    const ours = JSON.parse(out).clients[1];
    expect(ours.rows).toEqual(labels.map((_, row) => 2 * row + 1));
    expect(ours.rates.flat()).toEqual(expected.authors.rates.flat().map((rate) => expect.closeTo(rate, 5)));
  });

  it('prints a table that cannot steer the terminal', async () => {
    const { out } = await relabel([['label', 'a\x1b[2J', 'b'], ...rows], '--tau', '20');
    const changed = reallocate({ posteriors, labels, tau: 20 }).labels.filter(
      (label, row) => label !== labels[row],
    );
    expect(out).toContain(`${changed.length} of 40 labels changed`);
    expect(out).toMatch(new RegExp(`^b +4 +${4 + changed.length}$`, 'm'));
    expect(out).not.toContain('\x1b');
  });

  it('says when a client is too small for τ, and refuses a τ out of range', async () => {
    expect((await relabel([['label', 'a', 'b'], ...rows], '--tau', '2')).notes).toMatch(
      /too few rows.*takes 50/,
    );
    await expect(relabel([], '--tau', '101')).rejects.toMatchObject({ name: 'InputError' });
  });
});

describe('readInputFiles', () => {
  it('finds an image set below a folder, and leaves out the rest', async () => {
    for (const name of ['notes.txt', 'MNIST/raw/train-images-idx3-ubyte', 'MNIST/raw/model.pt'])
      write(`data/${name}`, 'x');
    expect((await readInputFiles(join(folder, 'data'))).map(({ name }) => name)).toEqual([
      'data/MNIST/raw/train-images-idx3-ubyte',
    ]);
  });

  it('names a path that is absent or too large', async () => {
    await expect(readInputFiles(join(folder, 'absent'))).rejects.toThrow(/absent: there is no such file/);
    const huge = write('huge.csv', '');
    truncateSync(huge, 501e6);
    await expect(readInputFiles(huge)).rejects.toThrow(/limit of 500 MB/);
  });
});
