/** From the label's values to classes: some may be dropped, merged or marked rare. */
import { listed } from '../../text/format';
import type { LabelPlan, Remarks } from '../plan';
import type { PlanSettings } from '../plan-settings';
import { type Categories, MISSING } from '../tables/categories';
import { canonicalName } from '../tables/numbers';
import { quoted } from '../tables/wording';

export interface Classes extends Categories {
  labels: LabelPlan[];
  rare: string[];
}

export function planClasses(
  { names, ofRow, counts }: Categories,
  settings: PlanSettings,
  remarks: Remarks,
): Classes {
  const known = (entry: string, among: string[]) =>
    among.find((name) => name === entry || name === canonicalName(entry.trim()));
  const complain = (entry: string, purpose: string, among = names) =>
    void remarks.problems.push(
      `There is no class ${quoted(entry)} to ${purpose}. The classes are ${listed(among.map(quoted))}.`,
    );
  // A name may hold a comma or an equals sign, so an entry is split only where that gives known names.
  const knownAll = (entry: string, among: string[]) => {
    const found =
      known(entry, among) === undefined
        ? entry.split(',').map((part) => known(part, among))
        : [known(entry, among)];
    return found.every((name) => name !== undefined) ? found : undefined;
  };
  const into = new Map<string, string | undefined>(names.map((name) => [name, name]));
  for (const entry of settings.mergeClasses ?? []) {
    const cut = [...entry.matchAll(/=/g)].find(
      ({ index }) => knownAll(entry.slice(0, index), names) && index < entry.length - 1,
    );
    if (!cut)
      remarks.problems.push(
        `Cannot merge ${quoted(entry)}: write class=into. The classes are ${listed(names.map(quoted))}.`,
      );
    else {
      const target = entry.slice(cut.index + 1);
      for (const name of knownAll(entry.slice(0, cut.index), names) ?? [])
        into.set(name, known(target, names) ?? target);
    }
  }
  const dropped = (settings.dropClasses ?? []).flatMap(
    (entry) => knownAll(entry, names) ?? complain(entry, 'drop') ?? [],
  );
  const classOf = (name: string) => {
    const path = new Set([name]);
    for (const step of path) path.add(into.get(step) ?? step);
    const last = [...path].at(-1) ?? name;
    if ((into.get(last) ?? last) !== last)
      remarks.problems.push(`The classes ${listed([...path].map(quoted))} are merged in a circle.`);
    return [...path].some((step) => dropped.includes(step)) ? undefined : last;
  };
  const labels = names.map((name, at): LabelPlan => ({ name, rows: counts[at], into: classOf(name) }));
  // A class keeps its place, and a new name takes that of its first member.
  const kept = [
    ...new Set(
      labels.flatMap((one) =>
        one.into === undefined || (one.into !== one.name && names.includes(one.into)) ? [] : one.into,
      ),
    ),
  ];
  const indexOf = labels.map((one) => (one.into === undefined ? MISSING : kept.indexOf(one.into)));
  const rare = (settings.rareClasses ?? []).flatMap(
    (entry) => knownAll(entry, kept) ?? complain(entry, 'mark as rare', kept) ?? [],
  );

  if (dropped.length > 0) {
    const rows = labels.reduce((total, one) => total + (one.into === undefined ? one.rows : 0), 0);
    remarks.notices.push(`Dropped class ${listed(dropped.map(quoted))}, and with that ${rows} of the rows.`);
  }
  const merges = labels.flatMap((one) =>
    one.into && one.into !== one.name ? `${quoted(one.name)} into ${quoted(one.into)}` : [],
  );
  if (merges.length > 0) remarks.notices.push(`Merged class ${listed(merges)}.`);
  return {
    names: kept,
    ofRow: ofRow.map((index) => indexOf[index] ?? MISSING),
    counts: kept.map((_, at) =>
      counts.reduce((total, count, own) => total + (indexOf[own] === at ? count : 0), 0),
    ),
    labels,
    rare,
  };
}
