/** The speaker ticks and orders the slides. The list lives in the link's `view.talk`, and nowhere else. */
import './talk.css';
import { flushSync } from 'react-dom';
import { isLesson, lessonNamed } from '../../../experiment/lessons/scenes';
import { startPresenting } from '../../features/stage/present';
import { Dialog } from '../../kit/Dialog';
import { setView } from '../../state/actions';
import { useStore } from '../../state/store';
import { goTo, type Place, showTalkPlan, TALK_PLACES, talkOf } from '../../state/story';
import { isStep, nameOfStep } from '../../state/story-steps';
import { titleOf } from './titles';

const READY_TALKS: Record<string, readonly Place[]> = {
  'Two minutes': ['outvoted', 'why', 'race'],
  'Ten minutes': ['motive', 'round', 'outvoted', 'flip', 'z', 'threshold', 'chance', 'why', 'cost', 'race'],
  All: TALK_PLACES,
};

const isSame = (a: readonly Place[], b: readonly Place[]) => a.join() === b.join();
const setTalk = (talk: readonly Place[]) => setView({ talk: isSame(talk, TALK_PLACES) ? undefined : talk });

function kindOf(place: Place): string {
  if (isStep(place)) return `Step ${nameOfStep(place)}`;
  return isLesson(place) ? 'Lesson' : lessonNamed(place) ? 'Exercise' : '';
}

/** A row that moves in the document would lose the focus. */
function keepingFocus(control: HTMLElement, talk: Place[]): void {
  flushSync(() => setTalk(talk));
  control.focus();
}

function Row({ place, talk }: { place: Place; talk: Place[] }) {
  const at = talk.indexOf(place);
  const others = talk.filter((other) => other !== place);
  const mover = (by: number, way: string, arrow: string) => {
    const canMove = talk[at + by] !== undefined;
    return (
      <button
        type="button"
        aria-label={`Move ${way}: ${titleOf(place)}`}
        aria-disabled={!canMove}
        onClick={(event) => canMove && keepingFocus(event.currentTarget, others.toSpliced(at + by, 0, place))}
      >
        {arrow}
      </button>
    );
  };
  return (
    <li>
      <label>
        <input
          type="checkbox"
          checked={at >= 0}
          // A talk keeps at least one slide.
          disabled={others.length === 0}
          onChange={(event) => keepingFocus(event.currentTarget, at < 0 ? [...talk, place] : others)}
        />
        <span>
          {titleOf(place)} <small>{kindOf(place)}</small>
        </span>
      </label>
      {at >= 0 && mover(-1, 'earlier', '↑')}
      {at >= 0 && mover(1, 'later', '↓')}
    </li>
  );
}

export default function TalkPlan() {
  const talk = talkOf(useStore(({ view }) => view)).slice(0, -1);
  const start = () => {
    flushSync(() => showTalkPlan(false));
    startPresenting();
    goTo(talk[0]);
  };
  return (
    <Dialog title="Plan a talk" onClose={() => showTalkPlan(false)}>
      <div className="talk-plan">
        <p>
          Tick the slides and put them in order. The link in the address bar holds your list, and a QR code of
          your experiment ends it.
        </p>
        <div className="talk-choices">
          {Object.entries(READY_TALKS).map(([name, ready]) => (
            <button
              key={name}
              type="button"
              aria-pressed={isSame(talk, ready)}
              onClick={() => setTalk(ready)}
            >
              {name}
            </button>
          ))}
          <button type="button" className="primary" onClick={start}>
            Start the talk
          </button>
        </div>
        <ol aria-label="Slides">
          {[...new Set([...talk, ...TALK_PLACES])].map((place) => (
            <Row key={place} {...{ place, talk }} />
          ))}
        </ol>
      </div>
    </Dialog>
  );
}
