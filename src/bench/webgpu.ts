/** What a training step asks of WebGPU, counted in the built app in Chromium. The GPU runs none of it, so any adapter will do. */
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { chromium, type Page } from '@playwright/test';
import { type Endpoint, wrap } from 'comlink';
import { least } from 'd3-array';
import { BUILT_APP } from '../cli/package-files';
import { serveFiles } from '../cli/serve-files';
import { textTable } from '../cli/text-table';
import { ModelBuilder } from '../engines/model';
import type { Pace } from '../engines/timing';
import { cifarResNet, WORKLOADS } from '../engines/workloads';
import { findChromium } from '../tooling/install.mjs';
import type { timer } from '../ui/state/workers/engines';

const BATCH_SIZE = 32;
/** The quickest of so many timings counts. */
const TURNS = 5;
const NETWORKS = [
  ...Object.values(WORKLOADS),
  { name: 'ResNet-18 of width 64', architecture: cifarResNet(18, 64) },
];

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
  const server = createServer(serveFiles(fileURLToPath(BUILT_APP))).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const browser = await chromium.launch({ executablePath: findChromium(), args: ['--enable-unsafe-webgpu'] });
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/notices.txt`);
    if (!(await page.evaluate(async () => Boolean(await navigator.gpu?.requestAdapter()))))
      return 'Skipped: this Chromium has no WebGPU adapter.';
    const remote = await timerIn(page);
    const rows = [
      [
        'WebGPU step',
        'Dispatches',
        'JavaScript, ms',
        'Each further client, ms',
        'Longest loop',
        'Its workgroups',
      ],
    ];
    for (const { name, architecture } of NETWORKS) {
      const model = new ModelBuilder(architecture).withDenseHead();
      const paces: Pace[] = [];
      while (paces.length < TURNS) paces.push(await remote.timeScript(model, BATCH_SIZE));
      const stack = least(paces, (pace) => pace.stack?.scriptMs)?.stack;
      if (!stack) throw new Error('The WebGPU engine gave no tally.');
      const { dispatches, scriptMs, clientScriptMs, timed, longestLoop } = stack;
      const times = [scriptMs, timed > 1 && clientScriptMs].map((ms) =>
        ms === false ? '–' : Number(ms.toPrecision(2)),
      );
      rows.push([name, dispatches, ...times, longestLoop.terms, longestLoop.workgroups].map(String));
    }
    return textTable(rows);
  } finally {
    await browser.close();
    server.close();
  }
}
