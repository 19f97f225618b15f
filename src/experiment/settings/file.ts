/** The experiment file: the settings as nested JSON. */
import { InputError, messageOf } from '../../data/input-error';
import { type Choices, FORMAT_VERSION } from './experiment';
import { nest, quote, resolve, settingsBeside, withDefaults } from './schema';

const SECTIONS = ['data', 'imbalance', 'clients', 'model', 'algorithm', 'training', 'relabel'];
const LARGEST_FILE_BYTES = 10_000_000;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A missing version is version 1. */
export function checkVersion(version: unknown, what: string): void {
  if (version === undefined || version === FORMAT_VERSION) return;
  if (Number.isInteger(version) && Number(version) > FORMAT_VERSION) {
    throw new InputError(
      `${what} has format version ${version}, from a newer FedReLa Lab. This one reads version ${FORMAT_VERSION}: update it to go on.`,
    );
  }
  throw new InputError(`${what} has version ${quote(version)}; version must be ${FORMAT_VERSION}.`);
}

/** Reads JSON as editors and shells save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function parseJson(bytes: Uint8Array, name: string, limit = LARGEST_FILE_BYTES): unknown {
  if (bytes.length > limit) {
    throw new InputError(`${name} is larger than the limit of ${limit / 1e6} MB.`);
  }
  const isLittle = bytes[0] === 0xff || bytes[1] === 0;
  const isBig = bytes[0] === 0xfe || bytes[0] === 0;
  let text: string;
  try {
    text = new TextDecoder(isBig ? 'utf-16be' : isLittle ? 'utf-16le' : 'utf-8', { fatal: true }).decode(
      bytes,
    );
  } catch {
    throw new InputError(`${name} is not UTF-8 or UTF-16 text. Save it as UTF-8.`);
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${name} is not valid JSON: ${messageOf(error)}`);
  }
}

/** Nested settings by dotted path, still to be validated. */
export function flatten(settings: unknown, name: string): Record<string, unknown> {
  if (!isRecord(settings)) throw new InputError(`${name} must hold a JSON object of settings.`);
  const { version, ...rest } = settings;
  checkVersion(version, name);
  const entries = Object.entries(rest).flatMap(([section, value]) => {
    if (!SECTIONS.includes(section)) return [[section, value]];
    if (!isRecord(value))
      throw new InputError(`${section} must be an object of settings, not ${quote(value)}.`);
    return Object.entries(value).map(([key, inner]) => [`${section}.${key}`, inner]);
  });
  return Object.fromEntries(entries);
}

export function readExperimentFile(bytes: Uint8Array, name: string): Record<string, unknown> {
  return flatten(parseJson(bytes, name), name);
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
