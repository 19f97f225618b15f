/** The built app in Chromium: how soon a new τ is painted, how a drag feels, and what it first downloads. */

import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { type BrowserContext, chromium, type Page } from '@playwright/test';
import { BUILT_APP } from '../cli/package-files';
import { serveFiles } from '../cli/serve-files';
import { sum } from '../math/arrays';
import { findChromium } from '../tooling/install.mjs';
import { compare, type Race } from './compare';
import type { Figure } from './figures';
import { changeTauOnce, dragSlider, seemHidden, startFitPeer } from './in-page';
import { defaultBranchSteps } from './rounds';

const DRAG_MS = 4000;
/** How long the page is left alone between its first result and the drag. */
const READING_MS = 5000;

async function open(page: Page, url: string): Promise<void> {
  await page.goto('about:blank');
  await page.goto(url);
  await page.locator('main[aria-busy="false"]').waitFor({ timeout: 600_000 });
}

async function measureDrag(
  page: Page,
  scene: string,
  goals?: { frames: number; retrained: number },
): Promise<Figure[]> {
  await page.waitForTimeout(READING_MS);
  const { longestTaskMs, frames, framesRetrained } = await page.evaluate(dragSlider, DRAG_MS);
  return [
    { what: `Drag, ${scene}: frames`, value: (1000 * frames) / DRAG_MS, unit: '/s', atLeast: goals?.frames },
    {
      what: `Drag, ${scene}: frames with the result of their own τ`,
      value: (100 * framesRetrained) / frames,
      unit: '%',
      atLeast: goals?.retrained,
    },
    { what: `Drag, ${scene}: longest task over 50 ms`, value: longestTaskMs, unit: ' ms', atMost: 50 },
  ];
}

async function raceNewTau(context: BrowserContext, url: string): Promise<Race[]> {
  const [page, peerPage] = [await context.newPage(), await context.newPage()];
  await peerPage.goto(`${url}icon.svg`);
  const fit = await peerPage.evaluateHandle(startFitPeer, await defaultBranchSteps());
  await page.addInitScript(seemHidden);
  await page.bringToFront();
  await open(page, url);
  let tau = 5.5;
  const newTau = (by: 'slider' | 'link') => () => page.evaluate(changeTauOnce, { tau: ++tau, by });
  const work = 'Unprepared τ until painted';
  const goal = { work, peer: 'tfjs fit, wasm, as many steps', reach: 30 };
  const races = [
    await compare(goal, newTau('slider'), () => fit.evaluate((run) => run()), { warmUps: 2 }),
    await compare({ work: `${work}, by the link`, peer: 'by the slider' }, newTau('link'), newTau('slider')),
  ];
  await Promise.all([page.close(), peerPage.close()]);
  return races;
}

/** Serves the app, and under /peer/ the tfjs files that the peer's worker loads. */
function serve() {
  const tensorflow = dirname(
    dirname(createRequire(import.meta.url).resolve('@tensorflow/tfjs/package.json')),
  );
  const [app, peer] = [serveFiles(fileURLToPath(BUILT_APP)), serveFiles(tensorflow)];
  return createServer((request, response) => {
    if (!request.url?.startsWith('/peer/')) return app(request, response);
    request.url = request.url.slice('/peer'.length);
    peer(request, response);
  });
}

export async function measurePage(): Promise<{ races: Race[]; figures: Figure[] }> {
  const server = serve();
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const browser = await chromium.launch({ executablePath: findChromium() });
  try {
    const context = await browser.newContext({
      viewport: { width: 1366, height: 650 },
      serviceWorkers: 'block',
    });
    const scripts = new Set<string>();
    context.on(
      'request',
      (request) => request.url().endsWith('.js') && scripts.add(new URL(request.url()).pathname.slice(1)),
    );
    const page = await context.newPage();
    await open(page, url);
    const scriptKb =
      sum([...scripts].map((path) => gzipSync(readFileSync(new URL(path, BUILT_APP))).length)) / 1000;

    const figures: Figure[] = [
      { what: 'JavaScript for the first result, gzipped', value: scriptKb, unit: ' kB', atMost: 300 },
    ];
    figures.push(...(await measureDrag(page, 'default scene', { frames: 50, retrained: 90 })));
    await open(page, `${url}#version=2&data.source=fashion-mnist&clients.count=100`);
    figures.push(...(await measureDrag(page, 'Fashion-MNIST, 100 clients')));
    await page.close();
    return { races: await raceNewTau(context, url), figures };
  } finally {
    await browser.close();
    server.close();
  }
}
