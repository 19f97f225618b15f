import './term.css';
import { type ReactNode, Suspense, useEffect, useId, useRef, useState } from 'react';
import type { TermName } from './glossary';
import { lazy } from './lazy';

const TermCard = lazy(() => import('./TermCard'));

/** The others are written as they are named. */
const SYMBOLS: Partial<Record<TermName, string>> = { tau: 'τ', varpi: 'ϖ', rho: 'ρ', alpha: 'α' };

/** Time for the pointer to cross from the term to its card. */
const LINGER_MS = 150;

/** A symbol or a word that explains itself on hover, focus or tap. Not for use inside a button or a label. */
export function Term({ of, children }: { of: TermName; children?: ReactNode }) {
  const id = useId();
  const [anchor, setAnchor] = useState<HTMLElement>();
  const leaving = useRef<ReturnType<typeof setTimeout>>(undefined);
  const stay = () => clearTimeout(leaving.current);
  const show = ({ currentTarget }: { currentTarget: HTMLElement }) => {
    stay();
    setAnchor(currentTarget);
  };
  const hide = () => setAnchor(undefined);
  const leave = ({ pointerType }: { pointerType: string }) => {
    if (pointerType !== 'touch') leaving.current = setTimeout(hide, LINGER_MS);
  };
  useEffect(() => () => clearTimeout(leaving.current), []);
  return (
    <>
      <button
        type="button"
        className="term"
        aria-describedby={anchor && id}
        onPointerEnter={(event) => event.pointerType !== 'touch' && show(event)}
        onPointerLeave={leave}
        onFocus={show}
        onClick={show}
        onBlur={hide}
      >
        {children ?? SYMBOLS[of] ?? of}
      </button>
      {anchor && (
        <Suspense>
          <TermCard {...{ id, of, anchor }} onPointerEnter={stay} onPointerLeave={leave} onClose={hide} />
        </Suspense>
      )}
    </>
  );
}
