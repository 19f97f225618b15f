import { useMemo } from 'react';
import { rareClasses } from '../../../experiment/setup/groups';
import type { Population } from '../../../experiment/setup/population';
import { argmax, countLabels } from '../../../math/arrays';
import { shortened } from '../../../text/format';
import { setView } from '../../state/actions';
import { usePopulation } from '../../state/selectors';
import { useStore, viewIndex } from '../../state/store';

/** The rare class of which most can be said. */
function bestTestedRare(population: Population): number {
  const { test, classes } = population.dataset;
  const [rare, counts] = [rareClasses(population), countLabels(test.labels, classes.length)];
  return argmax(
    counts.map((count, label) => (rare.includes(label) && count > 0 ? count + test.count : count)),
  );
}

/** The link's `view.class`, or the second class of an older link's `view.pair`. */
export function useShownClass(): number {
  const population = usePopulation();
  const chosen = useStore(({ view }) => view.class ?? view.pair?.split(',')[1]);
  return useMemo(
    () => viewIndex(chosen, population.trainCounts.length) ?? bestTestedRare(population),
    [chosen, population],
  );
}

export function ClassChoice() {
  const population = usePopulation();
  const rare = rareClasses(population);
  return (
    <select
      className="class-choice"
      aria-label="Class shown"
      data-no-picture
      value={useShownClass()}
      onChange={(event) => setView({ class: event.target.value, pair: undefined })}
    >
      {[...population.dataset.classes.entries()].map(([label, name]) => (
        <option key={label} value={label}>
          {shortened(name, 24)}
          {rare.includes(label) && ' (rare)'}
        </option>
      ))}
    </select>
  );
}
