import { Fragment, use } from 'react';
import { type Piece, readMarkup } from '../../../../text/markup';
import { distinctNames } from '../../../kit/distinct-names';
import type { TermName } from '../../../kit/glossary';
import { Named } from '../../../kit/Named';
import { Term } from '../../../kit/Term';
import { PopulationShown } from './population';

const SCORE = /((?<![\d.]|τ.=.)\d+\.\d%)/;

/** Keeps "t = 1.47" and "round 30" on one line. */
const unbroken = (text: string) => text.replace(/ (?=[=×≈]|− )|(?<=[=×≈−]|round) /g, '\u00a0');

function Words({ text }: { text: string }) {
  return [...unbroken(text).split(SCORE).entries()].map(([at, part]) =>
    at % 2 ? <b key={at}>{part}</b> : part,
  );
}

/** Sets the marks of text/markup: classes in their colours, and terms that explain themselves. */
export function Prose({ children }: { children: string }) {
  const population = use(PopulationShown);
  const set = (piece: Piece, capital: boolean) => {
    switch (piece.kind) {
      case 'classes':
        return (
          <span className={piece.labels.length === 1 ? 'story-unbroken' : undefined}>
            {population && (
              <Named label={piece.labels} names={population.dataset.classes} capital={capital} />
            )}
          </span>
        );
      case 'client':
        return (
          <>
            {capital ? 'Client' : 'client'}&nbsp;
            <bdi>{distinctNames(population?.clientNames ?? [], 16)[piece.client]}</bdi>
          </>
        );
      case 'term':
        return <Term of={piece.name as TermName}>{piece.text}</Term>;
      case 'strong':
        return <b>{piece.text}</b>;
      default:
        return <Words text={piece.text} />;
    }
  };
  const pieces = readMarkup(children);
  const startsSentence = (at: number) => {
    const before = pieces[at - 1];
    return before?.kind === 'text' && (before.text.endsWith('. ') || (at === 1 && before.text === ''));
  };
  return [...pieces.entries()].map(([at, piece]) => (
    <Fragment key={at}>{set(piece, startsSentence(at))}</Fragment>
  ));
}
