/** The two questions that are left: how much τ, and whether to use FedReLa at all. */
import { overallContrast, verdictOf } from '../../../../experiment/findings/verdict';
import type { Decision } from '../../../../experiment/report/decision';
import { pairArms } from '../../../../experiment/results/outcome';
import type { Contender } from '../../../../experiment/training/contender';
import { goes, sentences } from '../../../../text/claim';
import { percent, plural } from '../../../../text/format';
import { type Told, tauWords } from '../../../../text/markup';

const overallOf = ({ population, before, after }: Contender) =>
  overallContrast(pairArms(population.dataset, before, after));

export function tellHarm(contender?: Contender): Told {
  const result =
    contender &&
    `At ${tauWords(contender.experiment.relabel.tau)}, {term:overall} accuracy ${goes(overallOf(contender))}.`;
  return {
    title: 'Too much τ does harm',
    text: [
      'This step uses other data, where the rare class is only mildly rare. Push the boundary too far, and the common class loses more than the rare one gains.',
      result,
      'To choose τ, the clients try several, and score each on their own samples.',
    ],
    gist: sentences('Where a class is only mildly rare, the boundary soon overshoots.', result),
  };
}

/** Only once it does harm. */
export function noticeHarm(contender: Contender): string | false {
  const gain = overallOf(contender);
  const { answer, headline } = verdictOf({ actor: 'FedReLa', score: 'Overall accuracy', gain, rivals: [] });
  return answer === 'harms' && `Now ${headline} So how should τ be chosen?`;
}

export function tellChoice(decision?: Decision): Told {
  const pick = decision && ` Here that picks {strong:${tauWords(decision.chosen)}}.`;
  const extra = decision && plural(decision.candidates.filter(({ tau }) => tau > 0).length, 'more training');
  return {
    title: 'The clients can choose τ themselves',
    text: [
      `The right τ depends on the data. A federation with no test set tries several, and the clients score each model on their own samples, by the true labels.${pick ?? ''}`,
      `It costs ${extra ?? 'a training for each τ'}, and the server learns each class's size. The dashed line is only our check.`,
    ],
    gist: `With no test set, the clients score each τ on their own samples, by the true labels.${pick ?? ''}`,
  };
}

/** `own` is FedReLa's overall accuracy at the reader's τ. */
export function noticeRace(decision: Decision, own: number | null | undefined): string {
  const { isTrusted, chosen, judged, headline, verdict, candidates, topRival } = decision;
  if (!isTrusted || chosen !== judged) return headline;
  const reached = candidates.find(({ tau }) => tau === chosen)?.test;
  const rival = topRival ? `, and the best rival ${percent(topRival.test)}` : '';
  return `On this data the clients choose ${tauWords(chosen)}. ${verdict.headline} It scores ${percent(reached)} (at your τ, ${percent(own)})${rival}.`;
}

/** With `result`, an audience gets that. */
export function tellRace(result?: string): Told {
  return {
    title: 'Back on your run: when to use which',
    text: [
      'A simpler {term:remedy} often does about as well, so try one first: the {strong:logit shift} if the server may learn how large each class is, or else {strong:balanced softmax}.',
      'Use {strong:FedReLa} if the training code cannot be changed, or many clients lack the rare classes. Skip it if no class is very rare, or one has only a handful of samples in all.',
    ],
    gist: sentences(
      result,
      'Try a simpler remedy first; FedReLa is for when the training code is fixed, or many clients lack the rare classes.',
    ),
  };
}
