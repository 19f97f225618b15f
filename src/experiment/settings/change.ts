/** Changing one setting on the page, where settings go by the names of their controls. */
import { ALGORITHM_NAMES } from '../../algorithms/registry';
import { listed } from '../../text/format';
import type { Choices, Value } from './experiment';
import { conflicts, keepValid, type Problem, settingsBeside, withDefaults } from './schema';
import type { Setting } from './setting';
import { settingsFor } from './table';

const LABELS = new Map(
  ALGORITHM_NAMES.flatMap((name) =>
    [...settingsFor(name)].map(([path, { label }]) => [path, label] as const),
  ),
);

/** Text in straight quotes is the user's own, and so is a longer name such as data.test.csv. */
const QUOTED_OR_KEY =
  /"(?:[^"\\]|\\.)*"|(?<![\w./-])[a-z]+\.[a-zA-Z]+(?![\w/-]|\.\w)|^(?:seed|engine)(?= must)/g;

/** Any message, with each key such as `training.rounds` replaced by the name of its control. */
export function withControlNames(message: string, settings?: Map<string, Setting>): string {
  return message.replace(QUOTED_OR_KEY, (found) => {
    const label = settings?.get(found)?.label ?? LABELS.get(found);
    return label ? `“${label}”` : found;
  });
}

export interface Change {
  /** Valid. With a problem, they are those given. */
  choices: Choices;
  /** Why the value was refused. */
  problem?: Problem;
  /** A sentence for each other setting that had to give way. */
  notes: string[];
}

function describeLoss(setting: Setting, before: Value, after: Value): string {
  const show = (value: Value) =>
    setting.kind === 'choice' ? setting.options[String(value)] : listed([value].flat()) || 'empty';
  const [was, is] = [before, after].map((value) => [value].flat());
  if (Array.isArray(before) && is.every((item) => was.includes(item))) {
    const gone = listed(was.filter((item) => !is.includes(item)));
    return `“${setting.label}” no longer holds ${gone}`;
  }
  return `“${setting.label}” went from ${show(before)} to ${show(after)}`;
}

/**
 * Sets one value, or with `undefined` resets it. Another setting that this rules out keeps what it can: it
 * takes the nearest value that is allowed, or else its default.
 */
export function changeSetting(choices: Choices, path: string, value: unknown): Change {
  const isDropped = (other: string) =>
    other === path || (path === 'algorithm.name' && other.startsWith('algorithm.'));
  const others = Object.fromEntries(Object.entries(choices).filter(([other]) => !isDropped(other)));
  const tried = keepValid(value === undefined ? others : { ...others, [path]: value });
  const settings = settingsBeside(tried.choices);
  const problem = tried.problems.find((found) => found.path === path);
  if (problem)
    return {
      choices,
      problem: { ...problem, message: withControlNames(problem.message, settings) },
      notes: [],
    };

  const wanted: Choices = { ...others, ...tried.choices };
  const ruledOut = conflicts(wanted);
  const changed: Record<string, Value> = { ...tried.choices };
  for (const { path: other, nearest } of ruledOut) if (nearest !== undefined) changed[other] = nearest;
  const [before, after] = [withDefaults(wanted), withDefaults(changed)];
  const notes = ruledOut.map(({ path: other }) => {
    const loss = describeLoss(settings.get(other) as Setting, before[other], after[other]);
    return `${loss}, to fit the new value of “${settings.get(path)?.label}”.`;
  });
  return { choices: changed, notes };
}
