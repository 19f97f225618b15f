import { plural } from '../../text/format';
import type { Page } from '../panels/plug-in';
import { Slot } from '../panels/Slot';
import { setView } from '../state/actions';
import { useStore } from '../state/store';

function EngineStatus() {
  const { name, workers, why } = useStore((state) => state.engine);
  return (
    <div className="engine" role="status" aria-label="Engine" title={why}>
      <span>
        Engine: {name === 'simd' ? 'SIMD' : 'WebGPU'} · {plural(workers, 'worker')}
      </span>{' '}
      <small>{why}</small>
    </div>
  );
}

export function Header({ pages, current }: { pages: Page[]; current: Page }) {
  return (
    <header className="header">
      <h1>
        FedReLa <span>Lab</span>
      </h1>
      <nav aria-label="Views">
        {pages.map((page) => (
          <button
            key={page.name}
            type="button"
            aria-current={page === current ? 'page' : undefined}
            onClick={() => setView({ page: page === pages[0] ? undefined : page.name })}
          >
            {page.title}
          </button>
        ))}
      </nav>
      <EngineStatus />
      <div className="header-actions">
        <Slot name="header" />
      </div>
    </header>
  );
}
