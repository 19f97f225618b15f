import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import react from '@vitejs/plugin-react';
import { VitePWA } from 'vite-plugin-pwa';
import { defineConfig, type ViteUserConfig } from 'vitest/config';
import { notices } from './src/tooling/notices.ts';

/** Everything is bundled, so that the installed package has no dependencies. */
function forNode(folder: string, input: Record<string, string>, external: string[] = []): ViteUserConfig {
  return {
    publicDir: false,
    plugins: [notices().write()],
    ssr: { noExternal: true, external },
    build: { ssr: true, outDir: `dist/${folder}`, target: 'node20', rolldownOptions: { input } },
  };
}

const TFJS = ['@tensorflow/tfjs', '@tensorflow/tfjs-core', '@tensorflow/tfjs-backend-wasm'];

const integrityOf = (file: string) =>
  `sha256-${createHash('sha256')
    .update(readFileSync(`dist/app/${file}`))
    .digest('base64')}`;

/** Builds the service worker, and gives it the list of files to keep. The page registers it itself. */
const offline = VitePWA({
  strategies: 'injectManifest',
  srcDir: 'src/ui/features/offline',
  filename: 'service-worker.ts',
  injectRegister: false,
  manifest: false,
  injectManifest: {
    rollupFormat: 'iife',
    // This second build does not inherit the first one's log level.
    buildPlugins: { vite: [{ name: 'quiet', config: () => ({ logLevel: 'warn' }) }] },
    globPatterns: ['**/*'],
    // Every browser that can run the app takes its fonts as WOFF2.
    globIgnores: ['**/*.{ttf,woff}'],
    maximumFileSizeToCacheInBytes: 20_000_000,
    manifestTransforms: [
      (files) => ({ manifest: files.map((file) => ({ ...file, integrity: integrityOf(file.url) })) }),
    ],
  },
});

/** WebKit runs a worker's entry again when a lazy chunk imports it, so all that they could share moves out. */
const WORKER_CODE = {
  name: 'worker-code',
  tags: ['$initial' as const],
  test: (id: string) => !id.includes('.worker.ts'),
};

const appNotices = notices({ 'Fashion-MNIST (MIT)': 'public/fashion-mnist' });

const app: ViteUserConfig = {
  // Relative addresses let the build work from any sub-path.
  base: './',
  plugins: [react(), appNotices.write(), offline],
  worker: {
    format: 'es',
    plugins: () => [appNotices.collect()],
    rolldownOptions: { output: { codeSplitting: { groups: [WORKER_CODE] } } },
  },
  build: {
    outDir: 'dist/app',
    assetsInlineLimit: 0,
    // Vite never asks again for a style sheet that failed to load, so none is loaded late.
    cssCodeSplit: false,
    // WebKit remembers a preload that failed, even across a reload, and then never asks for that part again.
    modulePreload: false,
    chunkSizeWarningLimit: 2000,
    // On a slow machine this advice would greet every first start.
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
  test: {
    include: ['src/**/*.test.{ts,tsx}'],
    // These need the Python that `npm run test:flower` installs.
    exclude: process.env.FLOWER_PYTHON ? [] : ['src/flower/checks/**'],
    globalSetup: 'src/tooling/before-unit-tests.mjs',
    // The default leaves a core idle, which on two cores is half of them.
    maxWorkers: '100%',
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
};

export default defineConfig(({ mode }) => {
  if (mode === 'bench') return forNode('bench', { main: 'src/bench/main.ts' }, [...TFJS, '@playwright/test']);
  if (mode !== 'node') return app;
  return forNode('node', {
    cli: 'src/cli/main.ts',
    worker: 'src/cli/worker.ts',
    index: 'src/relabel/index.ts',
  });
});
