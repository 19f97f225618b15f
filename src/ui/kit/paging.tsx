import { type ReactNode, useState } from 'react';
import { formatCount } from '../../text/format';

/** The first page of a long list, and a button for more of it while there is more. */
export function usePaging<Item>(items: readonly Item[], page: number): { shown: Item[]; more: ReactNode } {
  const [count, setCount] = useState(page);
  const more = items.length > count && (
    <button type="button" onClick={() => setCount(count + 5 * page)}>
      Show more of the {formatCount(items.length)}
    </button>
  );
  return { shown: items.slice(0, count), more };
}
