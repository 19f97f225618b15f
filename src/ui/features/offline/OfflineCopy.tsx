import { useEffect, useState } from 'react';
import { useOffline } from './register';

const COPY = {
  none: 'This browser keeps no offline copy of the app.',
  saving: 'This browser is saving the app for use offline.',
  ready: 'This browser has the whole app, and can run it offline.',
};

const KEEPING = {
  unasked: 'It may delete that copy and your saved runs, to make room or after a week without a visit.',
  kept: 'It keeps that copy and your saved runs until you clear them.',
  refused:
    'It would not promise to keep that copy or your saved runs, so open the app the day before you need it.',
};

/** Firefox puts the request to keep storage to the user, so it is made only by a button that says what it is for. */
export function OfflineCopy() {
  const copy = useOffline((offline) => offline.copy);
  const [keeping, setKeeping] = useState<keyof typeof KEEPING>('unasked');
  useEffect(() => {
    // Plain HTTP has no `storage`.
    navigator.storage?.persisted().then(
      (isKept) => isKept && setKeeping('kept'),
      () => {},
    );
  }, []);
  const ask = async () =>
    setKeeping((await navigator.storage.persist().catch(() => false)) ? 'kept' : 'refused');
  return (
    <>
      <p className="share-offline" aria-live="polite">
        {COPY[copy]} {copy === 'ready' && KEEPING[keeping]}
      </p>
      {copy === 'ready' && keeping !== 'kept' && (
        <p>
          <button type="button" onClick={ask}>
            Ask the browser to keep them
          </button>
        </p>
      )}
    </>
  );
}
