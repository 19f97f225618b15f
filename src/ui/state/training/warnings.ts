import { type Warnings, warningsOf } from '../../../experiment/setup/warnings';
import { choose, dismiss, notify } from '../actions';
import type { Run } from '../frame';
import type { Notice } from '../store';

const MENDS: Partial<Record<keyof Warnings, Notice['action']>> = {
  imbalance: { label: 'Use it as it is', run: () => choose('imbalance.kind', 'none') },
};

const shown = new Map<string, string | undefined>();

/** Once for each warning, so that one which was dismissed does not come back with every τ. */
export function showWarnings({ population, experiment }: Run): void {
  for (const [topic, text] of Object.entries(warningsOf(experiment, population))) {
    if (text === shown.get(topic)) continue;
    shown.set(topic, text);
    if (text) notify({ topic, text, action: MENDS[topic as keyof Warnings] });
    else dismiss(topic);
  }
}
