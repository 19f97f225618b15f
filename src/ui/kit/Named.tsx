import { type CSSProperties, Fragment } from 'react';
import { nounBefore } from '../../text/class-names';
import { capitalised, listed } from '../../text/format';
import { ClassMark } from './ClassMark';
import { classColour } from './class-style';
import { distinctName } from './distinct-names';

const LONGEST_NAME = 18;

interface NamedProps {
  /** One class, or several. */
  label: number | readonly number[];
  names: readonly string[];
  /** At the start of a sentence. */
  capital?: boolean;
  /** Past this many, the rest are counted. */
  most?: number;
}

/** The words of `nameClasses`, with each class in its colour and with its mark. */
export function Named({ label, names, capital, most = 3 }: NamedProps) {
  const labels = [label].flat();
  const noun = nounBefore(labels.map((own) => names[own]));
  // Split on the placeholders, the odd parts are labels and the even ones the list's own words.
  const parts = listed(
    labels.map((own) => `<${own}>`),
    most,
  ).split(/<(\d+)>/);
  return (
    <>
      {capital ? capitalised(noun) : noun}
      {[...parts.entries()].map(([at, part]) => (
        <Fragment key={at}>
          {at % 2 === 0 ? (
            part
          ) : (
            <span className="named" style={{ '--class': classColour(Number(part)) } as CSSProperties}>
              <ClassMark label={Number(part)} />
              <bdi>{distinctName(names, Number(part), LONGEST_NAME)}</bdi>
            </span>
          )}
        </Fragment>
      ))}
    </>
  );
}
