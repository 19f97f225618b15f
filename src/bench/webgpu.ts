/** A training step on the built app's WebGPU engine, in Chromium. Its counts hold for any GPU, and its times only for this one. */
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { chromium, type Page } from '@playwright/test';
import { type Endpoint, wrap } from 'comlink';
import sirv from 'sirv';
import { BUILT_APP } from '../cli/package-files';
import { textTable } from '../cli/text-table';
import { timeWorkloads } from '../engines/pace-table';
import { findChromium } from '../tooling/install.mjs';
import type { timer } from '../ui/state/workers/engines';

/** The app's own timing worker, with its messages carried out of the page. It answers one at a time. */
async function timerIn(page: Page) {
  const script = readdirSync(new URL('assets', BUILT_APP)).find((name) =>
    /^clients\.worker-.*\.js$/.test(name),
  );
  const worker = await page.evaluateHandle(
    (url) => new Worker(url, { type: 'module', name: 'timing' }),
    `/assets/${script}`,
  );
  const ask = (inPage: Worker, message: unknown) =>
    new Promise((answer) => {
      inPage.onmessage = ({ data }) => answer(data);
      inPage.postMessage(message);
    });
  const replies = new EventTarget();
  const postMessage: Endpoint['postMessage'] = async (message) =>
    replies.dispatchEvent(new MessageEvent('message', { data: await worker.evaluate(ask, message) }));
  return wrap<typeof timer>(Object.assign(replies, { postMessage }));
}

export async function measureWebGpu(): Promise<string> {
  const server = createServer(sirv(fileURLToPath(BUILT_APP))).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const browser = await chromium.launch({ executablePath: findChromium(), args: ['--enable-unsafe-webgpu'] });
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/notices.txt`);
    const adapter = await page.evaluate(async () => {
      const found = await navigator.gpu?.requestAdapter({ powerPreference: 'high-performance' });
      return found && `${found.info.vendor} ${found.info.architecture}`;
    });
    if (!adapter) return 'Skipped: this Chromium has no WebGPU adapter.';
    const remote = await timerIn(page);
    const { rows, failures } = await timeWorkloads(['webgpu'], (...args) => remote.timePace(...args));
    return [`WebGPU on ${adapter}`, textTable(rows), ...failures].join('\n');
  } finally {
    await browser.close();
    server.close();
  }
}
