/** Notices about the run on screen. Each goes when it is no longer true. */
import { withControlNames } from '../../../experiment/settings/change';
import { type Warnings, warningsOf } from '../../../experiment/setup/warnings';
import { choose, dismiss, notify } from '../actions';
import type { Notice } from '../store';
import type { TrainedRun } from './run-job';

const MENDS: Partial<Record<keyof Warnings, Notice['action']>> = {
  imbalance: { label: 'Use it as it is', run: () => choose('imbalance.kind', 'none') },
};

const shown = new Map<string, string | undefined>();

/** Once for each, so that one which was dismissed does not come back with every τ. */
export function showRunNotices(run: TrainedRun | undefined, isUnfinished: boolean): void {
  const round = isUnfinished ? run?.resumedAt : undefined;
  const texts: Record<string, string | undefined> = {
    ...(run && warningsOf(run.experiment, run.population)),
    resumed: round ? `This run goes on from round ${round}, where this browser last saved it.` : undefined,
  };
  for (const topic of new Set([...shown.keys(), ...Object.keys(texts)])) {
    const text = texts[topic];
    if (text === shown.get(topic)) continue;
    shown.set(topic, text);
    if (text) notify({ topic, text: withControlNames(text), action: MENDS[topic as keyof Warnings] });
    else dismiss(topic);
  }
}
