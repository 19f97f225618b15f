import type { ReactNode } from 'react';
import { plural } from '../../../../text/format';
import type { Ground } from '../facts/ground';
import { PopulationShown } from '../parts/population';
import type { ShownContender } from '../parts/use-contender';
import { Scores, type ScoresProps } from './Bars';
import { Scatter } from './Scatter';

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

interface CaseCardProps extends Omit<ScoresProps, 'pairing'> {
  title: string;
  /** Undefined until it is trained. */
  contender?: ShownContender;
  ground: Ground;
}

/** One retraining: its new labels, where the boundary went, and what that scores. */
export function CaseCard({ title, contender, ground, ...scores }: CaseCardProps) {
  return (
    <Card title={title} note={contender ? plural(contender.moves.length, 'new label') : 'no result yet'}>
      {contender && (
        <PopulationShown value={contender.population}>
          <Scatter
            label={`${title}: the new labels, and the boundary`}
            ground={ground}
            picture={scores.hidesResult ? undefined : contender.picture}
            moves={contender.moves}
          />
          <Scores pairing={contender} {...scores} />
        </PopulationShown>
      )}
    </Card>
  );
}
