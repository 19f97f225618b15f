import { useState } from 'react';
import type { Frame } from '../../../state/frame';
import { Hospitals, strideOf } from '../figures/Hospitals';
import { SceneLegend } from '../figures/SceneLegend';
import { Slide } from '../parts/Slide';
import { tellMotive } from '../words/problem';

export function Motive({ frame }: { frame: Frame }) {
  const [isPooled, setIsPooled] = useState<boolean>();
  const stride = strideOf(frame.population);
  const task = {
    ask: 'Break the rule for a moment, and see what they are missing.',
    noticed:
      isPooled &&
      'No hospital ever gets this view of all the patients. The story uses it only to show you what happens.',
    controls: (
      <button type="button" onClick={() => setIsPooled(!isPooled)}>
        {isPooled ? 'Send them home' : 'Pool the records'}
      </button>
    ),
  };
  return (
    <Slide told={tellMotive(frame)} task={task}>
      <Hospitals frame={frame} isPooled={isPooled} />
      <SceneLegend>
        <li className="story-aside">
          <span>
            The hospitals are an illustration. The data is “<bdi>{frame.population.dataset.title}</bdi>”.
          </span>
        </li>
        {stride > 1 && <li>one sample in {stride} is drawn</li>}
      </SceneLegend>
    </Slide>
  );
}
