/** Scores from 0 to 100%. As in the Lab, a dashed mark shows where each stood with the true labels. */
import type { CSSProperties, ReactNode } from 'react';
import { type Measure, measuresOf } from '../../../../experiment/setup/groups';
import { changeOn, type Pairing } from '../../../../experiment/training/contender';
import { percent } from '../../../../text/format';

/** A paragraph among the bars is a heading for those that follow. */
export function Bars({ isLarge, children }: { isLarge?: boolean; children: ReactNode }) {
  return (
    <div className="story-bars" data-large={isLarge || undefined}>
      {children}
    </div>
  );
}

interface BarProps {
  name: ReactNode;
  /** Left out while it is unknown, or kept back. */
  value?: number | null;
  before?: number;
  colour?: string;
  /** In place of the value as a percentage. */
  reading?: ReactNode;
}

export function Bar({ name, value, before, colour, reading }: BarProps) {
  const style = { '--value': `${value ?? 0}%`, '--before': `${before}%`, '--bar': colour } as CSSProperties;
  return (
    <div className="story-bar" style={style}>
      <span>{name}</span>
      <i data-has-before={before !== undefined || undefined} />
      <b className="numbers">{value === undefined ? '?' : (reading ?? percent(value))}</b>
    </div>
  );
}

export interface ScoresProps {
  pairing: Pairing;
  /** By default the rarest group alone. */
  measures?: Measure[];
  showsBefore?: boolean;
  hidesResult?: boolean;
}

/** The accuracy of groups of classes. */
export function Scores({ pairing, measures, showsBefore, hidesResult }: ScoresProps) {
  const shown = measuresOf(pairing.population).filter(({ name }, at) => measures?.includes(name) ?? at === 0);
  return (
    <Bars>
      {shown.map(({ name, title, classes }) => {
        const change = changeOn(pairing, classes);
        return (
          <Bar
            key={name}
            name={title}
            value={hidesResult ? undefined : (change?.after ?? null)}
            before={change?.before}
            reading={showsBefore ? `${percent(change?.before)} → ${percent(change?.after)}` : undefined}
          />
        );
      })}
    </Bars>
  );
}
