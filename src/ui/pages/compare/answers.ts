/** Compare's results as answers to its questions. Each is judged on overall accuracy, which counts the cost too. */
import { type Contrast, inSentence, verdictOf } from '../../../experiment/findings/verdict';
import type { Cell } from '../../../experiment/grid/cells';
import { type ArmSummary, remedyAlone, summarise } from '../../../experiment/grid/summary';
import { isRemedyAlone } from '../../../experiment/results/arm-name';
import type { Verdict } from '../../../experiment/results/outcome';
import { REMEDIES } from '../../../federation/remedies';
import { changeOf, sentences } from '../../../text/claim';
import { listed } from '../../../text/format';
import type { Request } from './request';

export interface Answers {
  overBaseline: ArmSummary[];
  /** FedReLa and a remedy together, over the remedy alone. */
  overRemedy: ArmSummary[];
  /** The verdict under the Lab's algorithm. Both are empty while there is no result. */
  headline: string;
  evidence: string;
  onRivals: string;
  onAlgorithms: string;
}

/** The names of some arms, by their verdict. */
type Sorted = Record<'gain' | 'loss' | 'open', string[]>;

function sort(arms: ArmSummary[], nameOf: (arm: ArmSummary) => string): Sorted {
  const having = (...verdicts: Verdict[]) =>
    arms.filter(({ measures }) => verdicts.includes(measures.overall?.verdict ?? 'unclear')).map(nameOf);
  return {
    gain: having('gain'),
    loss: having('loss'),
    open: having('unclear', 'too-few'),
  };
}

/** As it stands inside a sentence. */
function remedyName({ remedy }: ArmSummary): string {
  return remedy ? inSentence(REMEDIES[remedy].title) : '';
}

/** "It trails A, beats B, and ties with C.", for those that there are. */
function tell(subject: string, sorted: Sorted, verbs: Record<'gain' | 'loss' | 'open', string>): string {
  const clauses = (['gain', 'loss', 'open'] as const).flatMap((kind) =>
    sorted[kind].length > 0 ? `${verbs[kind]} ${listed(sorted[kind], 12)}` : [],
  );
  return clauses.length > 0 ? `${subject} ${clauses.join('; it ')}.` : '';
}

function contrastOf(arm: ArmSummary | undefined): Contrast | undefined {
  const overall = arm?.measures.overall;
  const change = overall?.interval && changeOf(overall.baseline.mean, overall.branch.mean, overall.interval);
  return change && { ...change, isTooFew: overall?.verdict === 'too-few' };
}

function judge(
  own: ArmSummary | undefined,
  overFedrela: ArmSummary[],
): Pick<Answers, 'headline' | 'evidence'> {
  const gain = contrastOf(own);
  if (!own || !gain) return { headline: '', evidence: '' };
  const rivals = overFedrela.flatMap((arm) => {
    const lead = contrastOf(arm);
    return lead && arm.remedy ? [{ remedy: arm.remedy, lead }] : [];
  });
  const trial = { actor: 'FedReLa', score: 'Overall accuracy', gain, rivals, seeds: own.seeds.length };
  const { headline, evidence, onRivals } = verdictOf(trial);
  return {
    headline: `At τ = ${own.tau}% under ${own.row}, ${inSentence(headline)}`,
    evidence: sentences(
      evidence,
      own.seeds.length > 1 ? onRivals : 'To rank the rivals takes a second seed.',
    ),
  };
}

export function answersOf(cells: Cell[], { home, tau }: Pick<Request, 'home' | 'tau'>): Answers {
  const overBaseline = summarise(cells);
  const overRemedy = summarise(cells, { against: remedyAlone });
  const overFedrela = summarise(cells, {
    against: (arm) => (isRemedyAlone(arm) ? { rule: 'fedrela', tau } : undefined),
  });
  const plain = overBaseline.filter(({ rule, remedy }) => rule === 'fedrela' && !remedy);
  // Between two remedies, one seed gives no interval.
  const [ahead, added] = [overFedrela, overRemedy].map((arms) =>
    sort(
      arms.filter(({ seeds }) => seeds.length > 1),
      remedyName,
    ),
  );
  return {
    overBaseline,
    overRemedy,
    ...judge(
      plain.find(({ row }) => row === home),
      overFedrela,
    ),
    onRivals: sentences(
      tell('Alone, FedReLa', ahead, { gain: 'trails', loss: 'beats', open: 'cannot be told from' }),
      tell('On top, it', added, { gain: 'improves', loss: 'worsens', open: 'makes no clear change to' }),
    ),
    onAlgorithms: tell(
      'FedReLa',
      sort(plain, ({ row }) => row),
      {
        gain: 'helps under',
        loss: 'harms under',
        open: 'has no clear effect under',
      },
    ),
  };
}
