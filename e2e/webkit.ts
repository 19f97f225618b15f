/** Drives WebKitGTK through the few WebDriver commands that the test needs. Playwright's WebKit is a download, not a package. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect } from '@playwright/test';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function startWebKit({ driver, screen }, home: string) {
  const xvfb = spawn(screen, ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1366x768x24'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const display = String(await once(xvfb.stdout, 'data')).trim();
  const port = await freePort();
  const server = spawn(driver, ['--host=127.0.0.1', `--port=${port}`], {
    env: { PATH: process.env.PATH, HOME: home, DISPLAY: `:${display}`, WEBKIT_DISABLE_COMPOSITING_MODE: '1' },
    stdio: 'ignore',
    detached: true,
  });
  const close = () => {
    process.kill(-server.pid);
    xvfb.kill();
  };

  let base = `http://127.0.0.1:${port}`;
  async function send(path, body?) {
    const response = await fetch(base + path, body && { method: 'POST', body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  }
  try {
    await expect(() => send('/status')).toPass({ timeout: 60_000 });
    base += `/session/${(await send('/session', { capabilities: {} })).sessionId}`;
  } catch (error) {
    close();
    throw error;
  }

  const evaluate = (code, ...args) =>
    send('/execute/sync', { script: `return (${code})(...arguments)`, args });
  return {
    close,
    evaluate,
    goto: (url) => send('/url', { url }),
    waitFor: (selector) =>
      expect
        .poll(() => evaluate((css) => document.querySelector(css) !== null, selector), {
          timeout: 120_000,
          message: selector,
        })
        .toBe(true),
    async type(selector, text) {
      const [id] = Object.values(await send('/element', { using: 'css selector', value: selector }));
      await send(`/element/${id}/value`, { text });
    },
  };
}
