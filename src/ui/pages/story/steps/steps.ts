import type { ComponentType } from 'react';
import type { Frame } from '../../../state/frame';
import { Alone } from './Alone';
import { Cost, Why } from './Effect';
import { Flip } from './Flip';
import { Belief, Threshold, Weight, ZScore } from './Method';
import { Motive } from './Motive';
import { Onward } from './Onward';
import { Outvoted } from './Outvoted';
import { Round } from './Round';

interface Step {
  /** For the list of steps. It claims nothing; the title on the page depends on the run. */
  name: string;
  /** Each need includes the one before it. */
  needs: 'any round' | 'the last round' | 'a rare class' | 'FedReLa';
  Content: ComponentType<{ frame: Frame }>;
}

/** Links name a step by its place here, from 1, as does state/story.ts. */
export const STEPS: Step[] = [
  { name: 'The motive', needs: 'any round', Content: Motive },
  { name: 'One client alone', needs: 'the last round', Content: Alone },
  { name: 'A round', needs: 'any round', Content: Round },
  { name: 'The rare class', needs: 'a rare class', Content: Outvoted },
  { name: 'Flip labels yourself', needs: 'FedReLa', Content: Flip },
  { name: "Q, the model's belief", needs: 'FedReLa', Content: Belief },
  { name: 'z, how unusual it is', needs: 'FedReLa', Content: ZScore },
  { name: 'τ and tanh', needs: 'FedReLa', Content: Threshold },
  { name: 'ϖ and the draw', needs: 'FedReLa', Content: Weight },
  { name: 'Why it works', needs: 'FedReLa', Content: Why },
  { name: 'What it costs', needs: 'FedReLa', Content: Cost },
  { name: 'Where to go next', needs: 'the last round', Content: Onward },
];
