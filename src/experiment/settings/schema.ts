/** Checks choices from any origin (file, link or control) against the table of settings. */

import * as z from 'zod/mini';
import { ALGORITHM_NAMES, ALGORITHMS } from '../../algorithms/registry';
import { drawingProblem } from '../../data/drawing-format';
import { noSuchClass } from '../../data/imbalance';
import { InputError } from '../../data/input-error';
import { isScene, sceneClassCount } from '../../data/scenes';
import { formulaMistake, LONGEST_FORMULA } from '../../relabel/formula';
import { MOST_VETOES, readVeto, readVetoes, SELECTOR_FORMS, type Veto, writeVeto } from '../../relabel/veto';
import { formatCount } from '../../text/format';
import { quote } from '../../text/quote';
import { defaultsGiven } from './defaults';
import type { Choices, Experiment, Value } from './experiment';
import type { Setting } from './setting';
import { settingsFor } from './table';
import { upgraded } from './version';

const LONGEST_TEXT = 500;
const MOST_TEXTS = 10_000;

export interface Problem {
  path: string;
  /** A sentence that names the path. */
  message: string;
  /** In a formula, the character at fault, from 0. */
  position?: number;
}

/** A value that another setting rules out. */
interface Conflict extends Problem {
  /** The nearest value that is allowed, if there is one. */
  nearest?: Value;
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
    case 'formula': {
      const formula = z.string().check(z.refine((typed) => formulaMistake(typed) === undefined));
      return z.pipe(z.union([z.string(), z.pipe(z.number(), z.transform(String))]), formula);
    }
    case 'vetoes':
      return z.pipe(
        z.array(z.string().check(z.refine(readVeto))).check(z.maxLength(MOST_VETOES)),
        z.transform((selectors) => [...new Set(readVetoes(selectors).map(writeVeto))]),
      );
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
      return 'a list of names';
    case 'drawing':
      return 'a drawing, as text';
    case 'formula':
      return `a formula of at most ${LONGEST_FORMULA} characters`;
    case 'vetoes':
      return SELECTOR_FORMS;
  }
}

function refusal(path: string, setting: Setting, value: unknown): Problem {
  if (setting.kind === 'drawing' && typeof value === 'string')
    return { path, message: `The drawing in ${path} ${drawingProblem(value)}.` };
  const mistake = setting.kind === 'formula' && typeof value === 'string' && formulaMistake(value);
  if (mistake) return { path, message: `${path} ${mistake.message}`, position: mistake.position };
  if (setting.kind === 'vetoes' && Array.isArray(value)) {
    if (value.length > MOST_VETOES)
      return { path, message: `${path} has more than the limit of ${formatCount(MOST_VETOES)} selectors.` };
    const stray = value.find((selector) => typeof selector !== 'string' || !readVeto(selector));
    return { path, message: `${path} holds ${quote(stray)}. It must be ${SELECTOR_FORMS}.` };
  }
  return { path, message: `${path} must be ${describeAllowed(setting)}, not ${quote(value)}.` };
}

/** The first selector that names something which is not there, and those that do not. */
export function strayVeto(
  selectors: readonly string[],
  counts: { classes: number; clients: number; samples: number },
): Conflict | undefined {
  const lack = (veto: Veto) => {
    if (veto.by === 'move' && Math.max(veto.from, veto.to) >= counts.classes) return 'classes';
    if (veto.by === 'client' && veto.client >= counts.clients) return 'clients';
    return veto.by === 'sample' && veto.sample >= counts.samples ? 'samples' : undefined;
  };
  const vetoes = readVetoes(selectors);
  for (const veto of vetoes) {
    const what = lack(veto);
    if (!what) continue;
    const message = `relabel.veto holds ${writeVeto(veto)}, but the ${what} are 0 to ${counts[what] - 1}.`;
    return { path: 'relabel.veto', message, nearest: vetoes.filter((one) => !lack(one)).map(writeVeto) };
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
export function conflicts(choices: Choices): Conflict[] {
  const { training, relabel, model, data, imbalance, clients } = resolve(choices);
  const problems: Conflict[] = [];
  if (relabel.round >= training.rounds) {
    const message = `relabel.round must be less than training.rounds (${training.rounds}), not ${relabel.round}.`;
    problems.push({ path: 'relabel.round', message, nearest: training.rounds - 1 });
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
    const kept = imbalance.minority.filter((label) => label < classes);
    const message = noSuchClass(strayClass, classes);
    problems.push({ path: 'imbalance.minority', message, nearest: kept.length > 0 ? kept : undefined });
  }
  const clientCount = source === 'table' || source === 'images' ? Infinity : clients.count;
  const strayClient = clients.off.find((client) => client >= clientCount);
  if (strayClient !== undefined) {
    const message = `clients.off names client ${strayClient}, but the clients are 0 to ${clientCount - 1}.`;
    problems.push({
      path: 'clients.off',
      message,
      nearest: clients.off.filter((client) => client < clientCount),
    });
  }
  const veto = (choices['relabel.veto'] ?? []) as string[];
  const stray = strayVeto(veto, { classes, clients: clientCount, samples: Infinity });
  return stray ? [...problems, stray] : problems;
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
    else problems.push(setting ? refusal(path, setting, value) : { path, message: unknownKey(path) });
  }
  for (const { path, message } of conflicts(choices)) {
    problems.push({ path, message });
    delete choices[path];
  }
  return { choices: upgraded(choices, version), problems };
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
