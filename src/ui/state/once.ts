/** Remembers one result for each object. A failure is not remembered, so it is tried again. */
export function oncePer<Key extends object, Result>() {
  const results = new WeakMap<Key, Result>();
  return async (key: Key, make: () => Result | Promise<Result>): Promise<Result> => {
    if (!results.has(key)) results.set(key, await make());
    return results.get(key) as Result;
  };
}
