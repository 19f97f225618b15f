/** Compare's results as answers to its questions. Each is judged on overall accuracy, which counts the cost too. */
import { ALGORITHMS } from '../../../algorithms/registry';
import type { Cell } from '../../../experiment/grid/cells';
import { type ArmSummary, remedyAlone, summarise } from '../../../experiment/grid/summary';
import { isRemedyAlone } from '../../../experiment/results/arm-name';
import type { Verdict } from '../../../experiment/results/outcome';
import { REMEDIES } from '../../../federation/remedies';
import { sentences } from '../../../text/claim';
import { listed, plural } from '../../../text/format';
import type { Request } from './request';

export interface Answers {
  overBaseline: ArmSummary[];
  /** FedReLa and a remedy together, over the remedy alone. */
  overRemedy: ArmSummary[];
  /** In one line. Empty while there is no result. */
  verdict: string;
  onRivals: string;
  onAlgorithms: string;
}

/** The names of some arms, by their verdict. */
type Sorted = Record<'gain' | 'loss' | 'open' | 'all', string[]>;

function sort(arms: ArmSummary[], nameOf: (arm: ArmSummary) => string): Sorted {
  const having = (...verdicts: Verdict[]) =>
    arms.filter(({ measures }) => verdicts.includes(measures.overall?.verdict ?? 'unclear')).map(nameOf);
  return {
    gain: having('gain'),
    loss: having('loss'),
    open: having('unclear', 'too-few'),
    all: arms.map(nameOf),
  };
}

/** As it stands inside a sentence. */
function remedyName({ remedy }: ArmSummary): string {
  return remedy ? REMEDIES[remedy].title.replace(/^[A-Z](?=[a-z]+\b)/, (first) => first.toLowerCase()) : '';
}

/** "It trails A, beats B, and ties with C.", for those that there are. */
function tell(subject: string, sorted: Sorted, verbs: Record<'gain' | 'loss' | 'open', string>): string {
  const clauses = (['gain', 'loss', 'open'] as const).flatMap((kind) =>
    sorted[kind].length > 0 ? `${verbs[kind]} ${listed(sorted[kind], 12)}` : [],
  );
  return clauses.length > 0 ? `${subject} ${clauses.join('; it ')}.` : '';
}

function helps({ gain, loss, all }: Sorted): string {
  if (all.length === 1)
    return `${gain.length ? 'helps' : loss.length ? 'harms' : 'has no clear effect'} under ${all[0]}`;
  if (gain.length === all.length)
    return `helps under ${all.length === 2 ? 'both' : `all ${all.length}`} algorithms`;
  const harms = loss.length > 0 ? ` and harms under ${loss.length}` : '';
  return `clearly helps under ${gain.length || 'none'} of ${all.length} algorithms${harms}`;
}

function amongRivals(ahead: Sorted, added: Sorted): string | false {
  const stands =
    ahead.gain.length > 0
      ? `Alone it trails ${listed(ahead.gain)}`
      : ahead.loss.length > 0
        ? `Alone it beats ${listed(ahead.loss)}`
        : 'Alone it clearly beats no rival';
  const rivals = plural(added.all.length, 'rival');
  return added.all.length > 0 && `${stands}; it clearly adds to ${added.gain.length || 'none'} of ${rivals}.`;
}

export function answersOf(cells: Cell[], { algorithms, tau }: Pick<Request, 'algorithms' | 'tau'>): Answers {
  const overBaseline = summarise(cells);
  const overRemedy = summarise(cells, { against: remedyAlone });
  const overFedrela = summarise(cells, {
    against: (arm) => (isRemedyAlone(arm) ? { rule: 'fedrela', tau } : undefined),
  });
  const plain = overBaseline.filter(({ rule, remedy }) => rule === 'fedrela' && !remedy);
  const titles = algorithms.map((name) => ALGORITHMS[name].title);
  const ticked = plain.filter(({ row }) => titles.includes(row));
  const byAlgorithm = sort(ticked.length > 0 ? ticked : plain, ({ row }) => row);
  // Between two remedies, one seed gives no interval.
  const [ahead, added] = [overFedrela, overRemedy].map((arms) =>
    sort(
      arms.filter(({ seeds }) => seeds.length > 1),
      remedyName,
    ),
  );

  const areRowsTooFew = plain.every(({ measures }) => measures.overall?.verdict === 'too-few');
  const verdict = areRowsTooFew
    ? 'This data has too few test rows to tell which remedy does better.'
    : sentences(`FedReLa ${helps(byAlgorithm)}.`, amongRivals(ahead, added));
  return {
    overBaseline,
    overRemedy,
    verdict: plain.length > 0 ? verdict : '',
    onRivals: sentences(
      tell('Alone, FedReLa', ahead, { gain: 'trails', loss: 'beats', open: 'cannot be told from' }),
      tell('On top, it', added, { gain: 'improves', loss: 'worsens', open: 'makes no clear change to' }),
    ),
    onAlgorithms: tell('FedReLa', byAlgorithm, {
      gain: 'helps under',
      loss: 'harms under',
      open: 'has no clear effect under',
    }),
  };
}
