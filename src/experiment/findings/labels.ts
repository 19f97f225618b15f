/** Where the changed labels went, or why none did. */
import { sum } from '../../math/arrays';
import { sentences } from '../../text/claim';
import { capitalised, formatCount, listed, percent, plural } from '../../text/format';
import { isTooSmall } from '../results/client-summary';
import { totalMoves } from '../results/moves';
import { filledGroups } from '../setup/groups';
import type { Population } from '../setup/population';
import { type Facts, focusOf } from './facts';

type LabelFacts = Omit<Facts, 'pairs'>;

/** What to call the classes outside the focus. With a medium group, or a class left unpainted, they are not all common. */
export function restOf(population: Population): string {
  const { title, classes } = focusOf(population);
  const hasEmpty = population.trainCounts.some((count, label) => count === 0 && !classes.includes(label));
  return title === 'Rare' && filledGroups(population).length < 3 && !hasEmpty ? 'common' : 'other';
}

export function smallClients({ experiment, population }: Omit<LabelFacts, 'moves'>): string {
  const { rule, tau } = experiment.relabel;
  const sizes = population.clientRows.map(({ length }) => length).filter((size) => size > 0);
  const small = rule === 'no-z' ? 0 : sizes.filter((size) => isTooSmall(size, tau)).length;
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
  const { classes, phrase } = focusOf(population);
  if (classes.some((label) => population.trainCounts[label] > 0)) return '';
  return `${capitalised(phrase)} ${classes.length === 1 ? 'has' : 'have'} no training sample.`;
}

/** Empty if any label changed. */
export function whyNoChange(facts: LabelFacts): string {
  const { experiment, population, moves } = facts;
  const { rule, tau } = experiment.relabel;
  if (totalMoves(moves) > 0) return '';
  const hasRemedy = experiment.remedy.name !== 'none';
  const result = hasRemedy ? 'the remedy acts alone' : 'the result is exactly the baseline';
  if (tau === 0 && rule !== 'no-z') return `At τ = 0 no label changes, so ${result}.`;
  const isEven = population.clientCounts.every((counts) => Math.min(...counts) === Math.max(...counts));
  const cause =
    isEven && rule !== 'no-weight'
      ? 'No class is rarer than another on any client.'
      : smallClients(facts) || "No sample's chance ρ beat its random draw.";
  return sentences(noRareSamples(facts), `No label changes, so ${result}.`, cause);
}

/** Empty unless over a quarter of all labels changed. */
export function whySoMany({ experiment, population, moves }: LabelFacts): string {
  const { rule, tau } = experiment.relabel;
  const [changed, all] = [totalMoves(moves), sum(population.trainCounts)];
  if (4 * changed <= all) return '';
  const cause =
    rule === 'no-z'
      ? 'without z-scores, no threshold limits them'
      : `each of the ${population.trainCounts.length} classes may take up to τ = ${tau}% of a client's samples`;
  return `${percent((100 * changed) / all)} of all labels change: ${cause}.`;
}

/** Empty if no label changed. */
export function whereLabelsWent({ population, moves }: LabelFacts): string {
  const changed = totalMoves(moves);
  const { title, phrase } = focusOf(population);
  if (changed === 0) return '';
  if (title === 'Overall') return `${plural(changed, 'label')} changed, though no class is rare overall.`;
  const count = (labels: number) => (labels === 0 ? 'none' : formatCount(labels));
  const kinds = [
    `${count(moves.toRare)} went to ${phrase}`,
    ...(moves.betweenCommon > 0
      ? [`${count(moves.betweenCommon)} moved between ${restOf(population)} classes`]
      : []),
    ...(moves.fromRare > 0 ? [`${count(moves.fromRare)} left ${phrase}`] : []),
  ];
  return `Of ${plural(changed, 'new label')}, ${listed(kinds)}.`;
}

/** The first part of `whereLabelsWent`, for a tight space. */
export function howManyToRare(facts: LabelFacts): string {
  const { title, phrase } = focusOf(facts.population);
  const changed = totalMoves(facts.moves);
  if (changed === 0 || title === 'Overall') return whereLabelsWent(facts);
  return `${formatCount(facts.moves.toRare)} of ${plural(changed, 'new label')} went to ${phrase}.`;
}

/** Empty unless most of the changed labels missed the rare classes. */
export function whyAstray({ experiment, moves }: LabelFacts): string {
  if (2 * moves.toRare >= totalMoves(moves)) return '';
  return experiment.relabel.rule === 'no-weight'
    ? 'Without ϖ, nothing steers them toward rarer classes.'
    : 'A client sees only its own counts, and a class that is rare there may be common overall.';
}

export function describeLabels(facts: LabelFacts): string {
  return sentences(whyNoChange(facts), whereLabelsWent(facts), whyAstray(facts), whySoMany(facts));
}
