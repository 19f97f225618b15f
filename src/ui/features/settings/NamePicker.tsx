import { ClassName } from '../../kit/ClassMark';
import type { State } from '../../state/store';

/** For a setting that lists classes or clients by number: their names, once the data is known. */
export function namesFor(path: string, { frame, experiment: { data } }: State): string[] | undefined {
  if (frame?.experiment.data.source !== data.source || frame.experiment.data.hash !== data.hash)
    return undefined;
  if (path === 'imbalance.minority') return frame.population.dataset.classes;
  return path === 'clients.off' ? frame.population.clientNames : undefined;
}

interface NamePickerProps {
  labelId: string;
  names: string[];
  areClasses: boolean;
  picked: number[];
  onPick(picked: number[]): void;
}

export function NamePicker({ labelId, names, areClasses, picked, onPick }: NamePickerProps) {
  const toggle = (changed: number) =>
    onPick([...names.keys()].filter((at) => picked.includes(at) !== (at === changed)));
  return (
    <fieldset className="name-picker" aria-labelledby={labelId}>
      {[...names.entries()].map(([at, name]) => (
        <label key={at}>
          <input type="checkbox" checked={picked.includes(at)} onChange={() => toggle(at)} />
          {areClasses ? <ClassName label={at} names={names} /> : <bdi>{name}</bdi>}
        </label>
      ))}
    </fieldset>
  );
}
