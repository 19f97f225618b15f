/** A plain static host for the build: a sub-path, no fallback, no caching, and a strict policy on every file. */
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { text } from 'node:stream/consumers';

const FOLDER = '/courses/ml/lab/';
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

export const builtFile = (path: string) => readFile(new URL(`../dist/app/${path}`, import.meta.url));

export async function startHost() {
  const host = {
    url: '',
    /** Replace it to publish another version. */
    read: builtFile as (path: string) => Promise<Buffer | string>,
    requested: [] as string[],
    missing: [] as string[],
    /** As the browser reports them, from workers too. */
    violations: [] as string[],
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, host.url);
    if (pathname === '/violations') {
      host.violations.push(await text(request));
      return response.end();
    }
    const path = pathname.slice(FOLDER.length) || 'index.html';
    const body = pathname.startsWith(FOLDER) && (await host.read(path).catch(() => undefined));
    (body ? host.requested : host.missing).push(body ? path : pathname);
    response.writeHead(body ? 200 : 404, {
      'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream',
      'Content-Security-Policy': `${POLICY}; report-uri /violations`,
      'Cache-Control': 'no-store',
    });
    response.end(body || undefined);
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  host.url = `http://127.0.0.1:${server.address().port}${FOLDER}`;
  return host;
}
