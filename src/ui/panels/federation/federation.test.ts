import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withLab } from '../../../cli/node-lab';
import { experimentOf, largestDifference, SMALL } from '../../../experiment/training/lab.testkit';
import { localTurn } from '../../../experiment/training/local-turn';
import { floorPlan } from './floor-plan';
import { standingsIn } from './round';

test('the models of the clients drawn as sampled average to the next global model, new labels included', () =>
  withLab({ workers: 1 }, async (lab) => {
    const experiment = experimentOf({ ...SMALL, 'clients.participation': 0.6, 'clients.off': [1] });
    const federation = await lab.prepare(experiment, 'simd');
    const branch = (await federation.forkAt(7, 'paper')).branch({ rule: 'fedrela', tau: 20 });
    const { clientRows } = federation.population;
    for (const [lineage, round] of [
      [federation.baseline, 2],
      [branch, 9],
    ]) {
      const standings = standingsIn(federation.population, { seed: 0, participation: 0.6 }, round);
      expect(standings[1]).toBe('off');
      expect(standings).toContain('not sampled');
      const sampled = [...standings.keys()].filter((client) => standings[client] === 'sampled');
      const models = await Promise.all(
        sampled.map((client) => localTurn(federation, lineage, round, client)),
      );
      const total = sampled.reduce((all, client) => all + clientRows[client].length, 0);
      const mean = models[0].map((_, weight) =>
        models.reduce((all, model, at) => all + (model[weight] * clientRows[sampled[at]].length) / total, 0),
      );
      expect(largestDifference(mean, await lineage.weightsAt(round + 1))).toBeLessThan(1e-6);
      expect(largestDifference(models[0], mean)).toBeGreaterThan(1e-3);
    }
  }));

test('any number of clients fit the Lab, a phone or a slide, apart from each other and each on its wire', () => {
  const boxes = [
    [1310, 420],
    [530, 180],
    [366, 210],
    [366, 340],
    [704, 410],
    [1060, 384],
  ];
  const check = fc.property(
    fc.integer({ min: 1, max: 200 }),
    fc.constantFrom(...boxes),
    (count, [width, height]) => {
      const { slots, server } = floorPlan(count, { width, height });
      const cards = [
        { ...server, width: server.side, height: server.side },
        ...slots.map(({ card }) => card),
      ];
      const overlap = (a, b) =>
        a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
      expect(
        cards.filter(
          (card) => card.x < 0 || card.y < 0 || card.x + card.width > width || card.y + card.height > height,
        ),
      ).toEqual([]);
      expect(cards.filter((card, at) => cards.slice(at + 1).some((other) => overlap(card, other)))).toEqual(
        [],
      );
      const isPlugged = ({ wire, picture: { x, y, side } }) =>
        Math.hypot(wire.at(-1).x - x - side / 2, Math.abs(wire.at(-1).y - y - side / 2) - side / 2) < 1e-6;
      expect(slots.every(isPlugged)).toBe(true);
      expect(slots[0].picture.side).toBeGreaterThan(count > 100 ? 8 : 12);
    },
  );
  fc.assert(check, { seed: 1, numRuns: 150, examples: boxes.map((box) => [100, box]) });
});
