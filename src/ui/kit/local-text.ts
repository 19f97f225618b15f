/**
 * One short text in localStorage, for what is needed before the first result and so cannot wait for a
 * database. The version is in the key, so a newer release's value is never read or overwritten.
 */
export function localText(name: string, version: number) {
  const key = `fedrela-lab.${name}.v${version}`;
  return {
    read(): string | undefined {
      try {
        return localStorage.getItem(key) ?? undefined;
      } catch {
        return undefined;
      }
    },
    /** Undefined forgets it. False if storage is full or refused. */
    write(value: string | undefined): boolean {
      try {
        if (value === undefined) localStorage.removeItem(key);
        else localStorage.setItem(key, value);
        return true;
      } catch {
        return false;
      }
    },
  };
}
