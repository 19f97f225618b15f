/** What comes after the steps: a reader gets the list of everything, and an audience a QR code. */
import { EXERCISE_NAMES, LESSON_NAMES } from '../../../experiment/lessons/scenes';
import { showOpenDialog } from '../../features/files/opening';
import { QrCode } from '../../features/share/QrCode';
import { caveats, forSharing, LONGEST_IN_QR } from '../../features/share/shared-link';
import { chooseData, setView } from '../../state/actions';
import { currentLink } from '../../state/address';
import { useStore } from '../../state/store';
import { goTo, type Place, showTalkPlan } from '../../state/story';
import { STEP_IDS } from '../../state/story-steps';
import { DEFAULT_VIEW } from '../../state/view';
import { PlaceLink } from './parts/PlaceLink';
import { Slide } from './parts/Slide';
import { titleOf } from './titles';

const LISTS: [title: string, places: readonly Place[]][] = [
  ['Lessons', LESSON_NAMES],
  ['Exercises', EXERCISE_NAMES],
  ['The story', STEP_IDS],
];

function openImages(): void {
  goTo('lab');
  chooseData('fashion-mnist');
}

const WAYS_ON: Record<string, () => void> = {
  'The Lab': () => goTo('lab'),
  'Real images': openImages,
  'Your own data': showOpenDialog,
  'The theory': () => setView({ page: 'theory' }),
  'Plan a talk': () => showTalkPlan(true),
};

export function Contents() {
  return (
    <>
      <h2 className="story-title">{titleOf('contents')}</h2>
      <div className="story-text">
        <p>
          The story was one run on one set of data. Each lesson changes the scene to make one point, and each
          exercise asks you to predict before you see.
        </p>
        <div className="story-controls">
          {Object.entries(WAYS_ON).map(([name, go]) => (
            <button key={name} type="button" onClick={go}>
              {name}
            </button>
          ))}
        </div>
      </div>
      <div className="story-contents">
        {LISTS.map(([title, places]) => (
          <section key={title}>
            <h3>{title}</h3>
            <ol>
              {places.map((place) => (
                <li key={place}>
                  <PlaceLink to={place}>{titleOf(place)}</PlaceLink>
                </li>
              ))}
            </ol>
          </section>
        ))}
      </div>
    </>
  );
}

export function Join() {
  const choices = useStore((state) => state.choices);
  const experiment = useStore((state) => state.experiment);
  const engine = useStore((state) => state.engine.name);
  const link = currentLink(forSharing({ choices, view: DEFAULT_VIEW }, engine, []));
  const text = 'The code opens this very experiment, and your phone trains it by itself.';
  return (
    <Slide told={{ title: titleOf('join'), text: [text], gist: text }}>
      <div className="story-row story-join">
        {link.length <= LONGEST_IN_QR && <QrCode text={link} />}
        <div>
          <a href={link}>{link.split('#')[0]}</a>
          {caveats(link, experiment, engine).map((caveat) => (
            <p key={caveat} role="note">
              {caveat}
            </p>
          ))}
        </div>
      </div>
    </Slide>
  );
}
