import './figure.css';
import type { ReactNode } from 'react';
import { accuraciesAt, type Pair } from '../../../relabel/theory/gaussians';
import {
  bayesBoundary,
  globalPrior,
  PRIOR_RANGE,
  pooledBoundary,
  type World,
  withGlobalPrior,
} from '../../../relabel/theory/lemmas';
import { fixed, formatCount, gainOf, percent, points } from '../../../text/format';
import { BlockKey, Legend, LineKey } from '../../kit/Legend';
import { setView } from '../../state/actions';
import { AveragedPlot, ClientPlot, PooledPlot } from './boundaries';
import { Controls } from './Controls';
import { Dial } from './Dial';
import { Axis, CLASS_COLOURS } from './Plot';
import { GAP_RANGE, PRIOR_KEYS, SIZE_KEYS, SIZE_RANGE, setPriors } from './world';

function PriorDial(dial: { name: string; value: number; onChange(prior: number): void }) {
  const text = percent(100 * dial.value, 1);
  return <Dial {...dial} label="share of j" text={text} range={PRIOR_RANGE} scale="logOdds" digits={5} />;
}

function RowTitle({ children, note }: { children: ReactNode; note: string }) {
  return (
    <p className="theory-row-title">
      <b>{children}</b> <small>{note}</small>
    </p>
  );
}

function Accuracies({ before, after }: { before: Pair; after: Pair }) {
  const measures: [string, (accuracy: Pair) => number][] = [
    ['Rare j', ({ minority }) => minority],
    ['Common ℓ', ({ majority }) => majority],
    ['Overall', ({ minority, majority }) => (minority + majority) / 2],
  ];
  return (
    <dl className="theory-accuracies">
      {measures.map(([name, measure]) => {
        const gain = gainOf(measure(before), measure(after));
        return (
          <div key={name}>
            <dt>{name}</dt>
            <dd>
              {percent(measure(before))} → <b>{percent(measure(after))}</b>{' '}
              <small className={gain ? (gain > 0 ? 'gain' : 'loss') : ''}>{points(gain)}</small>
            </dd>
          </div>
        );
      })}
    </dl>
  );
}

function PooledRow({ world }: { world: World }) {
  const { gap, clients } = world;
  const prior = globalPrior(clients);
  const [before, after] = [bayesBoundary(gap, prior), pooledBoundary(world)];
  return (
    <div className="theory-row pooled">
      <div>
        <RowTitle note="Lemmas 1 and 3">All data, pooled</RowTitle>
        <PriorDial
          name="Global share of j"
          value={prior}
          onChange={(target) => setPriors(withGlobalPrior(clients, target))}
        />
        <Dial
          label="distance d"
          name="Distance d between the classes"
          value={gap}
          text={fixed(gap, 1)}
          range={GAP_RANGE}
          notches={25}
          digits={1}
          onChange={(value) => setView({ gap: value })}
        />
        <Accuracies before={accuraciesAt(gap, before)} after={accuraciesAt(gap, after)} />
      </div>
      <PooledPlot world={world} />
    </div>
  );
}

function ClientRow({ world, number }: { world: World; number: number }) {
  const { prior, size } = world.clients[number - 1];
  const way = prior === 0.5 ? 'balanced' : prior < 0.5 ? 'ℓ → j' : 'j → ℓ';
  return (
    <div className="theory-row">
      <div>
        <RowTitle note={`Lemma 2, ${way}`}>Client {number}</RowTitle>
        <PriorDial
          name={`Client ${number}: share of j`}
          value={prior}
          onChange={(value) => setView({ [PRIOR_KEYS[number - 1]]: value })}
        />
        <Dial
          label="samples"
          name={`Client ${number}: samples`}
          value={size}
          text={formatCount(size)}
          range={SIZE_RANGE}
          scale="log"
          notches={50}
          digits={0}
          onChange={(value) => setView({ [SIZE_KEYS[number - 1]]: value })}
        />
      </div>
      <ClientPlot {...{ world, number }} />
    </div>
  );
}

export function Figure({ world }: { world: World }) {
  return (
    <figure className="theory-figure">
      <Controls world={world} />
      <PooledRow world={world} />
      {[...world.clients.keys()].map((at) => (
        <ClientRow key={at} world={world} number={at + 1} />
      ))}
      <div className="theory-row averaged">
        <RowTitle note="not a lemma">Posteriors averaged</RowTitle>
        <AveragedPlot world={world} />
      </div>
      <div className="theory-row axis">
        <Axis />
      </div>
      <figcaption>
        <Legend>
          <li>Density of each label (√ scale):</li>
          <BlockKey colour={CLASS_COLOURS.majority}>common ℓ</BlockKey>
          <BlockKey colour={CLASS_COLOURS.minority}>rare j</BlockKey>
          <LineKey dash="5 3">before</LineKey>
          <LineKey>after re-labelling</LineKey>
          <LineKey dash="2 3" colour="var(--muted)">
            best line if none were rare
          </LineKey>
        </Legend>
      </figcaption>
    </figure>
  );
}
