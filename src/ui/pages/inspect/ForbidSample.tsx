import { liveLabelling, selectedSample } from '../../state/selectors';
import { useStore } from '../../state/store';
import { ForbidButton } from './ForbidButton';

/** Under "Why this label?", on whichever page that is. */
export default function ForbidSample() {
  const sample = useStore(selectedSample);
  const hasMoves = useStore((state) => liveLabelling(state)?.moves.some((move) => move.sample === sample));
  return (
    sample !== undefined && (
      <p>
        <ForbidButton veto={{ by: 'sample', sample }} hasMoves={hasMoves ?? false} object="this move" />
      </p>
    )
  );
}
