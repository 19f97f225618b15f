/** The two questions that are left: how much τ, and whether to use FedReLa at all. */
import { inSentence, overallContrast, verdictOf } from '../../../../experiment/findings/verdict';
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
      'Here is another scene, where the rare class is only mildly rare. The boundary has little way to go, and past its best place the common class loses more than the rare one gains.',
      result,
    ],
    gist: sentences('Where a class is only mildly rare, the boundary soon overshoots.', result),
  };
}

/** Only once it does harm. */
export function noticeHarm(contender: Contender): string | false {
  const gain = overallOf(contender);
  const { answer, headline } = verdictOf({ actor: 'FedReLa', score: 'Overall accuracy', gain, rivals: [] });
  return answer === 'harms' && `Now ${headline} So τ must be chosen with care.`;
}

export function tellChoice(decision?: Decision): Told {
  const pick = decision && ` Here that picks {strong:${tauWords(decision.chosen)}}.`;
  const extra = decision && plural(decision.candidates.filter(({ tau }) => tau > 0).length, 'more training');
  return {
    title: 'How τ is chosen, with no test set',
    text: [
      `The right τ depends on the data, and a real federation has no test set. So it tries several, and the clients score each model on their own samples, by the true labels.${pick ?? ''}`,
      `It costs ${extra ?? 'a training for each τ'}, and the server learns each class's size.`,
    ],
    gist: `With no test set, the clients score each τ on their own samples, by the true labels.${pick ?? ''}`,
  };
}

export const TOLD_OF_RACE: Told = {
  title: 'When to use which',
  text: [
    'A simpler {term:remedy} often does about as well, so try one first: the {strong:logit shift} if the server may learn how large each class is, or else {strong:balanced softmax}.',
    'Use {strong:FedReLa} if the training code cannot be changed, or if many clients lack the rare classes. Skip it if no class is very rare, or one has only a handful of samples.',
  ],
  gist: 'Try a simpler remedy first. FedReLa is for when the training code cannot be changed, or many clients lack the rare classes.',
};

export function noticeRace({ headline, topRival }: Decision): string {
  return sentences(
    headline,
    topRival && `The best rival, ${inSentence(topRival.name)}, reaches ${percent(topRival.test)}.`,
  );
}
