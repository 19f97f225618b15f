/**
 * Prose with a few marks in it. Classes and clients are named by number, so that a user's own names
 * never pass through the parser.
 */
export type Piece =
  | { kind: 'text' | 'strong'; text: string }
  | { kind: 'classes'; labels: number[] }
  | { kind: 'client'; client: number }
  | { kind: 'term'; name: string; text?: string };

export const classTag = (labels: number | readonly number[]) => `{classes:${[labels].flat()}}`;
export const clientTag = (client: number) => `{client:${client}}`;

/** Also reads `{strong:words}`, and `{term:name}` or `{term:name:words}` for an entry of the glossary. */
export function readMarkup(prose: string): Piece[] {
  return prose.split(/\{(.*?)\}/).map((part, at): Piece => {
    if (at % 2 === 0) return { kind: 'text', text: part };
    const [kind, value, text] = part.split(':');
    if (kind === 'classes') return { kind, labels: value.split(',').map(Number) };
    if (kind === 'client') return { kind, client: Number(value) };
    return kind === 'term' ? { kind, name: value, text } : { kind: 'strong', text: value };
  });
}

/** What a step of the story or a lesson says. */
export interface Told {
  title: string;
  /** Two or three sentences, each a paragraph. Those whose condition failed are left out. */
  text: (string | false | undefined)[];
  /** The one sentence of its slide. */
  gist: string;
}

export const tauWords = (tau: number) => `τ = ${Number(tau.toFixed(2))}%`;
