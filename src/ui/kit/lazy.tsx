/** React's `lazy` keeps a failure for good, so that one dropped request would break a part until a reload. */
// biome-ignore lint/style/noRestrictedImports: this is its one use
import { type ComponentType, createContext, lazy as lazyOnce, use, useEffect, useReducer } from 'react';

const Retry = createContext({ retry() {}, hasRetried: false });

/** Only a reload helps if the app has been updated, or the browser remembers a failed `import()`. */
function NotLoaded() {
  const { retry, hasRetried } = use(Retry);
  return (
    <span className="not-loaded" role="alert">
      {hasRetried
        ? 'This part still could not be downloaded. If the connection is back, reload the page: its link keeps your settings.'
        : 'This part could not be downloaded. Check the connection.'}
      <br />
      <button type="button" onClick={retry}>
        Try again
      </button>{' '}
      {hasRetried && (
        <button type="button" onClick={() => location.reload()}>
          Reload the page
        </button>
      )}
    </span>
  );
}

/** A part that does not arrive says so in its own place, and all around it keeps its state. */
export function lazy<Props extends object>(
  load: () => Promise<{ default: ComponentType<Props> }>,
): ComponentType<Props> {
  let hasFailed = false;
  const create = (): ComponentType<Props> =>
    lazyOnce(() =>
      load().catch(() => {
        hasFailed = true;
        return { default: NotLoaded as ComponentType<Props> };
      }),
    );
  let Part = create();
  const forgetFailure = () => {
    if (hasFailed) Part = create();
    hasFailed = false;
  };
  // biome-ignore lint/correctness/noComponentHookFactories: like React's own, this is called at the top of a module
  return function Lazy(props) {
    const [retries, renderAgain] = useReducer((count: number) => count + 1, 0);
    // Closing a part and opening it again tries again too.
    useEffect(() => forgetFailure, []);
    const retry = () => {
      forgetFailure();
      renderAgain();
    };
    return (
      <Retry value={{ retry, hasRetried: retries > 0 }}>
        <Part {...props} />
      </Retry>
    );
  };
}
