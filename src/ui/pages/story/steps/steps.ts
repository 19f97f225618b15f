import type { ComponentType } from 'react';
import type { Frame } from '../../../state/frame';
import type { StepId } from '../../../state/story-steps';
import { Alone } from './Alone';
import { Cost } from './Cost';
import { Flip } from './Flip';
import { Belief, Chance, Threshold, ZScore } from './Method';
import { Motive } from './Motive';
import { Outvoted } from './Outvoted';
import { Race } from './Race';
import { Round } from './Round';
import { Why } from './Why';

interface Step {
  /** Of the reader's run. Each need includes the one before it. */
  needs: 'any round' | 'the last round' | 'a rare class' | 'FedReLa';
  Content: ComponentType<{ frame: Frame }>;
}

export const STEPS: Record<StepId, Step> = {
  motive: { needs: 'any round', Content: Motive },
  alone: { needs: 'the last round', Content: Alone },
  round: { needs: 'any round', Content: Round },
  outvoted: { needs: 'a rare class', Content: Outvoted },
  flip: { needs: 'FedReLa', Content: Flip },
  belief: { needs: 'FedReLa', Content: Belief },
  z: { needs: 'FedReLa', Content: ZScore },
  threshold: { needs: 'FedReLa', Content: Threshold },
  chance: { needs: 'FedReLa', Content: Chance },
  why: { needs: 'FedReLa', Content: Why },
  cost: { needs: 'any round', Content: Cost },
  race: { needs: 'FedReLa', Content: Race },
};
