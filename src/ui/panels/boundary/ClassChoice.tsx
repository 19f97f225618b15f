import { useMemo } from 'react';
import { rareClasses } from '../../../experiment/setup/groups';
import type { Population } from '../../../experiment/setup/population';
import { argmax, countLabels } from '../../../math/arrays';
import { nounBefore } from '../../../text/class-names';
import { distinctNames } from '../../kit/distinct-names';
import { setView } from '../../state/actions';
import { usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { below } from '../../state/view';

/** The rare class of which most can be said. */
function bestTestedRare(population: Population): number {
  const { test, classes } = population.dataset;
  const [rare, counts] = [rareClasses(population), countLabels(test.labels, classes.length)];
  return argmax(
    counts.map((count, label) => (rare.includes(label) && count > 0 ? count + test.count : count)),
  );
}

/** The link's `view.class`. */
export function useShownClass(): number {
  const population = usePopulation();
  const chosen = useStore(({ view }) => view.class);
  return useMemo(
    () => below(population.trainCounts.length, chosen) ?? bestTestedRare(population),
    [chosen, population],
  );
}

export function ClassChoice() {
  const population = usePopulation();
  const rare = rareClasses(population);
  const names = distinctNames(population.dataset.classes, 24);
  return (
    <select
      className="class-choice"
      aria-label="Class shown"
      data-no-picture
      value={useShownClass()}
      onChange={(event) => setView({ class: Number(event.target.value) })}
    >
      {[...names.entries()].map(([label, name]) => (
        <option key={label} value={label}>
          {nounBefore([name])}
          {name}
          {rare.includes(label) && ' (rare)'}
        </option>
      ))}
    </select>
  );
}
