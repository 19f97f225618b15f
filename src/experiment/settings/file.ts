/** The experiment file: the settings as nested JSON. */

import { InputError } from '../../data/input-error';
import { quote } from '../../text/quote';
import { type Choices, FORMAT_VERSION } from './experiment';
import { parseJson } from './json';
import { nest, resolve, settingsBeside, withDefaults } from './schema';
import { checkVersion } from './version';

const SECTIONS = ['data', 'imbalance', 'clients', 'model', 'algorithm', 'training', 'relabel', 'remedy'];

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Nested settings by dotted path, with their version, still to be validated. */
export function flatten(settings: unknown, name: string, outerVersion?: number): Record<string, unknown> {
  if (!isRecord(settings)) throw new InputError(`${name} must hold a JSON object of settings.`);
  const { version = outerVersion, ...rest } = settings;
  const checked = checkVersion(version, name);
  const entries = Object.entries(rest).flatMap(([section, value]) => {
    if (!SECTIONS.includes(section)) return [[section, value]];
    if (!isRecord(value))
      throw new InputError(`${section} must be an object of settings, not ${quote(value)}.`);
    return Object.entries(value).map(([key, inner]) => [`${section}.${key}`, inner]);
  });
  return { ...Object.fromEntries(entries), version: checked };
}

export function readExperimentFile(bytes: Uint8Array, name: string): Record<string, unknown> {
  return flatten(parseJson(bytes, name), name);
}

/** An experiment file's own settings by dotted path, not yet validated. */
export type Stated = Readonly<Record<string, unknown>>;

/** A table is read as images for a network that needs them, and for settings that the page saved from such a table. */
function wantsImages(stated: Stated): boolean {
  const isConvolutional = stated['model.kind'] === 'cnn' || stated['model.kind'] === 'resnet';
  return isConvolutional || (stated['data.source'] === 'images' && stated.version !== 1);
}

/** Version 1's step suits the ten classes of the only image sets that it could read. */
const leavesImbalanceOpen = (stated: Stated) =>
  stated.version === 1 && !Object.keys(stated).some((path) => path.startsWith('imbalance.'));

/** To lay over an experiment's own settings, when data is given with them. */
export function settingsForData(stated: Stated, kind: string, isKnownSet: boolean): Choices {
  const source = wantsImages(stated) ? 'images' : kind;
  return {
    'data.source': source,
    ...(source === 'images' && !isKnownSet && leavesImbalanceOpen(stated) && { 'imbalance.kind': 'auto' }),
  };
}

/** Spells out every setting that has an effect, so that the file can be read without knowing the defaults. */
export function writeExperimentFile(choices: Choices): string {
  const experiment = resolve(choices);
  const settings = settingsBeside(choices);
  const effective = Object.entries(withDefaults(choices)).filter(
    ([path]) => path in choices || (settings.get(path)?.appliesTo?.(experiment) ?? true),
  );
  return `${JSON.stringify({ version: FORMAT_VERSION, ...nest(Object.fromEntries(effective)) }, null, 2)}\n`;
}
