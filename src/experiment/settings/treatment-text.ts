/** A whole treatment as one short text, such as `20;fedrela;remedy=fedlc;veto=move:5-7`, for the link's `view.pin`. */
import { type Relabelling, type Treatment, treatmentOf } from '../../federation/treatment';
import type { Experiment } from './experiment';
import { parseValue } from './link';
import { keepValid, resolve, settingsBeside } from './schema';

/** After τ and the rule. No value can hold a semicolon. */
const PATHS = new Map([
  ['remedy', 'remedy.name'],
  ['goal', 'remedy.goal'],
  ['veto', 'relabel.veto'],
  ['formula', 'relabel.formula'],
]);

export function writeTreatment({ tau, rule, remedy, goal, veto, formula }: Treatment & Relabelling): string {
  const named = Object.entries({ remedy, goal, veto: veto?.join('/'), formula }).filter(([, text]) => text);
  return [tau, rule, ...named.map(([key, text]) => `${key}=${text}`)].join(';');
}

/** Undefined if any part is bad. A plain number, as older links have, is the experiment's own treatment at that τ. */
export function readTreatment(
  text: string | undefined,
  experiment: Pick<Experiment, 'relabel' | 'remedy'>,
): (Treatment & Relabelling) | undefined {
  const [tau, rule, ...named] = (text ?? '').split(';');
  const texts = named.map((part) => {
    const [key, ...value] = part.split('=');
    return [PATHS.get(key) ?? '', value.join('=')];
  });
  const settings = settingsBeside({});
  const raw = [['relabel.tau', tau], ...(rule === undefined ? [] : [['relabel.rule', rule]]), ...texts].map(
    ([path, value]) => [path, parseValue(settings.get(path), value)],
  );
  // Read as for a table, whose classes and clients the schema does not limit.
  const { choices, problems } = keepValid({ ...Object.fromEntries(raw), 'data.source': 'table' });
  if (problems.length > 0) return undefined;
  const read = resolve(choices);
  return treatmentOf(rule === undefined ? experiment : read, read.relabel.tau);
}
