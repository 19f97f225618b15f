import { type Veto, writeVeto } from '../../../relabel/veto';
import { useFileArm } from '../../state/label-file';
import { allow, forbid } from '../../state/moves';
import { usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { vetoInWords } from './words';

interface ForbidButtonProps {
  veto: Veto;
  /** Whether any move that it would forbid is still made. */
  hasMoves: boolean;
  /** Follows the verb on the button's face. */
  object?: string;
}

/** Forbids a set of moves, and then allows it again. The labels of a file are taken as they are. */
export function ForbidButton({ veto, hasMoves, object }: ForbidButtonProps) {
  const population = usePopulation();
  const isForbidden = useStore(({ experiment }) => experiment.relabel.veto.includes(writeVeto(veto)));
  // "Why this label?" speaks of the run, whatever else is open.
  const isOfFile = useFileArm() !== undefined && veto.by !== 'sample';
  if (isOfFile || !(hasMoves || isForbidden)) return null;
  const verb = isForbidden ? 'Allow' : 'Forbid';
  return (
    <button
      type="button"
      className="forbid"
      aria-label={object ? undefined : `${verb} the moves ${vetoInWords(population, veto)}`}
      data-no-picture
      onClick={() => (isForbidden ? allow : forbid)(veto)}
    >
      {verb} {object}
    </button>
  );
}
