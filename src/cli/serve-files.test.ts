import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readlinkSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFile } from './cli.testkit';
import { serveFiles } from './serve-files';

const SCRIPT = 'console.log("τ");\n'.repeat(1000);
const GZIP = { 'accept-encoding': 'gzip, deflate' };

async function startServer() {
  const folder = join(dirname(scratchFile('outside.txt', 'private')), 'app');
  mkdirSync(join(folder, 'assets'), { recursive: true });
  writeFileSync(join(folder, 'index.html'), '<p>first</p>');
  writeFileSync(join(folder, '.built'), '');
  writeFileSync(join(folder, 'assets', 'main-B_x1.js'), SCRIPT);
  const server = createServer(serveFiles(folder)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const begin = async (path, headers = {}, method = 'GET') =>
    (
      await once(
        request({ host: '127.0.0.1', port: server.address().port, path, headers, method }).end(),
        'response',
      )
    )[0];
  const get = async (...args) => {
    const response = await begin(...args);
    return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
  };
  return { folder, begin, get };
}

test('a file goes compressed to whoever accepts that, unless it would not shrink', async () => {
  const { folder, get } = await startServer();
  const { headers, body } = await get('/assets/main-B_x1.js', GZIP);
  expect(String(gunzipSync(body))).toBe(SCRIPT);
  expect(headers).toMatchObject({
    'content-encoding': 'gzip',
    'content-length': String(body.length),
    'content-type': 'text/javascript; charset=utf-8',
    vary: 'Accept-Encoding',
  });
  for (const accepted of ['', 'identity', 'br', 'gzip;q=0', 'br, gzip; q=0.0'])
    expect(String((await get('/assets/main-B_x1.js', { 'accept-encoding': accepted })).body), accepted).toBe(
      SCRIPT,
    );
  expect((await get('/assets/main-B_x1.js', { 'accept-encoding': 'br, gzip;q=0.5' })).body).toEqual(body);

  const noise = randomBytes(5000);
  writeFileSync(join(folder, 'images.bin'), noise);
  expect((await get('/images.bin', GZIP)).body).toEqual(noise);
});

test('a hashed file is kept for good, and any other is checked and follows a rebuild', async () => {
  const { folder, get } = await startServer();
  expect((await get('/assets/main-B_x1.js')).headers['cache-control']).toMatch(/immutable/);
  const { headers } = await get('/?from=a-mail');
  expect(headers['cache-control']).toBe('no-cache');
  const again = { 'if-none-match': headers.etag };
  expect((await get('/', again)).status).toBe(304);
  writeFileSync(join(folder, 'index.html'), '<p>the second</p>');
  expect(String((await get('/', again)).body)).toBe('<p>the second</p>');
});

test('it serves the built files and nothing else', async () => {
  const { get } = await startServer();
  const others = [
    '/.built',
    '/assets',
    '/assets/',
    '/index.html/x',
    '/../outside.txt',
    '/%2e%2e/outside.txt',
  ];
  for (const path of [...others, '/..\\outside.txt', '/%00', '/%', `/${'a'.repeat(5000)}`])
    expect((await get(path)).status, path).toBe(404);
  expect((await get('/', {}, 'POST')).status).toBe(405);
  expect(await get('/', {}, 'HEAD')).toMatchObject({ status: 200, body: Buffer.alloc(0) });
  expect(String((await get('/', { range: 'bytes=9-2' })).body)).toBe('<p>first</p>');
});

// Only Linux lists a process's open files there.
test.runIf(existsSync('/proc/self/fd'))(
  'a download that stalls or breaks off holds no file open',
  async () => {
    const { folder, begin, get } = await startServer();
    // More than the system buffers for a connection, so that none can finish.
    writeFileSync(join(folder, 'images.bin'), Buffer.alloc(30e6));
    const openFiles = () =>
      readdirSync('/proc/self/fd')
        .map((descriptor) => `/proc/self/fd/${descriptor}`)
        .filter((link) => existsSync(link) && readlinkSync(link).startsWith(folder));
    const stalled = await Promise.all(Array.from({ length: 20 }, () => begin('/images.bin')));
    expect(openFiles()).toEqual([]);
    for (const download of stalled) download.destroy();
    expect((await get('/')).status).toBe(200);
    expect(openFiles()).toEqual([]);
  },
);
