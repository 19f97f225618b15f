import type { ReactNode } from 'react';
import { plural } from '../../../../text/format';
import type { Ground } from '../facts/ground';
import type { ShownContender } from '../parts/use-contender';
import { Scatter } from './Scatter';
import { Scores } from './Scores';

/** One of several pictures that stand side by side. */
export function Card({ title, note, children }: { title: ReactNode; note?: ReactNode; children: ReactNode }) {
  return (
    <figure className="story-card">
      <figcaption>
        <b>{title}</b> <span>{note}</span>
      </figcaption>
      {children}
    </figure>
  );
}

interface ContenderCardProps {
  title: string;
  /** Undefined while it trains. */
  contender?: Pick<ShownContender, 'population' | 'before' | 'after' | 'moves' | 'picture'>;
  ground: Ground;
  isBrief?: boolean;
  showsBest?: boolean;
}

export function ContenderCard({ title, contender, ground, isBrief, showsBest }: ContenderCardProps) {
  return (
    <Card title={title} note={contender ? plural(contender.moves.length, 'false label') : 'training…'}>
      {contender && (
        <>
          <Scatter
            label={`${title}: the changed labels, and the boundary before and after`}
            {...{
              ground,
              showsBest,
              population: contender.population,
              picture: contender.picture,
              moves: contender.moves,
            }}
          />
          <Scores pairing={contender} isBrief={isBrief} />
        </>
      )}
    </Card>
  );
}
