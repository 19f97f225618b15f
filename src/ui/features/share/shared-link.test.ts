import { describe, expect, it } from 'vitest';
import { resolve } from '../../../experiment/settings/schema';
import { caveats, forSharing } from './shared-link';

const PUBLIC = 'https://example.org/lab/#version=1';

describe('a shared link', () => {
  it("drops the sender's modes, keeps what is on view, and pins only the SIMD engine", () => {
    const link = { choices: { seed: 3 }, view: { present: 'loop', draw: 'on', hide: ['header'], client: 2 } };
    expect(forSharing(link, 'simd', [])).toEqual({
      choices: { seed: 3, engine: 'simd' },
      view: { client: 2 },
    });
    expect(forSharing(link, 'webgpu', ['details']).choices).toEqual({ seed: 3 });
  });

  it.each([PUBLIC, 'http://192.168.1.4:8000/', 'https://localhost.example.org/'])(
    'has no caveat at %s',
    (link) => {
      expect(caveats(link, resolve({}), 'simd')).toEqual([]);
    },
  );

  it.each([
    ['http://127.0.0.1:4173/', {}, 'simd', /a phone cannot reach it/],
    ['http://localhost/', {}, 'simd', /a phone cannot reach it/],
    ['http://[::1]:4173/', {}, 'simd', /a phone cannot reach it/],
    [PUBLIC, { 'data.source': 'table', 'data.file': 'wine.csv' }, 'simd', /needs your file wine\.csv/],
    [PUBLIC, { 'data.source': 'images' }, 'simd', /needs your file, which/],
    [PUBLIC.padEnd(2953, 'x'), {}, 'simd', /from close by/],
    [PUBLIC.padEnd(2954, 'x'), {}, 'simd', /too long for a QR code/],
    [PUBLIC, {}, 'webgpu', /can differ/],
    [`${PUBLIC}&view.ownFile=q.csv`, {}, 'simd', /Own model needs your file q\.csv/],
  ])('says what will not travel %#', (link, choices, engine, caveat) => {
    expect(caveats(link, resolve(choices), engine)).toEqual([expect.stringMatching(caveat)]);
  });
});
