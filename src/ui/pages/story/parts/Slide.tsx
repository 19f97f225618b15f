import { createContext, type ReactNode, use, useLayoutEffect, useRef } from 'react';
import type { Told } from '../../../../text/markup';
import { isPresenting } from '../../../features/stage/present';
import { type Size, useBox } from '../../../kit/canvas';
import { ErrorBoundary } from '../../../panels/ErrorBoundary';
import { useStore } from '../../../state/store';
import { Prose } from './Prose';

export interface Task {
  /** The one thing to do. */
  ask: string;
  /** What the step makes of it, once the reader has done it. */
  noticed?: string | false;
  /** In place of "Try it." */
  cue?: string;
  controls?: ReactNode;
}

export interface SlideProps {
  told: Told;
  task?: Task;
  /** Whether its words and figure are of other settings than those asked for. */
  isOld?: boolean;
  /** Of work that the figure waits for. */
  failure?: string;
  children?: ReactNode;
}

/** True while a slide still shows the run before, which makes all of it old. */
export const IsOldRun = createContext(false);

const FigureSize = createContext<Size>({ width: 0, height: 0 });

/** In drawing units, for a figure that shows less in a small place. */
export const useFigureSize = () => use(FigureSize);

/** Words that lose a line keep its room, or the figure under them would jump about beneath a finger. */
function useKeptHeight() {
  const box = useRef<HTMLDivElement>(null);
  const width = useRef(0);
  useLayoutEffect(() => {
    const element = box.current as HTMLDivElement;
    const keep = () => {
      if (width.current !== element.clientWidth) element.style.minHeight = '';
      width.current = element.clientWidth;
      element.style.minHeight = `${element.getBoundingClientRect().height}px`;
    };
    keep();
    addEventListener('resize', keep);
    return () => removeEventListener('resize', keep);
  });
  return box;
}

function Figure({ isOld, children }: { isOld: boolean; children: ReactNode }) {
  const [box, size] = useBox();
  const shape = size.height > 1.15 * size.width ? 'tall' : 'wide';
  return (
    <div ref={box} className="story-figure" data-shape={shape} aria-busy={isOld}>
      <div className="fill">
        <FigureSize value={size}>{children}</FigureSize>
      </div>
    </div>
  );
}

/** The parts of one step or lesson, for the story's grid. In presenter mode it keeps one sentence. */
export function Slide({ told, task, failure, isOld: isOldResult = false, children }: SlideProps) {
  const isSlide = useStore(isPresenting);
  const isOld = use(IsOldRun) || isOldResult;
  // A screen reader waits for the numbers to settle.
  const isChanging = useStore(({ busy, playing }) => busy || playing);
  const words = useKeptHeight();
  return (
    <>
      <h2 className="story-title">{told.title}</h2>
      <div className="story-text" aria-busy={isOld}>
        <div key={String(isSlide)} ref={words} aria-live="polite" aria-atomic="true" aria-busy={isChanging}>
          {[...(isSlide ? [told.gist] : told.text).entries()].map(
            ([at, sentence]) =>
              sentence && (
                <p key={at}>
                  <Prose>{sentence}</Prose>{' '}
                </p>
              ),
          )}
        </div>
      </div>
      <Figure isOld={isOld && !failure}>
        {failure && (
          <p className="panel-fault" role="alert">
            {failure}
          </p>
        )}
        <ErrorBoundary>{children}</ErrorBoundary>
      </Figure>
      {task && (
        <div className="story-task">
          <p role="status" aria-busy={isChanging}>
            <b className={task.noticed ? 'gain' : undefined}>
              {task.noticed ? '✓' : (task.cue ?? 'Try it.')}
            </b>{' '}
            <Prose>{task.noticed || task.ask}</Prose>
          </p>
          {task.controls && <div className="story-controls">{task.controls}</div>}
        </div>
      )}
    </>
  );
}
