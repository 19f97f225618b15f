/** The plan of a model's outputs. Nothing is tested or dropped here, so it is only of files and columns. */
import { countLabels, sum } from '../../math/arrays';
import { Guesser } from '../guesses';
import { isInputError } from '../input-error';
import { type ColumnPlan, noRemarks, type Plan } from '../plan';
import { AS_SET, NONE, type PlanSettings } from '../plan-settings';
import { planColumns } from '../planning/column-roles';
import { filesOf } from '../planning/propose';
import type { Table, TableColumn } from '../tables/table';
import { type Posteriors, tablePosteriors } from './posteriors';

/** The settings to list a model's outputs with: no file is for testing. */
export const forOutputs = (settings: PlanSettings): PlanSettings => ({ ...settings, test: [NONE] });

function roleOf(
  column: TableColumn,
  settings: PlanSettings,
  source?: Posteriors['source'],
): Pick<ColumnPlan, 'role' | 'reason'> {
  if (source?.labels.includes(column))
    return { role: 'label', reason: settings.label ? AS_SET : 'its values name the classes' };
  if (column === source?.client)
    return { role: 'client', reason: settings.client ? AS_SET : 'its name says so' };
  if (source?.outputs.includes(column))
    return { role: 'feature', reason: 'it holds the outputs for a class' };
  return { role: 'left out', reason: source ? 'it is no probability' : 'the outputs were not found' };
}

/** Where they cannot be read, the plan has the problem and there are no posteriors. */
export function planOutputs(table: Table, settings: PlanSettings): { plan: Plan; posteriors?: Posteriors } {
  const guesser = new Guesser(settings.reading);
  const problems: string[] = [];
  let posteriors: Posteriors | undefined;
  try {
    posteriors = tablePosteriors(table, settings);
  } catch (error) {
    if (!isInputError(error)) throw error;
    problems.push(error.message);
  }
  const { classes = [], clients = [], source, notices = table.notices } = posteriors ?? {};
  const counts = clients.map(({ labels }) => countLabels(labels, classes.length));
  const described = planColumns(
    table,
    { ...settings, group: NONE, split: NONE },
    guesser,
    noRemarks(),
  ).columns;
  const plan: Plan = {
    use: 'posteriors',
    reading: guesser.reading,
    rows: table.lines.length,
    files: filesOf(table, !source?.client && settings.client !== NONE),
    columns: described.map((own, at) => ({
      ...own,
      type: 'numeric',
      ...roleOf(table.columns[at], settings, source),
    })),
    labels: [],
    classes: classes.map((name, label) => {
      const count = sum(counts.map((own) => own[label]));
      return { name, count, trainCount: count, testCount: 0, isRare: false };
    }),
    clients:
      clients.length > 1 ? clients.map(({ name }, at) => ({ name, train: counts[at], test: [] })) : undefined,
    hasOwnTest: false,
    notices,
    questions: [],
    problems,
  };
  return { plan, posteriors };
}
