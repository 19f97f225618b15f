import type { ReactNode } from 'react';
import type { Told } from '../../../../text/markup';
import { isPresenting } from '../../../features/stage/present';
import { ErrorBoundary } from '../../../panels/ErrorBoundary';
import { useStore } from '../../../state/store';
import { Prose } from './Prose';

export interface Task {
  /** The one thing to do. */
  ask: string;
  /** What the step makes of it, once the reader has done it. */
  noticed?: string | false;
  controls?: ReactNode;
}

interface SlideProps {
  told: Told;
  task?: Task;
  /** Of work that the figure waits for. */
  failure?: string;
  children?: ReactNode;
}

/** The parts of one step or lesson, for the story's grid. In presenter mode it keeps one sentence. */
export function Slide({ told, task, failure, children }: SlideProps) {
  const isSlide = useStore(isPresenting);
  // A screen reader waits for the numbers to settle.
  const isChanging = useStore(({ busy, playing }) => busy || playing);
  return (
    <>
      <h2 className="story-title">{told.title}</h2>
      <div className="story-text" aria-live="polite" aria-atomic="true" aria-busy={isChanging}>
        {[...(isSlide ? [told.gist] : told.text).entries()].map(
          ([at, sentence]) =>
            sentence && (
              <p key={at}>
                <Prose>{sentence}</Prose>
              </p>
            ),
        )}
      </div>
      <div className="story-figure">
        {failure && (
          <p className="panel-fault" role="alert">
            {failure}
          </p>
        )}
        <ErrorBoundary>{children}</ErrorBoundary>
      </div>
      {task && (
        <div className="story-task" data-done={Boolean(task.noticed) || undefined}>
          <p role="status" aria-busy={isChanging}>
            <b className="story-cue">{task.noticed ? '✓' : 'Try it.'}</b>{' '}
            <Prose>{task.noticed || task.ask}</Prose>
          </p>
          {task.controls && <div className="story-controls">{task.controls}</div>}
        </div>
      )}
    </>
  );
}
