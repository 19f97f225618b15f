import { ALGORITHMS } from '../../algorithms/registry';
import { sum } from '../../math/arrays';
import { count, listed, plural, shortened } from '../kit/format';
import { ChoiceSelect } from '../settings/ChoiceSelect';
import { Slot } from '../shell/Slot';
import type { Frame } from '../state/frame';
import { rareClasses } from '../state/selectors';
import { setState, useStore } from '../state/store';

/** The whole situation in two sentences, for someone who has not read the paper. */
function describe({ population, experiment }: Frame): string {
  const { trainCounts, dataset, clientRows } = population;
  const rare = rareClasses(population);
  const names = listed(
    rare.map((label) => shortened(dataset.classes[label], 16)),
    3,
  );
  const rareSize = Math.round(sum(rare.map((label) => trainCounts[label])) / rare.length);
  const sizes = `${count(rareSize)} samples against ${count(Math.max(...trainCounts))}`;
  const who =
    clientRows.length === 1
      ? 'One client trains a network'
      : `${plural(clientRows.length, 'client')} train one network`;
  const problem =
    rare.length > 0
      ? `, and ${names} ${rare.length > 1 ? 'are' : 'is'} rare: ${sizes}`
      : ' on balanced classes';
  return `${who}${problem}. At round ${experiment.relabel.round}, FedReLa has each client give a rarer class's label to a few samples that resemble it.`;
}

function AlgorithmInfo() {
  const { title, summary } = useStore((state) => ALGORITHMS[state.experiment.algorithm.name]);
  return (
    <>
      <button
        type="button"
        className="icon-button"
        popoverTarget="algorithm-summary"
        aria-label={`About ${title}`}
      >
        ?
      </button>
      <p id="algorithm-summary" popover="auto">
        <strong>{title}.</strong> {summary}
      </p>
    </>
  );
}

export function Toolbar() {
  const situation = useStore(({ frame }) => frame && describe(frame));
  const settingsOpen = useStore((state) => state.settingsOpen);
  return (
    <div className="toolbar">
      <div className="toolbar-controls">
        <ChoiceSelect path="data.source" />
        <ChoiceSelect path="algorithm.name" />
        <AlgorithmInfo />
        <button
          type="button"
          aria-expanded={settingsOpen}
          onClick={() => setState({ settingsOpen: !settingsOpen })}
        >
          Settings
        </button>
        <Slot name="toolbar" />
      </div>
      <p className="situation">{situation}</p>
    </div>
  );
}
