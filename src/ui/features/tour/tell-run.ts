/** The tour's words on the data and on the outcome. Titles too depend on the frame, as they make claims. */
import { type Accuracy, meanOfKnown } from '../../../experiment/metrics';
import type { Population } from '../../../experiment/population';
import { totalTraffic } from '../../../experiment/run';
import { indices, mean, sum } from '../../../math/arrays';
import { bytes, formatCount, gainOf, listed, percent, plural, shortened } from '../../../text/format';
import type { Frame } from '../../state/frame';
import { labellingAt } from '../../state/labels';
import { filledGroups, rareClasses } from '../../state/selectors';

export interface Told {
  title: string;
  text: string;
}

export function classNames({ dataset }: Population, labels: number[]): string {
  return listed(
    labels.map((label) => shortened(dataset.classes[label], 16)),
    3,
  );
}

/** The headline's two groups. There is no rare one if its classes are not in fact smaller. */
function sides(population: Population): { rare: number[]; common: number[] } {
  const { trainCounts } = population;
  const all = indices(trainCounts.length);
  const rare = rareClasses(population);
  const common = filledGroups(population)[0].classes.filter((label) => !rare.includes(label));
  const size = (labels: number[]) => mean(labels.map((label) => trainCounts[label]));
  return size(rare) < size(common) ? { rare, common } : { rare: [], common: all };
}

const accuracyOn = (labels: number[], { perClass }: Accuracy) =>
  meanOfKnown(labels.map((label) => perClass[label]));

function change(before: number | null, after: number | null): string {
  const gain = gainOf(before, after);
  if (gain === null) return 'is unknown, for lack of test samples';
  if (gain === 0) return `stays at ${percent(after)}`;
  return `${gain > 0 ? 'rises' : 'falls'} from ${percent(before)} to ${percent(after)}`;
}

export function tellSplit({ population }: Frame): Told {
  const { clientCounts, trainCounts } = population;
  const { rare } = sides(population);
  const total = plural(sum(trainCounts), 'sample');
  const isAlone = clientCounts.length === 1;
  const holding = isAlone
    ? `It has ${total}, and sends the server only its model's weights.`
    : `${plural(clientCounts.length, 'client')} hold ${total}, and share only model weights, never data.`;
  const title = isAlone ? 'One client holds all the data' : 'The data is split over clients';
  if (rare.length === 0) return { title, text: `${holding} No class is set apart as rare.` };

  const rareTotal = formatCount(sum(rare.map((label) => trainCounts[label])));
  const lacking = clientCounts.filter((counts) => counts[rare[0]] === 0).length;
  const lack =
    lacking > 0 && !isAlone
      ? `, and ${plural(lacking, 'client has', 'clients have')} no ${classNames(population, [rare[0]])} at all`
      : '';
  return {
    title,
    text: `${holding} ${classNames(population, rare)} ${rare.length > 1 ? 'are' : 'is'} rare, with ${rareTotal} of them${lack}. Each small chart is one client's class counts.`,
  };
}

export function tellBaseline({ population, baseline, round }: Frame): Told {
  const { rare, common } = sides(population);
  const after = `After ${plural(round, 'round')} of ordinary training, the baseline gets`;
  if (rare.length === 0) {
    return {
      title: 'Here no class is rare',
      text: `${after} ${percent(baseline.overall)} right overall. FedReLa is made for imbalanced data, so expect little of it.`,
    };
  }
  const [ofRare, ofCommon] = [accuracyOn(rare, baseline), accuracyOn(common, baseline)];
  const [rareNames, commonNames] = [classNames(population, rare), classNames(population, common)];
  const got = `${after} ${percent(ofCommon)} of ${commonNames} right`;
  if (ofRare === null)
    return {
      title: 'The rare class cannot be tested',
      text: `${got}. There is no test sample of ${rareNames}.`,
    };
  return (gainOf(ofCommon, ofRare) ?? 0) < 0
    ? {
        title: 'A rare class loses ground',
        text: `${got}, but only ${percent(ofRare)} of ${rareNames}. Where classes overlap, the common one is the safer bet, so the boundary cuts into the rare one.`,
      }
    : { title: 'Here the rare class keeps up', text: `${got}, and ${percent(ofRare)} of ${rareNames}.` };
}

function notYetForked({ round, experiment }: Frame): Told {
  return {
    title: 'Nothing has changed yet',
    text: `This is round ${round}. Labels change at round ${experiment.relabel.round}; until then FedReLa and the baseline are one run.`,
  };
}

export function tellBoundary(frame: Frame): Told {
  const { population, baseline, fedrela, branch, federation, round, experiment } = frame;
  if (!fedrela || !branch) return notYetForked(frame);
  const changed = labellingAt(frame, experiment.relabel.tau)?.moves.length ?? 0;
  if (changed === 0)
    return {
      title: 'No label changes, so nothing moves',
      text: 'With these settings FedReLa is exactly the baseline.',
    };
  const once = `${plural(changed, 'label')} changed, once, at round ${branch.start}.`;
  if (round === branch.start)
    return { title: 'The labels have just changed', text: `${once} The boundary moves as training goes on.` };

  const { rare, common } = sides(population);
  const [before, after] = [baseline, fedrela].map((arm) => accuracyOn(rare.length > 0 ? rare : common, arm));
  const measure = rare.length > 0 ? `accuracy on ${classNames(population, rare)}` : 'overall accuracy';
  const [sent, sentAnyway] = [branch, federation.baseline].map((lineage) =>
    sum(Object.values(totalTraffic(lineage, branch.start, round))),
  );
  const isFree = sent === sentAnyway;
  return {
    title:
      (gainOf(before, after) ?? 0) > 0
        ? `The boundary moves${isFree ? ', for no extra byte' : ''}`
        : 'Here the new labels do not help',
    text: `${once} After ${plural(round - branch.start, 'more round')}, ${measure} is ${percent(after)}, against the baseline's ${percent(before)}. Those rounds sent ${bytes(sent)}, ${isFree ? 'just as in' : `against ${bytes(sentAnyway)} in`} the baseline: labels never leave their client.`,
  };
}

export function tellCost(frame: Frame): Told {
  const { population, baseline, fedrela, experiment } = frame;
  if (!fedrela) return notYetForked(frame);
  const { rare, common } = sides(population);
  const gain = gainOf(baseline.overall, fedrela.overall) ?? 0;
  const verdict = gain > 0 ? 'FedReLa wins' : gain < 0 ? 'FedReLa loses' : 'it is a draw';
  const overall = `Overall accuracy, in which every class counts the same, ${change(baseline.overall, fedrela.overall)}: here ${verdict}.`;
  if (rare.length === 0) return { title: 'What it comes to', text: overall };

  const [before, after] = [accuracyOn(common, baseline), accuracyOn(common, fedrela)];
  const { rule, tau } = experiment.relabel;
  const at = rule === 'no-z' ? 'Without z-scores' : `At τ = ${Number(tau.toFixed(2))}%`;
  const pays = (gainOf(before, after) ?? 0) < 0;
  return {
    title: pays ? 'What it costs the majority' : 'Here it costs the majority nothing',
    text: `${pays ? 'The new labels are false, and that has a price. ' : ''}${at}, accuracy on ${classNames(population, common)} ${change(before, after)}. ${overall}`,
  };
}
