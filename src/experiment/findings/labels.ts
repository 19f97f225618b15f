/** Where the changed labels went, or why none did. */
import { treatmentOf } from '../../federation/treatment';
import { sum } from '../../math/arrays';
import { ruleOf } from '../../relabel/rules';
import { sentences } from '../../text/claim';
import { capitalised, formatCount, listed, percent, plural } from '../../text/format';
import { isTooSmall } from '../results/client-summary';
import { rareOrEmpty, totalMoves } from '../results/moves';
import { filledGroups } from '../setup/groups';
import type { Population } from '../setup/population';
import { type Facts, focusOf } from './facts';

type LabelFacts = Omit<Facts, 'pairs'>;

/** What to call the classes outside the focus. With a medium group, they are not all common. */
export function restOf(population: Population): string {
  return focusOf(population).title === 'Rare' && filledGroups(population).length < 3 ? 'common' : 'other';
}

/** What `toRare` counts: a drawing's unpainted classes are in no group, but are not common either. */
function rareTarget(population: Population): string {
  const { classes, phrase } = focusOf(population);
  return rareOrEmpty(population).length > classes.length ? `${phrase} or an empty one` : phrase;
}

export function smallClients({ experiment, population, isByHand }: Omit<LabelFacts, 'moves'>): string {
  if (isByHand) return '';
  const { tau } = experiment.relabel;
  const sizes = population.clientRows.map(({ length }) => length).filter((size) => size > 0);
  const small = ruleOf(experiment.relabel).hasThreshold
    ? sizes.filter((size) => isTooSmall(size, tau)).length
    : 0;
  if (small === 0) return '';
  const withData = sizes.length < population.clientRows.length ? ' with data' : '';
  const who =
    small === sizes.length
      ? `Every client${withData} is`
      : `${formatCount(small)} of ${formatCount(sizes.length)} clients${withData} ${small === 1 ? 'is' : 'are'}`;
  const needed = Math.max(Math.ceil(100 / tau - 1e-9), 2);
  return `${who} too small for τ = ${tau}%: changing a label takes ${formatCount(needed)} samples.`;
}

/** Empty unless all the rare classes lack training samples, which no τ can make up for. */
export function noRareSamples({ population }: Pick<Facts, 'population'>): string {
  const { title, classes, phrase } = focusOf(population);
  if (classes.some((label) => population.trainCounts[label] > 0)) return '';
  if (title === 'Overall') return 'There is no training sample.';
  return `${capitalised(phrase)} ${classes.length === 1 ? 'has' : 'have'} no training sample.`;
}

/** Empty if any label changed. */
export function whyNoChange(facts: LabelFacts): string {
  const { experiment, population, moves } = facts;
  const { tau, veto } = treatmentOf(experiment);
  const { kind, hasThreshold, usesWeight } = ruleOf(experiment.relabel);
  if (totalMoves(moves) > 0) return '';
  const hasRemedy = experiment.remedy.name !== 'none';
  const result = hasRemedy ? 'the remedy acts alone' : 'the result is exactly the baseline';
  if (facts.isByHand) return `No label changes, so ${result}.`;
  if (tau === 0 && hasThreshold) return `At τ = 0 no label changes, so ${result}.`;
  const isEven = population.clientCounts.every((counts) => Math.min(...counts) === Math.max(...counts));
  const cause =
    isEven && usesWeight && kind !== 'own'
      ? 'No class is rarer than another on any client.'
      : smallClients(facts) ||
        (veto?.length
          ? 'The rule draws no move that the vetoes allow.'
          : "No sample's chance ρ beat its random draw.");
  return sentences(noRareSamples(facts), `No label changes, so ${result}.`, cause);
}

/** Empty unless over a quarter of all labels changed. */
export function whySoMany({ experiment, population, moves }: LabelFacts): string {
  const { hasThreshold, usesZ } = ruleOf(experiment.relabel);
  const [changed, all] = [totalMoves(moves), sum(population.trainCounts)];
  if (4 * changed <= all) return '';
  const share = `${percent((100 * changed) / all)} of all labels change`;
  if (hasThreshold)
    return `${share}: each of the ${population.trainCounts.length} classes may take up to τ = ${experiment.relabel.tau}% of a client's samples.`;
  return usesZ ? `${share}.` : `${share}: without z-scores, no threshold limits them.`;
}

/** Empty if no label changed. */
export function whereLabelsWent({ population, moves }: LabelFacts): string {
  const changed = totalMoves(moves);
  const { title, phrase } = focusOf(population);
  if (changed === 0) return '';
  if (title === 'Overall') return `${plural(changed, 'label')} changed, though no class is rare overall.`;
  const count = (labels: number) => (labels === 0 ? 'none' : formatCount(labels));
  const kinds = [
    `${count(moves.toRare)} went to ${rareTarget(population)}`,
    ...(moves.betweenCommon > 0
      ? [`${count(moves.betweenCommon)} moved between ${restOf(population)} classes`]
      : []),
    ...(moves.fromRare > 0 ? [`${count(moves.fromRare)} left ${phrase}`] : []),
  ];
  return `Of ${plural(changed, 'new label')}, ${listed(kinds)}.`;
}

/** The first part of `whereLabelsWent`, for a tight space. */
export function howManyToRare(facts: LabelFacts): string {
  const { title } = focusOf(facts.population);
  const changed = totalMoves(facts.moves);
  if (changed === 0 || title === 'Overall') return whereLabelsWent(facts);
  return `${formatCount(facts.moves.toRare)} of ${plural(changed, 'new label')} went to ${rareTarget(facts.population)}.`;
}

/** Empty unless most of the changed labels missed the rare classes. */
export function whyAstray({ experiment, moves }: LabelFacts): string {
  if (2 * moves.toRare >= totalMoves(moves)) return '';
  return ruleOf(experiment.relabel).usesWeight
    ? 'A client sees only its own counts, and a class that is rare there may be common overall.'
    : 'Without ϖ, nothing steers them toward rarer classes.';
}

export function describeLabels(facts: LabelFacts): string {
  const byRule = facts.isByHand ? [] : [whyAstray(facts), whySoMany(facts)];
  return sentences(whyNoChange(facts), whereLabelsWent(facts), ...byRule);
}
