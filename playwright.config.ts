import { defineConfig } from '@playwright/test';
import { findChromium } from './src/tooling/install.mjs';

const port = process.env.TEST_PORT ?? '4179';
/** Chromium would load it anew for every test, which takes as long as loading the app. */
const NO_ADDRESS_BAR_POPUP = '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup';

export default defineConfig({
  testDir: 'e2e',
  // Every test trains on all the cores that there are, so more than two at once gain nothing.
  workers: 2,
  timeout: 180_000,
  expect: { timeout: 30_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: {
    baseURL: `http://127.0.0.1:${port}/`,
    serviceWorkers: 'block',
    actionTimeout: 30_000,
    viewport: { width: 1366, height: 768 },
    launchOptions: { executablePath: findChromium(), args: ['--enable-unsafe-webgpu', NO_ADDRESS_BAR_POPUP] },
  },
  webServer: {
    command: 'node src/tooling/task.mjs cli',
    env: { PORT: port },
    url: `http://127.0.0.1:${port}/`,
    timeout: 180_000,
  },
});
