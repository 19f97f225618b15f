/** The text beside the figure. Its numbers are the figure's. */
import type { ReactNode } from 'react';
import { argmax } from '../../../math/arrays';
import { accuraciesAt } from '../../../relabel/theory/gaussians';
import {
  bayesBoundary,
  globalPrior,
  localBoundary,
  pooledBoundary,
  relabelledOdds,
  type World,
} from '../../../relabel/theory/lemmas';
import { percent } from '../../../text/format';
import { AveragedPlot, ClientPlot, PooledPlot } from './boundaries';
import { RhoDial } from './Controls';
import { Equation, Tex } from './Tex';
import { openCase } from './world';

const tex = String.raw;
const RATIO = tex`\frac{P_j(x)}{P_\ell(x)}`;

/** A boundary, and the ratio of the densities on it. */
function solved(odds: number, gap: number, boundary: number): string {
  const ratio = odds >= 100 ? odds.toFixed(0) : odds.toPrecision(3);
  return tex`x = \ln(${ratio}) \,/\, ${Number(gap.toFixed(2))} = ${Number(boundary.toFixed(2)).toFixed(2)}`;
}

function Section({ label, title, children }: { label: string; title: string; children: ReactNode }) {
  return (
    <section>
      <h3>
        <small className="theory-label">{label}</small> {title}
      </h3>
      {children}
    </section>
  );
}

/** Shown only where the whole figure is too far above the text to be seen with it. */
function Inset({ world, title, children }: { world: World; title: string; children: ReactNode }) {
  return (
    <figure className="theory-inset">
      <figcaption>{title}: dashed before re-labelling, solid after</figcaption>
      {children}
      <RhoDial world={world} />
    </figure>
  );
}

function verdict(before: number, after: number): string {
  if (Math.abs(after - before) < 0.005) return 'Here the boundary stays where it was.';
  if (Math.abs(after) < Math.abs(before))
    return after * before < 0
      ? 'Here the boundary passes 0, the best line if none were rare, but ends nearer to it than it began.'
      : 'Here the boundary moves toward 0, the best line if none were rare.';
  return after * before < 0
    ? 'Here the boundary overshoots, and ends further from 0 than it began.'
    : 'Here the boundary moves away from 0: re-labelling does harm.';
}

export function Argument({ world }: { world: World }) {
  const { gap, clients } = world;
  const prior = globalPrior(clients);
  const [before, after] = [bayesBoundary(gap, prior), pooledBoundary(world)];
  const local = localBoundary(world, clients[0]);
  const richest = 1 + argmax(clients.map((client) => client.prior));
  const found = (boundary: number) => percent(accuraciesAt(gap, boundary).minority);
  return (
    <div className="theory-text">
      <Section label="Lemma 1" title="The rare class loses ground">
        <p>
          The classifier that errs least puts its boundary where the curves cross: where the ratio of the
          classes' densities makes up for that of their priors <Tex>\pi</Tex>.
        </p>
        <Equation
          formula={tex`${RATIO} = \frac{\pi_\ell}{\pi_j}`}
          worked={solved((1 - prior) / prior, gap, before)}
        />
        <p>
          For unit Gaussians <Tex>d</Tex> apart, the left side is <Tex>{'e^{dx}'}</Tex>. A boundary at 0 would
          get {found(0)} of <Tex>j</Tex> right; this one gets {found(before)}.
        </p>
        <Inset world={world} title="All data, pooled">
          <PooledPlot world={world} />
        </Inset>
      </Section>
      <Section label="Lemma 2" title="New labels move a client's boundary">
        <p>
          Client <Tex>k</Tex> gives each sample of its larger class the other label, with chance{' '}
          <Tex>\rho</Tex>. One curve loses what the other gains, hence the 2.
        </p>
        <Equation
          formula={tex`${RATIO} = \frac{1 - 2\rho^{(k)}_{\ell\to j}(x)}{1 - 2\rho^{(k)}_{j\to\ell}(x)} \cdot \frac{\pi^{(k)}_\ell}{\pi^{(k)}_j}`}
          worked={tex`\text{for } k = 1,\ ${solved(relabelledOdds({ ...world, clients: [clients[0]] }, local), gap, local)}`}
        />
        <p>
          It holds while <Tex>\rho</Tex> is below ½ on the boundary. Beyond that, most labels there would be
          false.
        </p>
        <Inset world={world} title="Client 1">
          <ClientPlot world={world} number={1} />
        </Inset>
      </Section>
      <Section label="Lemma 3" title="The local moves add up">
        <p>
          Pool the re-labelled data, each client with its share <Tex>w_k</Tex> of the samples. No client needs
          to know the global priors.
        </p>
        <Equation
          formula={tex`${RATIO} = \frac{\sum_k w_k\, \pi^{(k)}_\ell \,[1 - 2\rho^{(k)}_{\ell\to j}(x)]}{\sum_k w_k\, \pi^{(k)}_j \,[1 - 2\rho^{(k)}_{j\to\ell}(x)]}`}
          worked={solved(relabelledOdds(world, after), gap, after)}
        />
        <p>
          The lemma has only moves <Tex>{tex`\ell\to j`}</Tex>, which lower the right side; the bracket below
          the line is Remark 1's. {verdict(before, after)}
        </p>
        <Inset world={world} title="All data, pooled">
          <PooledPlot world={world} />
        </Inset>
      </Section>
      <Section label="Remark 1" title="A client can push the wrong way">
        <p>
          A client sees only its own counts. One that holds mostly <Tex>j</Tex> turns <Tex>j</Tex> into{' '}
          <Tex>\ell</Tex>. Such a client is small, so the others tend to outweigh it. But the more of all{' '}
          <Tex>j</Tex> it holds, the more of their work it undoes.
        </p>
        <button type="button" onClick={() => openCase('remark-1')}>
          Show Remark 1
        </button>
        <Inset world={world} title={`Client ${richest}`}>
          <ClientPlot world={world} number={richest} />
        </Inset>
      </Section>
      <Section label="Example 1" title="Averaging is not pooling">
        <p>
          Give a small client all of <Tex>j</Tex> but one sample, and a large one all of <Tex>\ell</Tex> but
          one. The pooled data is the same however it is split. But the average of the posteriors,{' '}
          <Tex>{tex`\sum_k w_k\, \eta^{(k)}_j(x)`}</Tex>, follows the large client deep into the rare class.
        </p>
        <button type="button" onClick={() => openCase('example-1')}>
          Show Example 1
        </button>
        <Inset world={world} title="Pooled, and below it averaged">
          <PooledPlot world={world} />
          <AveragedPlot world={world} />
        </Inset>
      </Section>
      <Section label="From here to FedReLa" title="Change only the labels that matter">
        <p>
          Only <Tex>\rho</Tex> on the boundary counts, so a constant one spoils many labels for nothing.
          Making it follow the posterior, <Tex>{tex`\rho\,\eta^{(k)}_j(x)`}</Tex>, spares the distant samples.
          But even at <Tex>\rho = 1</Tex> a client's odds then fall only by a factor of{' '}
          <Tex>{tex`1 + \sqrt 2`}</Tex>. So FedReLa rescales the posteriors, by z-scores and tanh.
        </p>
        <button type="button" onClick={() => openCase('typical', { shape: 'posterior', rho: 1 })}>
          Let ρ follow the posterior
        </button>
        <Inset world={world} title="Client 1">
          <ClientPlot world={world} number={1} />
        </Inset>
      </Section>
      <p className="theory-caveat">
        These are Bayes boundaries, computed from the formulas: nothing on this page is trained. The Lab's
        network averages weights, not data or posteriors, and only approximates them. The paper prints Remark
        1's pooled formula with its indicators outside the brackets; here they are inside, as in its Eq. 2, so
        that it reduces to Lemma 3.
      </p>
    </div>
  );
}
