import './theory.css';
import { Argument } from './Argument';
import { Figure } from './Figure';
import { Tex } from './Tex';
import { useWorld } from './world';

export default function TheoryPage() {
  const world = useWorld();
  return (
    <article className="theory">
      <div className="theory-intro">
        <h2>Why false labels can help</h2>
        <p>
          Take one feature <Tex>x</Tex>, a common class <Tex>\ell</Tex> and a rare class <Tex>j</Tex>, shared
          out among a few clients. Drag <Tex>\rho</Tex>, the chance that a label changes, and watch each
          boundary move from dashed to solid.
        </p>
      </div>
      <Figure world={world} />
      <Argument world={world} />
    </article>
  );
}
