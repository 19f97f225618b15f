import { type ReactNode, useId } from 'react';
import { Guard } from './Guard';
import { Slot } from './Slot';

interface PanelProps {
  /** Its class, and its name in `data-panel`. */
  name: string;
  title: ReactNode;
  /** Beside the title: a legend or a control. */
  aside?: ReactNode;
  /** One plain sentence on what to notice. */
  note?: ReactNode;
  children: ReactNode;
}

export function Panel({ name, title, aside, note, children }: PanelProps) {
  const titleId = useId();
  return (
    <section className={`panel ${name}`} data-panel={name} aria-labelledby={titleId}>
      <div className="panel-head">
        <h2 id={titleId}>{title}</h2>
        {aside}
        <Slot name="panel" />
      </div>
      {note && <p className="panel-note">{note}</p>}
      <Guard>{children}</Guard>
    </section>
  );
}
