/**
 * Keeps every file of the build, and answers from that copy. Workbox's own precache deletes the old
 * version's files when a new one starts; here they stay while other tabs may still load parts of them.
 */
interface Lasting extends Event {
  waitUntil(work: Promise<unknown>): void;
}

interface Events {
  install: Lasting;
  activate: Lasting;
  message: MessageEvent;
  fetch: { request: Request; respondWith(response: Promise<Response>): void };
}

/** The part of a service worker's scope that is used here: its full types clash with the DOM's. */
declare const self: {
  /** Filled in by the build. A file with a hash in its name has no revision. */
  __WB_MANIFEST: { url: string; revision: string | null; integrity: string }[];
  registration: { scope: string };
  clients: {
    claim(): Promise<void>;
    matchAll(options: { type: 'window'; includeUncontrolled: boolean }): Promise<{ url: string }[]>;
  };
  skipWaiting(): Promise<void>;
  addEventListener<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): void;
};

const { scope } = self.registration;
/** Two copies of the app on one host share its storage. */
const CACHE = `fedrela-lab.v1 ${scope}`;

/** Each file's key in the cache and the hash of its content, by its address. */
const FILES = new Map(
  self.__WB_MANIFEST.map(({ url, revision, integrity }) => {
    const { href } = new URL(url, scope);
    return [href, { key: revision ? `${href}?revision=${revision}` : href, integrity }];
  }),
);

/** A host may answer with a stale file, or with its own page in place of one that it lacks. */
async function isGenuine(response: Response | undefined, integrity: string): Promise<boolean> {
  if (!response?.ok) return false;
  const digest = await crypto.subtle.digest('SHA-256', await response.clone().arrayBuffer());
  return integrity === `sha256-${btoa(String.fromCharCode(...new Uint8Array(digest)))}`;
}

/** One file at a time, to leave the network to the page. A broken-off attempt goes on where it stopped. */
async function keepFiles(): Promise<void> {
  const cache = await caches.open(CACHE);
  for (const [address, { key, integrity }] of FILES) {
    // What an earlier release kept was not checked.
    if (await isGenuine(await cache.match(key, { ignoreVary: true }), integrity)) continue;
    await cache.delete(key, { ignoreVary: true });
    let response = await fetch(address);
    if (response.ok && !(await isGenuine(response, integrity)))
      response = await fetch(address, { cache: 'reload' });
    if (!(await isGenuine(response, integrity)))
      throw new Error(`${address} is not the file that was built.`);
    // Some hosts redirect index.html, and a page cannot be opened from a response that remembers it.
    await cache.put(key, new Response(response.body, response));
  }
}

async function dropOldFiles(): Promise<void> {
  const tabs = await self.clients.matchAll({ type: 'window', includeUncontrolled: true });
  // One tab is the one that asked for this version, and is about to reload.
  if (tabs.filter(({ url }) => url.startsWith(scope)).length > 1) return;
  const cache = await caches.open(CACHE);
  const wanted = new Set([...FILES.values()].map(({ key }) => key));
  for (const request of await cache.keys()) if (!wanted.has(request.url)) await cache.delete(request);
}

async function answer(request: Request): Promise<Response> {
  const [address] = request.url.split(/[?#]/);
  const file = address === scope ? `${scope}index.html` : address;
  const kept = await caches
    .match(FILES.get(file)?.key ?? file, { cacheName: CACHE, ignoreVary: true })
    .catch(() => undefined);
  return kept ?? fetch(request);
}

self.addEventListener('install', (event) => event.waitUntil(keepFiles()));
self.addEventListener('activate', (event) =>
  event.waitUntil(dropOldFiles().then(() => self.clients.claim())),
);
// Pages of every earlier release send these words.
self.addEventListener('message', ({ data }) => data === 'take over' && self.skipWaiting());
self.addEventListener('fetch', (event) => {
  const { method, url } = event.request;
  if (method === 'GET' && url.startsWith(scope)) event.respondWith(answer(event.request));
});

export {};
