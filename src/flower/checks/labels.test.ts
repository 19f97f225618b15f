/** The Python that decides labels, held to ours without any training. */
import { cpSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, scratchFile } from '../../cli/cli.testkit';
import { indices } from '../../math/arrays';
import { randomStream } from '../../math/random';
import { reallocate } from '../../relabel';
import cases from '../../relabel/fixtures/reallocator-cases.json';
import { evaluatorOf, FUNCTION_NAMES, parseFormula } from '../../relabel/formula';
import { vetoTest } from '../../relabel/veto';
import { describeRule } from '../rule';
import { askPython } from './flower.testkit';

test("a seed gives fedrela.py the draws of our reallocate's", () => {
  const { posteriors, labels } = cases[0];
  const inputs = [0, 1, 2 ** 32 - 1].map((seed) => ({ posteriors, labels, tau: 50, seed }));
  const ours = inputs.map((input) => reallocate(input).labels);
  const code = `sys.path[0] = 'src/flower/app'; import fedrela; print([fedrela.reallocate(**each).labels.tolist() for each in json.loads(sys.argv[1])])`;
  expect(new Set(ours.map(String)).size).toBe(3);
  expect(askPython(code, JSON.stringify(inputs))).toEqual(ours);
});

test("given each client's rows, fedrela.py changes the labels that `relabel` does", () => {
  const random = randomStream(0, 'scene');
  const rows = indices(600).map(() => {
    const shares = indices(3).map(() => random());
    const total = shares[0] + shares[1] + shares[2];
    return [Math.floor(3 * random()), Math.floor(3 * random() ** 3), ...shares.map((share) => share / total)];
  });
  const file = scratchFile('outputs.csv', ['client,label,p0,p1,p2', ...rows].join('\n'));
  const { clients } = JSON.parse(cli('relabel', file, '--tau', '30', '--seed', '7', '--json').stdout);
  const ours = [];
  for (const { rows, labels } of clients) for (const [at, row] of rows.entries()) ours[row] = labels[at];

  const code = `sys.path[0] = 'src/flower/app'; from fedrela import reallocate
table = numpy.loadtxt(sys.argv[1], delimiter=',', skiprows=1); keyed, plain = numpy.zeros((2, len(table)))
for client in range(3):
    rows = numpy.flatnonzero(table[:, 0] == client)
    keyed[rows] = reallocate(table[rows, 2:], table[rows, 1], 30, seed=7, rows=rows).labels
    plain[rows] = reallocate(table[rows, 2:], table[rows, 1], 30, seed=7).labels
print([keyed.tolist(), plain.tolist()])`;
  const [keyed, plain] = askPython(code, file);
  expect(keyed).toEqual(ours);
  expect(plain).not.toEqual(ours);
});

test('every operation of a formula gives our value, at the edges too', () => {
  const operators = ['+', '-', '*', '/', '^', '<', '<=', '>', '>=', '==', '!='];
  const formulas = [
    ...operators.map((operator) => `q ${operator} z`),
    ...FUNCTION_NAMES.map((name) => (/min|max/.test(name) ? `${name}(q, z)` : `${name}(q)`)),
    '-q^2 - (q < z) - (z < 1)',
    `1${'+1'.repeat(249)}`,
  ];
  const edges = ['-Infinity', '-2', '-1', '0', '0.5', '1', '3', 'Infinity', 'NaN'];
  const cells = edges.flatMap((q) => edges.map((z) => [q, z]));
  const app = dirname(scratchFile('empty', ''));
  cpSync('src/flower/app', app, { recursive: true });
  writeFileSync(join(app, 'fedrela_app', 'rule.json'), '{}');

  const code = `sys.path[0] = sys.argv[1]; from fedrela_app.rule import evaluate
programs, cells = json.loads(sys.argv[2]); q, z = numpy.array(cells, float).T
values = [numpy.broadcast_to(evaluate(steps, {'q': q, 'z': z}), q.shape) for steps in programs]
print(json.dumps([[json.dumps(value) for value in row] for row in values]))`;
  const programs = formulas.map((formula) => describeRule({ rule: 'formula', formula }).steps);
  const theirs = askPython(code, app, JSON.stringify([programs, cells]));
  for (const [at, formula] of formulas.entries()) {
    const ours = cells.map(([q, z]) => evaluatorOf(parseFormula(formula))({ q: Number(q), z: Number(z) }));
    const near = ours.map((value) => (Number.isFinite(value) ? expect.closeTo(value, 12) : value));
    expect(theirs[at].map(Number), formula).toEqual(near);
  }
});

test('every kind of veto forbids the moves that ours does', () => {
  const moves = indices(64).map((at) => ({ client: 3, sample: 500 + at, from: at % 4, to: (at >> 2) % 4 }));
  const single = [
    'kind:to-rare',
    'kind:from-rare',
    'kind:between-common',
    'move:0-2',
    'client:3',
    'sample:501',
  ];
  const vetoes = [...single, 'random:0.4', 'random:4e-1', 'client:2/move:2-0/sample:504'];
  const ours = vetoes.map((veto) => {
    const isForbidden = vetoTest(veto.split('/'), [1, 3], 9);
    return moves.map((move) => move.from !== move.to && isForbidden(move));
  });
  expect(ours.filter((forbidden) => !forbidden.includes(true))).toEqual([]);

  const code = `sys.path[0] = 'src/flower/app'; from fedrela_app.vetoes import Share, forbidden
vetoes, moves = json.loads(sys.argv[1])
sample, old, new = (numpy.array([move[key] for move in moves]) for key in ('sample', 'from', 'to'))
print(json.dumps([forbidden({'veto': veto, 'seed': 9}, Share(3, sample, None, old), new, [1, 3]).tolist() for veto in vetoes]))`;
  expect(askPython(code, JSON.stringify([vetoes, moves]))).toEqual(ours);
});
