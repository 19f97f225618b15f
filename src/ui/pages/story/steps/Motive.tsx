import type { Frame } from '../../../state/frame';
import { remember, useDoings } from '../../../state/story';
import { Hospitals, strideOf } from '../figures/Hospitals';
import { SceneLegend } from '../figures/legends';
import { Slide } from '../parts/Slide';
import { tellMotive } from '../words/problem';

export function Motive({ frame }: { frame: Frame }) {
  const { isPooled } = useDoings();
  const stride = strideOf(frame.population);
  const task = {
    ask: 'Break the rule for a moment, and see what they are missing.',
    noticed: isPooled && 'No hospital ever gets this view. The story uses it only to show you what happens.',
    controls: (
      <button type="button" onClick={() => remember({ isPooled: !isPooled })}>
        {isPooled ? 'Undo the pooling' : 'Pool the records'}
      </button>
    ),
  };
  return (
    <Slide told={tellMotive(frame)} task={task}>
      <Hospitals frame={frame} isPooled={isPooled} />
      <SceneLegend>
        <li className="story-aside">
          <span>
            The hospitals are imagined. The data is “<bdi>{frame.population.dataset.title}</bdi>”.
          </span>
        </li>
        {stride > 1 && <li>one sample in {stride} is drawn</li>}
      </SceneLegend>
    </Slide>
  );
}
