/** A plan in whole sentences, for a report or a terminal. */
import { groups, sum } from 'd3-array';
import { listed, plural } from '../../text/format';
import { allNotices, columnsAs, type FilePlan, type Plan } from '../plan';
import { quoted } from '../tables/wording';

export function roleOfFile({ role, client, isSetAside }: FilePlan): string {
  if (role === 'train') return client ? `client ${client}` : 'training';
  return isSetAside ? 'left out' : role;
}

export function summaryOf({ rows, use, classes }: Plan): string {
  return `${plural(rows, use === 'images' ? 'image' : 'row')}, ${plural(classes.length, 'class', 'classes')}`;
}

/** The roles of the columns that are used. Those left out have notices. */
export function columnSentences(plan: Plan): string[] {
  const namesOf = (some: { name: string }[], most = 9) =>
    listed(
      some.map(({ name }) => quoted(name)),
      most,
    );
  const parts = (['label', 'client', 'group', 'split'] as const).flatMap((role) => {
    const columns = columnsAs(plan, role);
    return columns.length === 0 ? [] : `The ${role} is ${namesOf(columns)}, because ${columns[0].reason}.`;
  });
  const features = columnsAs(plan, 'feature');
  if (plan.use === 'images' || features.length === 0) return parts;
  const what =
    plan.use === 'posteriors'
      ? 'The outputs are'
      : `The ${plural(features.length, 'feature')} ${features.length > 1 ? 'are' : 'is'}`;
  return [...parts, `${what} ${namesOf(features, 12)}.`];
}

export function planInWords(plan: Plan): string[] {
  const used = plan.files.length > 1 ? plan.files.filter(({ role }) => role !== 'left out') : [];
  const titles = {
    train: 'Used for training',
    test: 'Given for testing',
    labels: 'Joined to the samples',
    'left out': '',
  };
  const files = groups(used, ({ role }) => role).map(
    ([role, same]) => `${titles[role]}: ${listed(same.map(({ name }) => name))}.`,
  );
  const [train, test] = (['trainCount', 'testCount'] as const).map((side) =>
    sum(plan.classes, (one) => one[side]),
  );
  return [
    `Read ${summaryOf(plan)}: ${train} to train on and ${test} to test on.`,
    ...files,
    ...columnSentences(plan),
    ...allNotices(plan),
  ];
}
