import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ALGORITHM_NAMES } from '../../algorithms/registry';
import { isInputError } from '../../data/input-error';
import { readGridFile } from '../grid/grid';
import { readSavedResults } from '../grid/saved';
import { readExperimentFile, writeExperimentFile } from './file';
import { readLink, writeLink } from './link';
import { resolve, validate, withDefaults } from './schema';
import { settingsFor } from './table';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const openFile = (text, encoding = 'utf8') =>
  resolve(validate(readExperimentFile(Buffer.from(text, encoding), 'my.json')));

describe('what version 1 stored', () => {
  // Never regenerate these: they are the promise that old links and files keep their meaning.
  test.each(JSON.parse(String(fixture('links-v1.json'))))('the link #$link', ({ link, settings }) => {
    const { choices, problems } = readLink(link || 'version=1');
    expect(problems).toEqual([]);
    expect(withDefaults(choices)).toMatchObject({ ...settings, 'clients.split': 'cut' });
    expect(resolve(readLink(writeLink({ choices, view: {} })).choices)).toEqual(resolve(choices));
  });

  test('the experiment file, which spells out the defaults for Fashion-MNIST', () => {
    const text = String(fixture('experiment-v1.json'));
    const { version: _, ...settings } = JSON.parse(text);
    expect(openFile(text)).toMatchObject(settings);
    expect(openFile(text)).toEqual(resolve({ 'data.source': 'fashion-mnist', 'clients.split': 'cut' }));
  });
});

describe('version 2', () => {
  const opened = (link) => resolve(readLink(link).choices);

  test('is what a bare address takes, and no other link without a version', () => {
    const links = ['', '#', 'version=2', 'version=1', 'seed=1', 'view.page=inspect'];
    expect(links.map((link) => opened(link).clients.split).join()).toBe(
      'independent,independent,independent,cut,cut,cut',
    );
  });

  test.each([
    ['algorithm.name=fedprox', 'algorithm', { mu: 1 }, { mu: 0.01 }],
    ['algorithm.name=moon', 'algorithm', { mu: 5 }, { mu: 1 }],
    ['algorithm.name=moon&algorithm.mu=bad', 'algorithm', { mu: 5 }, { mu: 1 }],
    ['algorithm.name=fednova&data.source=images', 'training', { momentum: 0.9 }, { momentum: 0.5 }],
    ['algorithm.name=fednova&training.momentum=0.7', 'training', { momentum: 0.7 }, { momentum: 0.7 }],
    ['data.source=images', 'imbalance', { kind: 'step' }, { kind: 'auto' }],
  ])('beside version 1, for %s', (link, section, before, now) => {
    expect(opened(link)[section]).toMatchObject(before);
    expect(opened(`version=2&${link}`)[section]).toMatchObject(now);
  });

  test("a grid's version holds for its rows", () => {
    const splitOf = (grid) => {
      const [{ choices }] = readGridFile(
        Buffer.from(JSON.stringify({ ...grid, rows: [{ name: 'a' }] })),
        'grid',
      );
      return resolve(choices).clients.split;
    };
    expect([{}, { version: 1 }, { version: 2 }].map(splitOf)).toEqual(['cut', 'cut', 'independent']);
  });
});

describe('links', () => {
  test('hold only what differs from the defaults, and a version', () => {
    const choices = {
      'data.source': 'fashion-mnist',
      'relabel.tau': 2.25,
      'clients.count': 20,
      'imbalance.minority': [0, 2],
    };
    expect(writeLink({ choices, view: {} })).toBe(
      'version=3&data.source=fashion-mnist&relabel.tau=2.25&imbalance.minority=0,2',
    );
  });

  test('a bad value is named, and the rest applies', () => {
    const { choices, problems } = readLink(
      '#version=2&clients.count=9999&relabel.tau=10&colour=red&seed=&training.rounds=20&relabel.round=20&__proto__=1',
    );
    expect(choices).toEqual({ 'relabel.tau': 10, 'training.rounds': 20 });
    expect(problems.map(({ path }) => path)).toEqual([
      'clients.count',
      'colour',
      'seed',
      '__proto__',
      'relabel.round',
    ]);
    expect(problems[0].message).toBe('clients.count must be a whole number from 1 to 200, not 9999.');
  });

  test('any text survives the way through a link and a file', () => {
    const name = fc.string({ unit: 'grapheme', minLength: 1, maxLength: 12 });
    const property = fc.property(
      name,
      fc.array(name),
      fc.double({ min: 0, max: 100, noNaN: true }),
      (label, exclude, tau) => {
        const choices = {
          'data.source': 'table',
          'data.label': label,
          'data.exclude': exclude,
          'relabel.tau': tau,
          'model.hidden': [],
        };
        const url = new URL(`http://localhost/#${writeLink({ choices, view: { note: label } })}`);
        expect(resolve(readLink(url.hash).choices)).toEqual(resolve(choices));
        expect(readLink(url.hash).view).toEqual({ note: label });
        expect(openFile(writeExperimentFile(choices))).toEqual(resolve(choices));
      },
    );
    fc.assert(property, { seed: 2, numRuns: 100 });
  });
});

describe('experiment files', () => {
  test.each([
    ['{"training":{"rate":1}}', /"training.rate" is not a setting/],
    ['{"clients":{"alpha":0}}', /clients.alpha must be a number from 0.001 to 1000, not 0/],
    ['{"clients":{"count":"5"}}', /clients.count must be a whole number/],
    ['{"algorithm":{"mu":1}}', /algorithm.mu is a setting of FedProx and MOON only/],
    ['{"model":{"kind":"cnn"}}', /model.kind can be cnn only for images/],
    ['{"imbalance":{"minority":[4]}}', /names class 4, but this data's classes are 0 to 3/],
    ['{"clients":{"off":[10]}}', /names client 10, but the clients are 0 to 9/],
    ['{"relabel":5}', /relabel must be an object/],
    ['{"version": 4,"future":1}', /version 4, from a newer FedReLa Lab/],
    ['[]', /must hold a JSON object/],
    ['{\n"seed": NaN}', /my.json is not valid JSON: line 2, invalid symbol at "NaN"/],
    ['{"seed":1\r\n"engine":"simd"}', /line 2, comma expected/],
    ['{"seed":1', /close brace expected at the end of the file/],
    [' ', /my.json is empty/],
  ])('%s is refused', (text, message) => {
    expect(() => openFile(text)).toThrow(message);
  });

  test.each(['utf8', 'utf16le'])('reads as Windows saves it, in %s with a byte-order mark', (encoding) => {
    expect(openFile('\ufeff{\r\n"seed": 7\r\n}\r\n', encoding).seed).toBe(7);
  });

  test('comments and trailing commas are allowed, and endless nesting is not', () => {
    expect(openFile('// mine\n{"seed": 7, /* lucky */}').seed).toBe(7);
    expect(() => openFile('['.repeat(100_000))).toThrow(/nested too deeply/);
    expect(() => openFile(`{"seed":${'['.repeat(100_000)}${']'.repeat(100_000)}}`)).toThrow(/seed must be/);
  });

  test('the fork keeps its place when only the rounds are given', () => {
    expect([1, 10, 100].map((rounds) => resolve({ 'training.rounds': rounds }).relabel.round)).toEqual([
      0, 6, 60,
    ]);
  });
});

test('cut-off and mutated links and files give settings or a clear error', () => {
  const samples = [
    ...[
      'experiment-v1.json',
      '../../grid/fixtures/grid-v1.json',
      '../../grid/fixtures/grid-v1.results.json',
    ].map((name) => String(fixture(name))),
    'version=1&data.source=table&data.exclude=a%2Cb,c&algorithm.name=moon&algorithm.mu=2&view.page=lab',
  ];
  const property = fc.property(
    fc.constantFrom(...samples),
    fc.nat(),
    fc.nat(40),
    fc.string({ unit: 'binary-ascii', maxLength: 6 }),
    (sample, at, cut, patch) => {
      const text = sample.slice(0, at % sample.length) + patch + sample.slice((at % sample.length) + cut);
      for (const read of [
        () => openFile(text),
        () => resolve(readLink(text).choices),
        () => readGridFile(Buffer.from(text), 'grid'),
        () => readSavedResults(Buffer.from(text), 'results'),
      ]) {
        try {
          read();
        } catch (error) {
          expect(isInputError(error), String(error)).toBe(true);
        }
      }
    },
  );
  fc.assert(property, { seed: 3, numRuns: 1000 });
});

test.each(ALGORITHM_NAMES)('beside %s, every setting has a valid default and an explanation', (name) => {
  const defaults = withDefaults({ 'algorithm.name': name });
  expect(Object.keys(validate(defaults)).sort()).toEqual([...settingsFor(name).keys()].sort());
  for (const { help } of settingsFor(name).values()) expect(help).toMatch(/^\S.{10,}\.$/);
});
