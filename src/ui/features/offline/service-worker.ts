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
  __WB_MANIFEST: { url: string; revision: string | null }[];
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

/** Each file's key in the cache, by its address. */
const KEYS = new Map(
  self.__WB_MANIFEST.map(({ url, revision }) => {
    const { href } = new URL(url, scope);
    return [href, revision ? `${href}?revision=${revision}` : href];
  }),
);

/** One file at a time, to leave the network to the page. A broken-off attempt goes on where it stopped. */
async function keepFiles(): Promise<void> {
  const cache = await caches.open(CACHE);
  for (const [address, key] of KEYS) {
    if (await cache.match(key, { ignoreVary: true })) continue;
    const response = await fetch(address, { cache: key === address ? 'default' : 'no-cache' });
    if (!response.ok) throw new Error(`${address} answered with status ${response.status}`);
    // Some hosts redirect index.html, and a page cannot be opened from a response that remembers it.
    await cache.put(key, new Response(response.body, response));
  }
}

async function dropOldFiles(): Promise<void> {
  const tabs = await self.clients.matchAll({ type: 'window', includeUncontrolled: true });
  // One tab is the one that asked for this version, and is about to reload.
  if (tabs.filter(({ url }) => url.startsWith(scope)).length > 1) return;
  const cache = await caches.open(CACHE);
  const wanted = new Set(KEYS.values());
  for (const request of await cache.keys()) if (!wanted.has(request.url)) await cache.delete(request);
}

async function answer(request: Request): Promise<Response> {
  const [address] = request.url.split(/[?#]/);
  const file = address === scope ? `${scope}index.html` : address;
  const kept = await caches
    .match(KEYS.get(file) ?? file, { cacheName: CACHE, ignoreVary: true })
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
