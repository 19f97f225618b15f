import './drawing.css';
import { MAX_DRAWN_CLASSES } from '../../../data/drawing-format';
import { letterNames } from '../../../data/scenes';
import { clamp } from '../../../math/arrays';
import { ClassMark } from '../../kit/ClassMark';
import { usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { clear, takeBrush, takeTool, undo, useEditor } from './editor';

const FEWEST_OFFERED = 4;

export default function Tools() {
  const tool = useEditor((editor) => editor.tool);
  const isFine = useEditor((editor) => editor.brush === 'fine');
  const canUndo = useEditor((editor) => editor.past.length > 0);
  const isEmpty = useStore(({ experiment: { data } }) => data.source === 'drawing' && data.points === '');
  // Always one class more than is in use, and the one in hand.
  const inUse = Math.max(usePopulation().trainCounts.length, tool === 'erase' ? 0 : tool);
  const names = letterNames(clamp(inUse + 1, FEWEST_OFFERED, MAX_DRAWN_CLASSES));
  return (
    <fieldset className="drawing-tools" aria-label="Drawing tools">
      {names.map((name, label) => (
        <button
          key={name}
          type="button"
          className="swatch-button"
          aria-label={`Paint class ${name}`}
          title={`Paint class ${name}`}
          aria-pressed={tool === label}
          onClick={() => takeTool(label)}
        >
          <ClassMark label={label} />
        </button>
      ))}
      <button type="button" aria-pressed={tool === 'erase'} onClick={() => takeTool('erase')}>
        Erase
      </button>
      <button
        type="button"
        title="A small brush with few dots, for a rare class"
        aria-pressed={isFine}
        onClick={() => takeBrush(isFine ? 'wide' : 'fine')}
      >
        Fine
      </button>
      <button type="button" className="undo" disabled={!canUndo} onClick={undo}>
        Undo
      </button>
      <button type="button" disabled={isEmpty} onClick={clear}>
        Clear
      </button>
    </fieldset>
  );
}
