/** Forbidden moves. A veto acts after the draws, so a sample keeps its true label and no other draw changes. */
import { randomTable } from '../math/random';
import { kindOfMove, type Move, type MoveKind } from './moves';

export const MOST_VETOES = 10_000;

export type Veto =
  | { by: 'kind'; kind: MoveKind }
  | { by: 'move'; from: number; to: number }
  | { by: 'client'; client: number }
  | { by: 'sample'; sample: number }
  /** The control: every move whose lot is below `share`. */
  | { by: 'random'; share: number };

const KIND_WORDS: Record<MoveKind, string> = {
  toRare: 'to-rare',
  betweenCommon: 'between-common',
  fromRare: 'from-rare',
};

/** Completes "It must be …". */
export const SELECTOR_FORMS =
  'a list of selectors such as kind:between-common, kind:from-rare, kind:to-rare, move:5-7, client:3, sample:568 or random:0.1';

export function writeVeto(veto: Veto): string {
  switch (veto.by) {
    case 'kind':
      return `kind:${KIND_WORDS[veto.kind]}`;
    case 'move':
      return `move:${veto.from}-${veto.to}`;
    case 'client':
      return `client:${veto.client}`;
    case 'sample':
      return `sample:${veto.sample}`;
    case 'random':
      return `random:${veto.share}`;
  }
}

/** Undefined if it is no selector. */
export function readVeto(selector: string): Veto | undefined {
  const kind = (Object.keys(KIND_WORDS) as MoveKind[]).find((key) => selector === `kind:${KIND_WORDS[key]}`);
  if (kind) return { by: 'kind', kind };
  const move = /^move:(\d{1,9})-(\d{1,9})$/.exec(selector);
  if (move) return { by: 'move', from: Number(move[1]), to: Number(move[2]) };
  const one = /^(client|sample):(\d{1,9})$/.exec(selector);
  if (one?.[1] === 'client') return { by: 'client', client: Number(one[2]) };
  if (one) return { by: 'sample', sample: Number(one[2]) };
  const share = Number(/^random:(\d(?:\.\d{1,24})?(?:e-\d\d?)?)$/.exec(selector)?.[1]);
  return share <= 1 ? { by: 'random', share } : undefined;
}

export function readVetoes(selectors: readonly string[] = []): Veto[] {
  return selectors.flatMap((selector) => readVeto(selector) ?? []);
}

/** Each sample's uniform number for `random:`, apart from its draws. */
export function vetoLots(seed: number): (sample: number) => number {
  const table = randomTable(seed, 'veto');
  return (sample) => table(sample, 0);
}

/** @param rare The whole federation's rare classes, which no client could know by itself. */
export function vetoTest(
  selectors: readonly string[] | undefined,
  rare: readonly number[],
  seed: number,
): (move: Omit<Move, 'row'>) => boolean {
  if (!selectors?.length) return () => false;
  const vetoes = readVetoes(selectors);
  const named = new Set(vetoes.map(writeVeto));
  const share = Math.max(0, ...vetoes.flatMap((veto) => (veto.by === 'random' ? veto.share : [])));
  const [isRare, lotOf] = [new Set(rare), vetoLots(seed)];
  return (move) =>
    lotOf(move.sample) < share ||
    named.has(writeVeto({ by: 'kind', kind: kindOfMove(move, isRare) })) ||
    (['move', 'client', 'sample'] as const).some((by) => named.has(writeVeto({ by, ...move })));
}
