import { useMemo } from 'react';
import { selectedSample, shownClient, useTau } from '../../state/selectors';
import { useStore } from '../../state/store';
import type { Step } from './steps';
import { subjectOf } from './subject';
import type { Told } from './tell-run';
import { tellNoSubject } from './tell-sample';

const NO_FRAME: Told = {
  title: 'No result yet',
  text: 'The tour speaks of a real run, and starts with its first round.',
};

/** A measured number: one that stands alone, and does not name a client, a sample or a round. */
const FIGURE = /((?<!\S)(?<!(?:client|ample|round) )−?\d(?:[\d,.]*\d)?(?:e−\d+|%| [kMG]?B\b)?)/;

/** Keeps "t = " and "sample " on the line of their number. */
const unbroken = (text: string) => text.replace(/ (?==|\d)|(?<==) /g, '\u00a0');

function useTold(step: Step): Told {
  const frame = useStore((state) => state.frame);
  const [client, sample, tau] = [useStore(shownClient), useStore(selectedSample), useTau()];
  return useMemo(() => {
    if (!frame) return NO_FRAME;
    if ('tell' in step) return step.tell(frame);
    const subject = subjectOf(frame, client, sample, tau);
    return subject ? step.tellOf(frame, subject) : tellNoSubject(frame);
  }, [step, frame, client, sample, tau]);
}

export function Narration({ step }: { step: Step }) {
  const { title, text } = useTold(step);
  // A screen reader waits for the numbers to settle.
  const isChanging = useStore(({ busy, playing }) => busy || playing);
  return (
    <div className="tour-words" aria-live="polite" aria-atomic="true" aria-busy={isChanging}>
      <h2>{title}</h2>
      <p>
        {[...text.split(FIGURE).entries()].map(([at, part]) =>
          at % 2 ? <b key={at}>{part}</b> : unbroken(part),
        )}
      </p>
    </div>
  );
}
