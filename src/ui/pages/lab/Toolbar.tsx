import { ALGORITHMS } from '../../../algorithms/registry';
import { ChoiceSelect } from '../../features/settings/ChoiceSelect';
import { Slot } from '../../panels/Slot';
import { setState, useStore } from '../../state/store';
import { describeSituation } from './situation';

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
  const situation = useStore(({ frame }) => frame && describeSituation(frame));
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
