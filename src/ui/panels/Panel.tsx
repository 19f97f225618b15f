import './panel.css';
import { type AriaAttributes, type ReactNode, use, useEffect, useId, useLayoutEffect, useRef } from 'react';
import { IconButton } from '../kit/IconButton';
import { Magnified } from '../kit/Magnified';
import { setView } from '../state/actions';
import { type Shows, useIsCurrent } from '../state/freshness';
import { ErrorBoundary } from './ErrorBoundary';
import { FormContext, LargeControls, useForm } from './form';
import { Notices } from './Notices';
import { Slot } from './Slot';

interface PanelProps {
  /** Its class, its name in `data-panel`, and the `view.panel` that opens it to fill the window. */
  name: string;
  title: ReactNode;
  /** Beside the title: a legend or a control. */
  aside?: ReactNode;
  /** What to notice, in plain sentences: above the picture, or below it. */
  note?: ReactNode;
  caption?: ReactNode;
  /** What it must wait for before it is current. A panel with a job of its own says `isOld` itself. */
  shows?: Shows;
  isOld?: boolean;
  /** Its large form is read, not seen from afar, and so keeps the size of its type. */
  isText?: boolean;
  children: ReactNode;
}

const shrink = () => setView({ panel: undefined });

/** Opens the panel of that name to fill the window, or closes it again. */
export function SizeButton({
  name,
  isLarge,
  ...button
}: { name: string; isLarge?: boolean; label?: string } & AriaAttributes) {
  return (
    <IconButton
      className="icon-button panel-size"
      data-sizes={name}
      icon={isLarge ? 'close' : 'enlarge'}
      label={isLarge ? 'Close the large view' : 'Fill the window'}
      onClick={isLarge ? shrink : () => setView({ panel: name })}
      {...button}
    />
  );
}

function Window({ name, titleId, children }: { name: string; titleId: string; children: ReactNode }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  // The button that opened it was replaced meanwhile, so the browser cannot give the focus back itself.
  useEffect(() => {
    const focusButton = () =>
      document.querySelector<HTMLElement>(`[data-sizes="${CSS.escape(name)}"]`)?.focus();
    focusButton();
    return focusButton;
  }, [name]);
  return (
    <dialog ref={dialog} className="panel-window" aria-labelledby={titleId} onClose={shrink}>
      <Notices />
      <FormContext value="large">{children}</FormContext>
      {use(LargeControls)}
    </dialog>
  );
}

export function Panel({ name, title, aside, note, caption, shows, isOld, isText, children }: PanelProps) {
  const isCurrent = useIsCurrent(shows);
  const titleId = useId();
  const form = useForm(name);
  const isLarge = form === 'large';
  const content = <ErrorBoundary>{children}</ErrorBoundary>;
  const panel = (
    <section
      className={`panel ${name}`}
      data-panel={name}
      data-form={form}
      aria-labelledby={titleId}
      aria-busy={isOld ?? !isCurrent}
    >
      <div className="panel-head">
        <h2 id={titleId}>{title}</h2>
        {aside}
        <span className="panel-buttons" data-no-picture>
          <Slot name="panel" />
          <SizeButton name={name} isLarge={isLarge} aria-describedby={titleId} />
        </span>
      </div>
      {note && <p className="panel-note">{note}</p>}
      {isLarge ? <Magnified most={isText ? 1 : undefined}>{content}</Magnified> : content}
      {caption && <p className="panel-caption">{caption}</p>}
    </section>
  );
  return isLarge ? <Window {...{ name, titleId }}>{panel}</Window> : panel;
}
