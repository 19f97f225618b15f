import { useMemo } from 'react';
import { rareClasses } from '../../../experiment/setup/groups';
import { seededDraws } from '../../../relabel/reallocator';
import { distinctNames } from '../../kit/distinct-names';
import { hover, selectSample } from '../../state/actions';
import {
  liveLabelling,
  markedSample,
  selectedSample,
  useFrame,
  usePopulation,
  useTau,
} from '../../state/selectors';
import { useStore } from '../../state/store';
import { useShownClass } from '../boundary/ClassChoice';
import { useLiveRule } from '../live-rule';
import { nameSample } from '../sample/steps';
import type { ShownClient } from './shown-client';

/** A client's re-allocator in the round on screen: none before the labels change, or without data. */
export function useShownClient(client: number, sample?: number) {
  const population = usePopulation();
  const { dataset, clientRows } = population;
  const samples = clientRows[client];
  const tau = useTau();
  const scores = useFrame((frame) => frame.fedrela && frame.scores?.get(client));
  const newLabels = useStore((state) => liveLabelling(state)?.labels.get(client));
  const rule = useLiveRule();
  const seed = useFrame(({ experiment }) => experiment.seed);
  const rowOf = (...wanted: (number | undefined)[]) =>
    wanted.map((one) => (one === undefined ? -1 : samples.indexOf(one))).find((row) => row >= 0);
  const selectedRow = useStore((state) => rowOf(sample, selectedSample(state)));
  const markedRow = useStore((state) => rowOf(markedSample(state), sample, selectedSample(state)));
  // Off the plane the boundary panel shows one class, and the two should tell of the same.
  const shownClass = useShownClass();
  const isPlane = useFrame(({ picture }) => picture.kind === 'plane');
  const preferred = useMemo(
    () => [isPlane ? [] : [shownClass], rareClasses(population)],
    [isPlane, shownClass, population],
  );

  const own = useMemo(() => {
    return {
      classNames: dataset.classes,
      rare: rareClasses(population),
      owner: `client ${distinctNames(population.clientNames, 18)[client]}`,
      draws: seededDraws(seed, samples),
      nameOf: (row: number) => nameSample(samples[row]),
      onHover: (row?: number) => hover(row === undefined ? undefined : samples[row]),
      onSelect: (row: number) => selectSample(samples[row]),
    };
  }, [population, dataset, client, samples, seed]);
  const shown: ShownClient | undefined = scores && { ...own, scores, tau, rule, newLabels, markedRow };
  return { shown, selectedRow, preferred };
}
