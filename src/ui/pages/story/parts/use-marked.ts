import { useMemo } from 'react';
import { selectSample } from '../../../state/actions';
import type { Frame } from '../../../state/frame';
import { pickedClient, selectedSample, useTau } from '../../../state/selectors';
import { useStore } from '../../../state/store';
import { remember, useDoings } from '../../../state/story';
import { likeliest } from '../facts/ground';
import { type Example, exampleOf, markedSampleOf } from '../facts/marked-sample';
import { type Sides, sidesOf } from '../facts/sides';
import { useRun } from './use-run';

/** The story's own example, unless the reader has picked a client or one of its samples. */
export function useMarked(frame: Frame) {
  const run = useRun(frame);
  const [client, sample, tau] = [useStore(pickedClient), useStore(selectedSample), useTau()];
  const inRow = useDoings().marked;
  const sides = useMemo(() => sidesOf(run.population) as Sides, [run]);
  const own = useMemo(
    () => (exampleOf(run, sides, client) ?? exampleOf(run, sides)) as Example,
    [run, sides, client],
  );
  const samples = run.population.clientRows[own.client];
  const row = samples.indexOf(sample ?? -1);
  const scores = run.scores?.get(own.client);
  const isPicked = row >= 0;
  const example =
    scores && isPicked
      ? {
          ...own,
          row,
          target: inRow && inRow.sample === sample ? inRow.target : likeliest(scores, row, sides.rare).label,
        }
      : own;
  const marked = markedSampleOf(run, example, tau);
  /** Marks another of the client's rows. */
  const mark = (row: number, target = marked.target) => {
    remember({ marked: { sample: samples[row], target } });
    selectSample(samples[row]);
  };
  return { sides, marked, isPicked, mark };
}

export type Marking = ReturnType<typeof useMarked>;
