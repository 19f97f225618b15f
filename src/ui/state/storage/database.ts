/** The connection to IndexedDB, which in real browsers can be refused, closed under us, or never answer. */
import { type IDBPDatabase, openDB } from 'idb';

const NAME = 'fedrela-lab';
/** Raise it only to add a store: releases with a lower version can then no longer open the database. */
const VERSION = 1;
const STORES = ['files', 'checkpoints', 'drawings'] as const;

const OPENING_TIMEOUT_MS = 8_000;
/** Enough to write the largest allowed file to a slow disk. */
const REQUEST_TIMEOUT_MS = 60_000;

export type StoreName = (typeof STORES)[number];
export type Database = IDBPDatabase;

let connection: Promise<Database> | undefined;
/** While any request is overdue, new ones fail at once and do not each wait in turn. */
let overdue = 0;

const silence = () => new DOMException('The storage does not answer.', 'TimeoutError');

function within<Result>(timeoutMs: number, request: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      overdue++;
      void Promise.allSettled([request]).then(() => overdue--);
      reject(silence());
    }, timeoutMs);
    request.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

function connect(): Promise<Database> {
  const forget = () => {
    connection = undefined;
  };
  const opening = openDB(NAME, VERSION, {
    upgrade(database) {
      for (const store of STORES) {
        if (!database.objectStoreNames.contains(store)) database.createObjectStore(store);
      }
    },
    // A newer version in another tab waits for this one to let go.
    blocking(_current, _wanted, event) {
      (event.target as IDBDatabase).close();
      forget();
    },
    terminated: forget,
  });
  opening.catch(forget);
  return opening;
}

export async function transact<Result>(job: (database: Database) => Promise<Result>): Promise<Result> {
  if (overdue > 0) throw silence();
  connection ??= connect();
  return within(REQUEST_TIMEOUT_MS, job(await within(OPENING_TIMEOUT_MS, connection)));
}
