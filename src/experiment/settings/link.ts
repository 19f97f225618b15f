/** The link: a URL fragment of the settings that differ from the defaults, and of what is on view. */
import { type Choices, FORMAT_VERSION, type Value } from './experiment';
import { keepValid, type Problem, settingsBeside, withoutDefaults } from './schema';
import type { Setting } from './setting';
import { checkVersion, viewFromVersion1 } from './version';

/** Keys under this prefix say what the page shows. They change no number. */
const VIEW_PREFIX = 'view.';
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export interface Link {
  choices: Choices;
  view: Readonly<Record<string, string>>;
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** What is not a number stays text, for the schema to name in its complaint. */
function toNumber(text: string): number | string {
  return DECIMAL.test(text.trim()) ? Number(text) : text;
}

/** A value as people type it, in a link or a control. */
export function parseValue(setting: Setting | undefined, text: string): unknown {
  if (setting?.kind === 'number') return toNumber(text);
  if (setting?.kind === 'numbers')
    return text
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(toNumber);
  if (setting?.kind === 'vetoes') return text.split(/[\s,/]+/).filter(Boolean);
  return text;
}

/** Bad values are left out and reported. A link from a newer version is refused whole. */
export function readLink(fragment: string): Link & { problems: Problem[] } {
  const pairs = fragment
    .replace(/^#/, '')
    .split('&')
    .filter(Boolean)
    .map((pair) => {
      const [key, ...value] = pair.split('=');
      return [decode(key), value.join('=')] as const;
    });
  const { version, ...encoded } = Object.fromEntries(pairs);
  // A bare address is no stored link, and takes the newest defaults.
  const stated = pairs.length === 0 ? FORMAT_VERSION : version === undefined ? 1 : toNumber(version);

  const settings = settingsBeside(encoded);
  const view: [string, string][] = [];
  const raw: [string, unknown][] = [['version', checkVersion(stated, 'This link')]];
  for (const [path, text] of Object.entries(encoded)) {
    const setting = settings.get(path);
    if (path.startsWith(VIEW_PREFIX)) view.push([path.slice(VIEW_PREFIX.length), decode(text)]);
    // Names are split before they are decoded, as one may hold a comma.
    else if (setting?.kind === 'texts') raw.push([path, text.split(',').filter(Boolean).map(decode)]);
    else raw.push([path, parseValue(setting, decode(text))]);
  }
  const shown = Object.fromEntries(view);
  return { ...keepValid(Object.fromEntries(raw)), view: stated === 1 ? viewFromVersion1(shown) : shown };
}

/** The same text for any two sets of choices that mean the same. */
export function settingsKey(choices: Choices): string {
  return JSON.stringify(Object.entries(withoutDefaults(choices)).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Without the leading `#`. */
export function writeLink({ choices, view }: Link): string {
  const encode = (value: Value) => [value].flat().map(encodeURIComponent).join(',');
  const { 'data.points': points, ...settings } = withoutDefaults(choices);
  const known = settingsBeside(choices);
  // A valid selector needs no escaping.
  const spell = (path: string, value: Value) =>
    known.get(path)?.kind === 'vetoes' ? [value].flat().join('/') : encode(value);
  return [
    `version=${FORMAT_VERSION}`,
    ...Object.entries(settings).map(([path, value]) => `${path}=${spell(path, value)}`),
    ...Object.entries(view).map(([key, value]) => `${VIEW_PREFIX}${encode(key)}=${encode(value)}`),
    // Last, because a drawing shows when it has been cut off, and a missing setting does not.
    ...(points ? [`data.points=${points}`] : []),
  ].join('&');
}
