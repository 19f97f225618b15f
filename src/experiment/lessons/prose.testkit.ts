import { expect } from 'vitest';

/** No gap, stray comma or empty count, and every verb agrees with its numbers. Returns the verbs. */
export function expectSoundProse(sentences) {
  const prose = sentences.filter(Boolean).join('\n');
  expect(prose).not.toMatch(/NaN|undefined|Infinity|–|\{classes:\}| ,|,,|\b0 of (the )?0\b/);
  expect(prose).not.toMatch(/(?<![\d,.])1 (new )?(samples|labels|hospitals|clients)/);
  return [...prose.matchAll(/(rises|falls) from ([\d.]+)% to ([\d.]+)%/g)].map(([, verb, from, to]) => {
    expect(verb).toBe(Number(to) > Number(from) ? 'rises' : 'falls');
    return verb;
  });
}
