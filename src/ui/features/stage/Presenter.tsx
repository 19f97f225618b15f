import './presenter.css';
import { useEffect } from 'react';
import { flushSync } from 'react-dom';
import { Dialog } from '../../kit/Dialog';
import { getState, useStore } from '../../state/store';
import { goTo, showTalkPlan, talkOf } from '../../state/story';
import { onPresenterKey, SHORTCUTS, showKeyList, toggleLoop, useKeyList } from './keys';
import { IDLE_SECONDS, startLoop, useLoop } from './loop';
import { stopPresenting, turnSlide } from './present';

function listenForKeys(): () => void {
  addEventListener('keydown', onPresenterKey);
  return () => removeEventListener('keydown', onPresenterKey);
}

/** Where the browser allows it. It lets go of the lock whenever the tab is hidden. */
function keepScreenOn(): () => void {
  let lock: Promise<WakeLockSentinel | undefined> | undefined;
  const request = () => {
    if (!document.hidden) lock = navigator.wakeLock?.request().catch(() => undefined);
  };
  request();
  document.addEventListener('visibilitychange', request);
  return () => {
    document.removeEventListener('visibilitychange', request);
    void lock?.then((held) => held?.release());
  };
}

function KeyList() {
  return (
    <Dialog title="Keys" onClose={() => showKeyList(false)}>
      <dl className="key-list">
        {SHORTCUTS.map(({ does, keys }) => (
          <div key={does}>
            <dt>
              {Object.values(keys).map(([printed]) => (
                <kbd key={printed}>{printed}</kbd>
              ))}
            </dt>
            <dd>{does}</dd>
          </div>
        ))}
      </dl>
    </Dialog>
  );
}

function LoopStatus() {
  const isYielding = useLoop((loop) => loop.isYielding);
  useEffect(startLoop, []);
  return (
    <p className="loop-status" role="status" aria-label="Loop">
      {isYielding ? `Yours, until ${IDLE_SECONDS} s idle` : 'Touch to take over'}
    </p>
  );
}

function leave(): void {
  flushSync(stopPresenting);
  document.querySelector<HTMLElement>('[popovertarget="more"]')?.focus();
}

/** A link that names a talk and no slide opens at the talk's first. */
function joinTalk(): void {
  const { view } = getState();
  const talk = talkOf(view);
  if (view.page === 'lab' && view.present === 'on' && !talk.includes('lab')) goTo(talk[0]);
}

/** Mounted for as long as presenter mode lasts. */
export default function Presenter() {
  const isLooping = useStore(({ view }) => view.present === 'loop');
  const showsKeys = useKeyList((list) => list.isOpen);
  const isOnLab = useStore(({ view }) => view.page === 'lab');
  useEffect(joinTalk, []);
  useEffect(listenForKeys, []);
  useEffect(keepScreenOn, []);
  return (
    <>
      {isLooping && <LoopStatus />}
      {isOnLab && !isLooping && (
        <button type="button" onClick={() => turnSlide(1)}>
          Next
        </button>
      )}
      <button type="button" onClick={toggleLoop}>
        {isLooping ? 'End loop' : 'Loop'}
      </button>
      {!isLooping && (
        <>
          <button type="button" onClick={() => showTalkPlan(true)}>
            Slides
          </button>
          <button type="button" onClick={() => showKeyList(true)}>
            Keys
          </button>
        </>
      )}
      <button type="button" aria-label="Leave presenter mode" onClick={leave}>
        Leave
      </button>
      {showsKeys && <KeyList />}
    </>
  );
}
