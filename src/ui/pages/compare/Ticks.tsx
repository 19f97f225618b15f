import { ALGORITHM_NAMES, ALGORITHMS } from '../../../algorithms/registry';
import { methodName } from '../../../experiment/results/arm-name';
import { ruleOf } from '../../../relabel/rules';
import { setView } from '../../state/actions';
import { EXTRAS, type Request } from './request';

interface TickListProps {
  legend: string;
  /** The `view` key that holds the ticked names. */
  viewKey: 'algorithms' | 'branches';
  options: { name: string; title: string; help: string }[];
  ticked: string[];
}

function TickList({ legend, viewKey, options, ticked }: TickListProps) {
  const toggle = (name: string) =>
    ticked.includes(name) ? ticked.filter((other) => other !== name) : [...ticked, name];
  return (
    <fieldset>
      <legend>{legend}</legend>
      {options.map(({ name, title, help }) => (
        <label key={name} title={help}>
          <input
            type="checkbox"
            checked={ticked.includes(name)}
            onChange={() => setView({ [viewKey]: toggle(name).join() || undefined })}
          />
          {title}
        </label>
      ))}
    </fieldset>
  );
}

const ALGORITHM_OPTIONS = ALGORITHM_NAMES.map((name) => ({
  name,
  title: ALGORITHMS[name].title,
  help: ALGORITHMS[name].summary,
}));
export const EXTRA_OPTIONS = EXTRAS.map((rule) => ({
  name: rule,
  title: methodName({ rule, tau: null }),
  help:
    rule === 'oracle'
      ? "Balanced softmax by the whole federation's class counts, which no real client has."
      : ruleOf(rule).summary,
}));

export function Ticks({ request: { algorithms, extras, home } }: { request: Request }) {
  return (
    <div className="compare-ticks">
      <TickList
        legend={`Algorithms to try beside ${home}`}
        viewKey="algorithms"
        options={ALGORITHM_OPTIONS.filter(({ title }) => title !== home)}
        ticked={algorithms}
      />
      <TickList
        legend="Ablations and controls to add"
        viewKey="branches"
        options={EXTRA_OPTIONS}
        ticked={extras}
      />
    </div>
  );
}
