import './panel.css';
import { type ReactNode, use, useEffect, useId, useLayoutEffect, useRef } from 'react';
import { IconButton } from '../kit/IconButton';
import { Magnified } from '../kit/Magnified';
import { setView } from '../state/actions';
import { FormContext, LargeControls, useForm } from './form';
import { Guard } from './Guard';
import { Slot } from './Slot';

interface PanelProps {
  /** Its class, its name in `data-panel`, and the `view.panel` that opens it to fill the window. */
  name: string;
  title: ReactNode;
  /** Beside the title: a legend or a control. */
  aside?: ReactNode;
  /** One plain sentence on what to notice. */
  note?: ReactNode;
  children: ReactNode;
}

const shrink = () => setView({ panel: undefined });

function Window({ titleId, children }: { titleId: string; children: ReactNode }) {
  const dialog = useRef<HTMLDialogElement>(null);
  // Before the pictures inside measure their boxes for the first paint.
  useLayoutEffect(() => {
    dialog.current?.showModal();
    dialog.current?.querySelector<HTMLElement>('.panel-size')?.focus();
  }, []);
  return (
    <dialog ref={dialog} className="panel-window" aria-labelledby={titleId} onClose={shrink}>
      <FormContext value="large">{children}</FormContext>
      {use(LargeControls)}
    </dialog>
  );
}

export function Panel({ name, title, aside, note, children }: PanelProps) {
  const titleId = useId();
  const form = useForm(name);
  const isLarge = form === 'large';
  const sizeButton = useRef<HTMLButtonElement>(null);
  const wasLarge = useRef(false);
  useEffect(() => {
    if (wasLarge.current && !isLarge) sizeButton.current?.focus();
    wasLarge.current = isLarge;
  }, [isLarge]);

  const content = <Guard>{children}</Guard>;
  const panel = (
    <section className={`panel ${name}`} data-panel={name} data-form={form} aria-labelledby={titleId}>
      <div className="panel-head">
        <h2 id={titleId} className={form === 'figure' ? 'visually-hidden' : undefined}>
          {title}
        </h2>
        {aside}
        {form !== 'figure' && (
          <span className="panel-buttons" data-no-picture>
            <Slot name="panel" />
            <IconButton
              ref={sizeButton}
              className="icon-button panel-size"
              icon={isLarge ? 'close' : 'enlarge'}
              label={isLarge ? 'Close the large view' : 'Fill the window'}
              aria-describedby={titleId}
              onClick={isLarge ? shrink : () => setView({ panel: name })}
            />
          </span>
        )}
      </div>
      {note && form !== 'figure' && <p className="panel-note">{note}</p>}
      {isLarge ? <Magnified>{content}</Magnified> : content}
    </section>
  );
  return isLarge ? <Window titleId={titleId}>{panel}</Window> : panel;
}
