import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { countLabels, deviation, indices, mean } from '../math/arrays';
import { dotAt, drawingDataset } from './drawing';
import { drawingProblem, GRID, MAX_DOTS, readDrawing, writeDrawing } from './drawing-format';

const dots = fc.array(fc.nat(GRID * GRID - 1), { maxLength: 20 });
const drawings = fc
  .tuple(
    fc.array(dots, { maxLength: 9 }),
    dots.filter((last) => last.length > 0),
  )
  .map(([first, last]) => [...first, last]);
const pairs = ({ values }) =>
  indices(values.length / 2).map((row) => `${values[2 * row]} ${values[2 * row + 1]}`);

describe('the format of a drawing', () => {
  it('reads version 1 as it was first written', () => {
    // g is digit 32, so gAA is 32 × 64² = column 256, row 0.
    expect(readDrawing('1.3.AAAgAA..___')).toEqual([[0, 256 * 512], [], [512 * 512 - 1]]);
    expect(readDrawing('')).toEqual([]);
  });

  it('gives back what was written, in text that a link need not escape', () => {
    fc.assert(
      fc.property(drawings, (drawing) => {
        const text = writeDrawing(drawing);
        expect(readDrawing(text)).toEqual(drawing);
        expect(encodeURIComponent(text)).toBe(text);
      }),
      { seed: 1 },
    );
  });

  it('notices a cut at any place', () => {
    fc.assert(
      fc.property(drawings, fc.nat(), (drawing, cut) => {
        const text = writeDrawing(drawing);
        expect(() => readDrawing(text.slice(0, 1 + (cut % (text.length - 1))))).toThrow(/^The drawing is/);
      }),
      { seed: 2 },
    );
  });

  it.each([
    ['2.1.AAA', /version 2, from a newer/],
    ['1.1.A A', /not one that/],
    ['<b>', /not one that/],
    ['1.2.AAAA.AA', /cut off/],
    [`1.11${'.AAA'.repeat(11)}`, /10 classes/],
    [`1.${MAX_DOTS + 1}.${'AAA'.repeat(MAX_DOTS + 1)}`, /20,000 dots/],
    [`1.1.${'A'.repeat(1e7)}`, /20,000 dots/],
  ])('refuses bad text %#', (text, cause) => {
    expect(drawingProblem(text)).toMatch(cause);
  });

  it('takes the most dots that it states', () => {
    expect(readDrawing(writeDrawing([indices(MAX_DOTS)]))[0]).toHaveLength(MAX_DOTS);
  });
});

describe('a drawing as data', () => {
  const common = indices(300).map((at) => dotAt({ x: -1, y: at / 75 - 2 }));
  const rare = [dotAt({ x: 1, y: 0.5 })];
  const datasetOf = (drawing, seed = 0) =>
    drawingDataset({ points: writeDrawing(drawing), spread: 0.15 }, seed);

  it('has a balanced test set that shares no sample with training', () => {
    const { train, test } = datasetOf([common, [], rare]);
    expect(countLabels(train.labels, 3)).toEqual([300, 0, 1]);
    expect(countLabels(test.labels, 3)).toEqual([1000, 0, 1000]);
    expect(new Set([...pairs(train), ...pairs(test)]).size).toBe(2301);
  });

  it('draws both sets from the same Gaussians, round the places painted', () => {
    const { train, test } = datasetOf([common, rare]);
    const across = (samples, from, to) => indices(to - from).map((row) => samples.values[2 * (from + row)]);
    for (const [values, centre] of [
      [across(train, 0, 300), -1],
      [across(test, 0, 1000), -1],
      [across(test, 1000, 2000), 1],
    ]) {
      // Three standard errors at n = 300, and half a cell of the grid.
      expect(Math.abs(mean(values) - centre)).toBeLessThan(0.032);
      expect(Math.abs(deviation(values) - 0.15)).toBeLessThan(0.019);
    }
  });

  it('moves no sample when others are erased, and all of them with the seed', () => {
    const whole = pairs(datasetOf([common, rare]).train);
    expect(pairs(datasetOf([common.slice(100), rare]).train)).toEqual(whole.slice(100));
    expect(pairs(datasetOf([common, rare], 1).train).filter((pair) => whole.includes(pair))).toEqual([]);
  });

  it.each([[[]], [[common]]])('says when there are fewer than two classes %#', (drawing) => {
    const { classes, notices } = datasetOf(drawing);
    expect(classes).toEqual(['A', 'B']);
    expect(notices).toEqual([expect.stringContaining('fewer than two classes')]);
  });
});
