import type { ReactNode } from 'react';
import { plural } from '../../../../text/format';
import type { Ground } from '../facts/ground';
import type { ShownTrial } from '../parts/use-trial';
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

interface TrialCardProps {
  title: string;
  /** Undefined while it trains. */
  trial?: Pick<ShownTrial, 'population' | 'before' | 'after' | 'moves' | 'picture'>;
  ground: Ground;
  isBrief?: boolean;
  showsBest?: boolean;
}

export function TrialCard({ title, trial, ground, isBrief, showsBest }: TrialCardProps) {
  return (
    <Card title={title} note={trial ? plural(trial.moves.length, 'false label') : 'training…'}>
      {trial && (
        <>
          <Scatter
            label={`${title}: the changed labels, and the boundary before and after`}
            {...{
              ground,
              showsBest,
              population: trial.population,
              picture: trial.picture,
              moves: trial.moves,
            }}
          />
          <Scores pairing={trial} isBrief={isBrief} />
        </>
      )}
    </Card>
  );
}
