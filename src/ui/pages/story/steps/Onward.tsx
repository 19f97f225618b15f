import { LESSONS } from '../../../../experiment/lessons/lessons';
import { LESSON_NAMES } from '../../../../experiment/lessons/scenes';
import { showOpenDialog } from '../../../features/files/opening';
import { FederationFigure } from '../../../panels/federation/FederationFigure';
import { chooseData, setView } from '../../../state/actions';
import type { Frame } from '../../../state/frame';
import { goTo } from '../../../state/story';
import { PlaceLink } from '../parts/PlaceLink';
import { Slide } from '../parts/Slide';
import { tellEnd } from '../words/effect';

export function Onward({ frame }: { frame: Frame }) {
  const controls = (
    <>
      <button
        type="button"
        onClick={() => {
          goTo(undefined);
          chooseData('fashion-mnist');
        }}
      >
        Real images
      </button>
      <button type="button" onClick={() => setView({ page: 'theory' })}>
        The theory
      </button>
      <button type="button" onClick={showOpenDialog}>
        Your own data
      </button>
    </>
  );
  return (
    <Slide told={tellEnd(frame)} task={{ ask: 'Choose a lesson, or take the method further.', controls }}>
      <div className="story-federation">
        <FederationFigure phase="relabel" caption={false} />
      </div>
      <ul className="story-lessons" aria-label="Lessons">
        {LESSON_NAMES.map((name) => (
          <li key={name}>
            <PlaceLink to={name}>
              <b>{LESSONS[name].title}</b> <span>{LESSONS[name].question}</span>
            </PlaceLink>
          </li>
        ))}
      </ul>
    </Slide>
  );
}
