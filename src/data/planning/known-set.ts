/** MNIST and CIFAR say what each of their files is, so their plan is only of classes. */
import { countLabels, indices } from '../../math/arrays';
import { type Dataset, type LabelledSamples, takeRows } from '../dataset';
import { NEWEST_READING } from '../guesses';
import { InputError } from '../input-error';
import { noRemarks, type Plan } from '../plan';
import { NONE, type PlanSettings } from '../plan-settings';
import { planClasses } from './classes';

export function planKnownSet(set: Dataset, settings: PlanSettings): Dataset {
  const remarks = { ...noRemarks(), notices: [...set.notices] };
  if (settings.side || settings.test?.some((name) => name !== NONE))
    remarks.notices.push(`${set.title} keeps its own test images and its own size.`);
  const ofRow = Int32Array.from(set.classes.keys());
  const classes = planClasses({ names: set.classes, counts: set.dataCounts, ofRow }, settings, remarks);
  if (classes.names.length < 2) remarks.problems.push(`Fewer than two classes of ${set.title} are left.`);
  if (remarks.problems.length > 0) throw new InputError(remarks.problems[0]);

  const renamed = (samples: LabelledSamples): LabelledSamples => {
    const rows = indices(samples.count).filter((row) => classes.ofRow[samples.labels[row]] >= 0);
    const kept = rows.length < samples.count ? takeRows(samples, rows) : samples;
    return { ...kept, labels: kept.labels.map((label) => classes.ofRow[label]) };
  };
  const [train, test] = [set.train, set.test].map(renamed);
  const testCounts = countLabels(test.labels, classes.names.length);
  const plan: Plan = {
    ...remarks,
    use: 'images',
    reading: settings.reading ?? NEWEST_READING,
    rows: set.train.count + set.test.count,
    files: [],
    columns: [],
    labels: classes.labels,
    classes: classes.names.map((name, at) => ({
      name,
      count: classes.counts[at],
      trainCount: classes.counts[at],
      testCount: testCounts[at],
      isRare: classes.rare.includes(name),
    })),
    hasOwnTest: true,
  };
  const rare = classes.rare.length > 0 && { rare: classes.rare.map((name) => classes.names.indexOf(name)) };
  return {
    ...set,
    classes: classes.names,
    dataCounts: classes.counts,
    train,
    test,
    ...rare,
    plan,
    notices: plan.notices,
  };
}
