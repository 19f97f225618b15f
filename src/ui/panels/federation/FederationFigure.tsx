import type { ReactNode } from 'react';
import type { Phase } from '../../state/store';
import { usePhase } from './use-round';
import { Wiring } from './Wiring';
import { FederationLegend, PhaseCaption } from './words';

interface FederationFigureProps {
  /** Holds one phase of the last round as a still. A slow round plays over it. */
  phase?: Phase;
  /** Whether a line above says what each phase does. */
  caption?: boolean;
  /** Buttons beside that line. */
  children?: ReactNode;
}

/** The federation with its legend and no title. It fills a flex column. */
export function FederationFigure({ phase: held, caption = true, children }: FederationFigureProps) {
  const phase = usePhase() ?? held;
  return (
    <div className="federation-figure">
      {caption && (
        <div className="federation-top" data-no-picture>
          <p className="federation-caption" aria-live="polite">
            {phase ? (
              <PhaseCaption phase={phase} />
            ) : (
              'Each client keeps its own samples. They share only a model, through the server.'
            )}
          </p>
          {children}
        </div>
      )}
      <Wiring held={held} />
      <FederationLegend />
    </div>
  );
}
