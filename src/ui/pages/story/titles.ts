import { FEW_LABELS, ON_PAPER, PREDICTIONS } from '../../../experiment/lessons/exercises';
import { LESSONS } from '../../../experiment/lessons/lessons';
import type { SceneName } from '../../../experiment/lessons/scenes';
import type { Place } from '../../state/story';

const SCENES = { ...LESSONS, ...PREDICTIONS, 'few-labels': FEW_LABELS, 'on-paper': ON_PAPER };

/** For lists. A step's name claims nothing, since its title on the page depends on the run. */
const NAMES: Record<Exclude<Place, SceneName>, string> = {
  lab: 'The Lab',
  motive: 'Why not pool the data?',
  alone: 'One client alone',
  round: 'A round',
  outvoted: 'The rare class',
  flip: 'Re-label by yourself',
  belief: "Q, the model's belief",
  z: 'z, the first heatmap',
  threshold: 'τ and tanh, the second',
  chance: 'The chance, the third',
  why: 'The boundary moves',
  cost: 'Harm, and choosing τ',
  race: 'When to use which',
  contents: 'Where to go next',
  join: 'Try it on your own phone',
};

const isNamed = (place: Place): place is keyof typeof NAMES => place in NAMES;

export const titleOf = (place: Place): string => (isNamed(place) ? NAMES[place] : SCENES[place].title);
