import './notices.css';
import { withControlNames } from '../../experiment/settings/change';
import { IconButton } from '../kit/IconButton';
import { dismiss, resume, setView, showSettings } from '../state/actions';
import { getState, useStore } from '../state/store';

function goToSettings(): void {
  if (getState().view.panel) setView({ panel: undefined });
  showSettings(true);
}

export function Notices() {
  const notices = useStore((state) => state.notices);
  const failure = useStore((state) => state.failure);
  return (
    <section className="notices" aria-label="Notices">
      {failure && (
        <div className="notice failure" role="alert">
          <p>{withControlNames(failure.message)}</p>
          <button type="button" onClick={failure.canRetry ? resume : goToSettings}>
            {failure.canRetry ? 'Try again' : 'Open settings'}
          </button>
        </div>
      )}
      {notices.map(({ topic, text, action }) => (
        <div key={topic} className="notice" role="alert">
          {/* Whoever edits a link needs its keys. */}
          <p>{topic === 'link' ? text : withControlNames(text)}</p>
          {action && (
            <button type="button" onClick={action.run}>
              {action.label}
            </button>
          )}
          <IconButton icon="close" label="Dismiss" onClick={() => dismiss(topic)} />
        </div>
      ))}
    </section>
  );
}
