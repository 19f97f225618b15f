import 'katex/dist/katex.min.css';
import katex from 'katex';
import { useLayoutEffect, useRef } from 'react';

/** Built as DOM nodes: a strict content security policy refuses the style attributes of KaTeX's HTML strings. */
export function Tex({ children: source }: { children: string }) {
  const element = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => katex.render(source, element.current as HTMLElement), [source]);
  return <span ref={element} />;
}

/** A formula on a line of its own, and under it the same with the figure's numbers. */
export function Equation({ formula, worked }: { formula: string; worked: string }) {
  return (
    <div className="theory-equation">
      <Tex>{`\\displaystyle ${formula}`}</Tex>
      <p>
        In the figure: <Tex>{worked}</Tex>
      </p>
    </div>
  );
}
