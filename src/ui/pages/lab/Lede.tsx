import './lede.css';
import { PAPER } from '../../../text/paper';
import { setView } from '../../state/actions';
import { useStore } from '../../state/store';
import { describeSituation } from './situation';

/** What this is, and where to learn more. */
export function Lede() {
  const population = useStore(({ frame }) => frame?.population);
  const experiment = useStore(({ frame }) => frame?.experiment);
  const situation = population && experiment && describeSituation({ population, experiment });
  return (
    <div className="lede">
      <p className="situation">{situation}</p>
      <div className="lede-links">
        <button type="button" className="link" onClick={() => setView({ page: 'story' })}>
          Start the story →
        </button>
        <a href={PAPER.url} title={PAPER.title} target="_blank" rel="noreferrer">
          FedReLa paper, {PAPER.id}
        </a>
      </div>
    </div>
  );
}
