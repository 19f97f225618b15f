/**
 * Answers a room full of phones with the built files. Each file is read and compressed once, and then sent from
 * memory, so a download that stalls or breaks off holds no file open.
 */
import { readFile, stat } from 'node:fs/promises';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { lookup } from 'mrmime';

/** Every built file has a plain name, and none starts or ends with a dot. */
const BUILT_PATH = /^(\/[\w-]+(\.[\w-]+)*)+$/;
const NO_SUCH_FILE = ['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG'];
/** Fonts and the images' files are compressed already, and go as they are. */
const WORTH_COMPRESSING = 0.9;

interface Content {
  plain: Buffer;
  /** Not Brotli: browsers ask for that only over HTTPS, which a room does not have. */
  gzipped?: Buffer;
}

async function readContent(file: string): Promise<Content> {
  const plain = await readFile(file);
  const gzipped = await promisify(gzip)(plain, { level: 9 });
  return gzipped.length < WORTH_COMPRESSING * plain.length ? { plain, gzipped } : { plain };
}

function acceptsGzip({ headers }: IncomingMessage): boolean {
  return /(^|,)\s*gzip\s*(,|$|;\s*q=(1|0\.0*[1-9]))/i.test(headers['accept-encoding'] ?? '');
}

export function serveFiles(folder: string): RequestListener {
  const kept = new Map<string, { tag: string; content: Promise<Content> }>();

  /** Looks at the disk each time, so that a rebuild does not break a running server. */
  async function find(path: string): Promise<Content & { tag: string }> {
    const file = join(folder, path);
    const { size, mtimeMs } = await stat(file);
    const tag = `W/"${size}-${mtimeMs}"`;
    // On some disks a file answers to its name in any case, and it must be kept only once.
    const key = path.toLowerCase();
    let entry = kept.get(key);
    if (entry?.tag !== tag) {
      entry = { tag, content: readContent(file) };
      kept.set(key, entry);
      entry.content.catch(() => kept.delete(key));
    }
    return { tag, ...(await entry.content) };
  }

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    const path = (request.url ?? '').split('?')[0].replace(/^\/$/, '/index.html');
    if (!BUILT_PATH.test(path)) return response.writeHead(404).end();

    const { tag, plain, gzipped } = await find(path);
    const caching = {
      ETag: tag,
      Vary: 'Accept-Encoding',
      // Only these names carry a hash of their content.
      'Cache-Control': path.startsWith('/assets/') ? 'max-age=31536000, immutable' : 'no-cache',
    };
    if (request.headers['if-none-match'] === tag) return response.writeHead(304, caching).end();
    const body = gzipped && acceptsGzip(request) ? gzipped : plain;
    const type = lookup(path) ?? 'application/octet-stream';
    response.writeHead(200, {
      ...caching,
      'Content-Type': type.startsWith('text/') ? `${type}; charset=utf-8` : type,
      'Content-Length': body.length,
      ...(body === gzipped && { 'Content-Encoding': 'gzip' }),
    });
    return response.end(body);
  }

  return (request, response) => {
    answer(request, response).catch(({ code }: NodeJS.ErrnoException) =>
      response.writeHead(NO_SUCH_FILE.includes(`${code}`) ? 404 : 503).end(),
    );
  };
}
