import { memo } from 'react';
import { nameClass } from '../../../text/class-names';
import { setView } from '../../state/actions';

export type Shown = 'dots' | 'plane' | 'heatmaps';

interface ViewChoiceProps {
  shown: Shown;
  target: number;
  classNames: readonly string[];
  hasPlane: boolean;
}

function choose(choice: string): void {
  const [shown, column] = choice.split(' ');
  setView({ reallocator: shown === 'dots' ? undefined : shown, ...(column && { class: Number(column) }) });
}

/** One class as dots or on the plane, or all of them as heatmaps. */
export const ViewChoice = memo(function ViewChoice({ shown, target, classNames, hasPlane }: ViewChoiceProps) {
  const eachClass = (kind: Shown, words: (name: string) => string) =>
    [...classNames.keys()].map((label) => (
      <option key={label} value={`${kind} ${label}`}>
        {words(nameClass(classNames, label))}
      </option>
    ));
  return (
    <select
      className="reallocator-choice"
      aria-label="Picture of the re-allocator"
      data-no-picture
      value={shown === 'heatmaps' ? shown : `${shown} ${target}`}
      onChange={(event) => choose(event.target.value)}
    >
      <option value="heatmaps">Heatmaps</option>
      <optgroup label="As dots">{eachClass('dots', (name) => `Toward ${name}`)}</optgroup>
      {hasPlane && <optgroup label="On the plane">{eachClass('plane', (name) => `z of ${name}`)}</optgroup>}
    </select>
  );
});
