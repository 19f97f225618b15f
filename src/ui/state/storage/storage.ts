/**
 * What the page keeps in this browser. No call here throws or hangs: without storage, reads find
 * nothing and writes return false. Values are whatever structured cloning takes, and carry their own version.
 */
import type { Database, StoreName } from './database';
import { reportTrouble } from './trouble';

export type { StoreName };

async function withDatabase<Result>(
  job: (database: Database) => Promise<Result>,
): Promise<Result | undefined> {
  try {
    const { transact } = await import('./database');
    return await transact(job);
  } catch (error) {
    reportTrouble(error);
  }
}

export function readStored<Value = unknown>(store: StoreName, key: string): Promise<Value | undefined> {
  return withDatabase((database) => database.get(store, key));
}

/** True once the value is safely kept. A write that fails leaves the earlier value in place. */
export async function writeStored(store: StoreName, key: string, value: unknown): Promise<boolean> {
  return (await withDatabase((database) => database.put(store, value, key))) !== undefined;
}

/** Reads and writes in one transaction, so that another tab's write cannot fall between. Undefined from `change` leaves the value. */
export async function updateStored<Value>(
  store: StoreName,
  key: string,
  change: (stored: Value | undefined) => Value | undefined,
): Promise<void> {
  await withDatabase(async (database) => {
    const transaction = database.transaction(store, 'readwrite');
    const write = async () => {
      const value = change(await transaction.store.get(key));
      if (value !== undefined) await transaction.store.put(value, key);
    };
    await Promise.all([write(), transaction.done]);
  });
}

export async function removeStored(store: StoreName, key: string): Promise<void> {
  await withDatabase((database) => database.delete(store, key));
}

/** The keys of a store, in ascending order. */
export async function listStored(store: StoreName): Promise<string[]> {
  return ((await withDatabase((database) => database.getAllKeys(store))) ?? []).map(String);
}
