import { type PointerEventHandler, useEffect, useLayoutEffect, useRef } from 'react';
import { createPortal } from 'react-dom';
import { GLOSSARY, type TermName } from './glossary';
import { placeBeside } from './place';

interface TermCardProps {
  id: string;
  of: TermName;
  anchor: HTMLElement;
  onPointerEnter: PointerEventHandler;
  onPointerLeave: PointerEventHandler;
  onClose(): void;
}

export default function TermCard({ of, anchor, onClose, ...card }: TermCardProps) {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => placeBeside(element.current as HTMLElement, anchor));
  useEffect(() => {
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    const onKey = (event: KeyboardEvent) => {
      if (event.key !== 'Escape') return;
      // This Escape is spent: what lies under the card stays open.
      event.preventDefault();
      event.stopPropagation();
      onClose();
    };
    addEventListener('keydown', onKey, options);
    // Safari gives a tapped button no focus, so there is no blur to wait for.
    addEventListener('pointerdown', ({ target }) => anchor.contains(target as Node) || onClose(), options);
    addEventListener('scroll', () => element.current && placeBeside(element.current, anchor), options);
    return () => listening.abort();
  }, [anchor, onClose]);

  const { title, meaning, formula } = GLOSSARY[of];
  return createPortal(
    <div ref={element} className="term-card floating" role="tooltip" {...card}>
      <p>
        <b>{title}.</b> {meaning}
      </p>
      {formula && <p className="term-formula">{withSubscripts(formula)}</p>}
    </div>,
    anchor.closest('dialog, [popover]') ?? document.body,
  );
}

/** `Q_ij` as Q with the subscript ij. */
function withSubscripts(formula: string) {
  return [...formula.split(/_(\w+)/).entries()].map(([at, part]) =>
    at % 2 ? <sub key={at}>{part}</sub> : part,
  );
}
