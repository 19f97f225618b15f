/** Checks choices from any origin (file, link or control) against the table of settings. */

import * as z from 'zod/mini';
import { ALGORITHM_NAMES, ALGORITHMS } from '../../algorithms/registry';
import { drawingProblem } from '../../data/drawing-format';
import { noSuchClass } from '../../data/imbalance';
import { InputError } from '../../data/input-error';
import { isScene, sceneClassCount } from '../../data/scenes';
import { quote } from '../../text/quote';
import { defaultsGiven } from './defaults';
import type { Choices, Experiment, Value } from './experiment';
import type { Setting } from './setting';
import { settingsFor } from './table';
import { fromVersion1 } from './version';

const LONGEST_TEXT = 500;
const MOST_TEXTS = 10_000;

export interface Problem {
  path: string;
  /** A sentence that names the path. */
  message: string;
}

function schemaOf(setting: Setting): z.ZodMiniType<Value> {
  // A column may be given by number.
  const text = z.union([z.string().check(z.maxLength(LONGEST_TEXT)), z.pipe(z.int(), z.transform(String))]);
  switch (setting.kind) {
    case 'number':
      return (setting.whole ? z.int() : z.number()).check(z.gte(setting.min), z.lte(setting.max));
    case 'numbers':
      return z
        .array(z.int().check(z.gte(setting.min), z.lte(setting.max)))
        .check(z.minLength(setting.fewest), z.maxLength(setting.most));
    case 'choice': {
      const option = z.enum(Object.keys(setting.options));
      return setting.numeric ? z.pipe(z.pipe(text, option), z.transform(Number)) : option;
    }
    case 'text':
      return text;
    case 'texts':
      return z.array(text).check(z.maxLength(MOST_TEXTS));
    case 'drawing':
      return z.string().check(z.refine((points) => drawingProblem(points) === undefined));
  }
}

/** Completes "It must be …". */
export function describeAllowed(setting: Setting): string {
  switch (setting.kind) {
    case 'number':
      return `a ${setting.whole ? 'whole ' : ''}number from ${setting.min} to ${setting.max}`;
    case 'numbers': {
      const count = setting.fewest === setting.most ? setting.most : `up to ${setting.most}`;
      return `a list of ${count} whole numbers from ${setting.min} to ${setting.max}`;
    }
    case 'choice':
      return `one of ${Object.keys(setting.options).join(', ')}`;
    case 'text':
      return `text of at most ${LONGEST_TEXT} characters`;
    case 'texts':
      return 'a list of column names';
    case 'drawing':
      return 'a drawing, as text';
  }
}

/** The settings that exist beside the chosen algorithm, or beside the default one if the choice is bad. */
export function settingsBeside(choices: Readonly<Record<string, unknown>>): Map<string, Setting> {
  return settingsFor(ALGORITHM_NAMES.find((name) => name === choices['algorithm.name']) ?? 'fedavg');
}

function unknownKey(path: string): string {
  const owners = ALGORITHM_NAMES.filter((name) => settingsFor(name).has(path)).map(
    (name) => ALGORITHMS[name].title,
  );
  if (owners.length > 0) return `${path} is a setting of ${owners.join(' and ')} only.`;
  return `${quote(path)} is not a setting.`;
}

/** Values that are each fine alone, but not together. */
function conflicts(choices: Choices): Problem[] {
  const { training, relabel, model, data, imbalance, clients } = resolve(choices);
  const problems: Problem[] = [];
  if (relabel.round >= training.rounds) {
    const message = `relabel.round must be less than training.rounds (${training.rounds}), not ${relabel.round}.`;
    problems.push({ path: 'relabel.round', message });
  }
  const forImages = { 'model.kind': model.kind, 'training.augment': training.augment };
  for (const [path, value] of Object.entries(forImages)) {
    if (value !== 'mlp' && value !== 'none' && data.source !== 'fashion-mnist' && data.source !== 'images')
      problems.push({ path, message: `${path} can be ${value} only for images, not for ${data.source}.` });
  }
  // A file's classes and clients are known only once it is read.
  const { source } = data;
  const classes = isScene(source)
    ? sceneClassCount({ ...data, source })
    : source === 'fashion-mnist'
      ? 10
      : Infinity;
  const strayClass = imbalance.minority.find((label) => label >= classes);
  if (imbalance.kind === 'step' && strayClass !== undefined) {
    problems.push({ path: 'imbalance.minority', message: noSuchClass(strayClass, classes) });
  }
  const strayClient = clients.off.find((client) => client >= clients.count);
  if (source !== 'table' && strayClient !== undefined) {
    const message = `clients.off names client ${strayClient}, but the clients are 0 to ${clients.count - 1}.`;
    problems.push({ path: 'clients.off', message });
  }
  return problems;
}

/** Keeps what is valid, and says what is wrong with the rest. What was stored also carries its `version`, checked already. */
export function keepValid({ version, ...raw }: Readonly<Record<string, unknown>>): {
  choices: Choices;
  problems: Problem[];
} {
  const settings = settingsBeside(raw);
  const choices: Record<string, Value> = {};
  const problems: Problem[] = [];
  for (const [path, value] of Object.entries(raw)) {
    const setting = settings.get(path);
    const parsed = setting && schemaOf(setting).safeParse(value);
    if (parsed?.success) choices[path] = parsed.data;
    else if (!setting) problems.push({ path, message: unknownKey(path) });
    else if (setting.kind === 'drawing' && typeof value === 'string')
      problems.push({ path, message: `The drawing in ${path} ${drawingProblem(value)}.` });
    else
      problems.push({ path, message: `${path} must be ${describeAllowed(setting)}, not ${quote(value)}.` });
  }
  for (const problem of conflicts(choices)) {
    problems.push(problem);
    delete choices[problem.path];
  }
  return { choices: version === 1 ? fromVersion1(choices) : choices, problems };
}

export function validate(raw: Readonly<Record<string, unknown>>): Choices {
  const { choices, problems } = keepValid(raw);
  if (problems.length > 0)
    throw new InputError(
      problems
        .slice(0, 10)
        .map(({ message }) => message)
        .join('\n'),
    );
  return choices;
}

/** `{ 'a.b': 1 }` as `{ a: { b: 1 } }`. */
export function nest(choices: Choices): Record<string, unknown> {
  const nested: Record<string, unknown> = {};
  for (const [path, value] of Object.entries(choices)) {
    const [section, key] = path.split('.');
    nested[section] = key === undefined ? value : { ...(nested[section] as object), [key]: value };
  }
  return nested;
}

export function withDefaults(choices: Choices): Choices {
  return { ...defaultsGiven(choices), ...choices };
}

/** `choices` must be valid. */
export function resolve(choices: Choices): Experiment {
  return nest(withDefaults(choices)) as unknown as Experiment;
}

/** Only the choices that differ from what they would be if left out. */
export function withoutDefaults(choices: Choices): Choices {
  const differs = ([path, value]: [string, Value]) => {
    const { [path]: _, ...others } = choices;
    return JSON.stringify(defaultsGiven(others)[path]) !== JSON.stringify(value);
  };
  return Object.fromEntries(Object.entries(choices).filter(differs));
}
