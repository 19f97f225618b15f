import { expect, test } from 'vitest';
import { planRuns } from '../../../experiment/grid/cells';
import { readLink } from '../../../experiment/settings/link';
import { answersOf } from './answers';
import { requestOf } from './request';

const request = requestOf({}, { algorithms: 'fedavg,fedprox,moon' });

/** Baselines differ by seed far more than arms do, so only a paired comparison sees anything. */
function cellsWith(gainOf, verdict = 'gain') {
  return planRuns(request.rows)
    .flatMap(({ arms }) => arms)
    .map((cell) => ({
      ...cell,
      overall: 30 + 10 * cell.seed + (cell.rule === 'none' ? 0 : gainOf(cell)),
      groups: {},
      relabelled: 0,
      gain: { overall: { verdict }, groups: {} },
    }));
}

test('the verdict says where FedReLa loses, and what cannot be told', () => {
  const gains = ({ row, remedy, tau, seed }) => {
    const noise = seed % 2 ? 3 : -3;
    if (!remedy) return { FedAvg: 10, FedProx: noise, MOON: -4 }[row];
    const [alone, added] = {
      'balanced-softmax': [20, -2],
      fedlc: [5, 6],
      oversample: [10 + noise, noise],
      shift: [15, -1],
    }[remedy];
    return tau === 0 ? alone : alone + added;
  };
  expect(answersOf(cellsWith(gains), request)).toMatchObject({
    headline: 'At τ = 5% under FedAvg, FedReLa helps, but a simpler remedy does better.',
    evidence:
      'Overall accuracy rises from 50.0% to 60.0% (+10.0 points; 95% interval over 5 seeds +10.0 to +10.0). Balanced softmax alone does better than FedReLa: 70.0% against 60.0%.',
    onRivals:
      'Alone, FedReLa trails balanced softmax and logit shift; it beats FedLC; it cannot be told from oversampling. On top, it improves FedLC; it worsens balanced softmax and logit shift; it makes no clear change to oversampling.',
    onAlgorithms: 'FedReLa helps under FedAvg; it harms under MOON; it has no clear effect under FedProx.',
  });
});

test('seeds that agree do not make up for too few test rows', () => {
  expect(
    answersOf(
      cellsWith(() => 10, 'too-few'),
      request,
    ),
  ).toMatchObject({
    headline: expect.stringMatching(/these runs cannot tell whether FedReLa helps/),
    evidence: expect.stringMatching(/too few test samples/),
  });
});

test("Compare starts from the Lab's algorithm and its rivals", () => {
  const { rows, lines } = requestOf({ 'algorithm.name': 'moon' }, {});
  expect(rows.map(({ name }) => name)).toEqual(['MOON']);
  expect(new Set(lines.map(({ remedy }) => remedy))).toEqual(
    new Set([undefined, 'balanced-softmax', 'fedlc', 'oversample', 'shift']),
  );
});

test("the Lab's own remedy, rule and a τ of 0 do not change what is compared", () => {
  const choices = {
    'remedy.name': 'fedlc',
    'relabel.rule': 'random',
    'relabel.veto': ['client:1'],
    'relabel.tau': 0,
  };
  expect(requestOf(choices, { algorithms: 'fedavg,fedprox,moon' })).toEqual(request);
});

test('a version 1 link keeps its three seeds', () => {
  const seedsOf = (link) => requestOf({}, readLink(link).view).seedCount;
  const links = ['view.page=compare', 'view.page=compare&view.seeds=2', 'version=2&view.page=compare'];
  expect(links.map(seedsOf)).toEqual([3, 2, 5]);
});
