import react from '@vitejs/plugin-react';
import { defineConfig, type ViteUserConfig } from 'vitest/config';

/** Everything is bundled, so that the installed package has no dependencies. */
function forNode(folder: string, input: Record<string, string>, external: string[] = []): ViteUserConfig {
  return {
    publicDir: false,
    ssr: { noExternal: true, external },
    build: { ssr: true, outDir: `dist/${folder}`, target: 'node20', rolldownOptions: { input } },
  };
}

const TFJS = ['@tensorflow/tfjs', '@tensorflow/tfjs-core', '@tensorflow/tfjs-backend-wasm'];

const app: ViteUserConfig = {
  // Relative addresses let the build work from any sub-path.
  base: './',
  plugins: [react()],
  worker: { format: 'es' },
  build: { outDir: 'dist/app', assetsInlineLimit: 0, chunkSizeWarningLimit: 2000 },
  test: {
    include: ['src/**/*.test.{ts,tsx}'],
    globalSetup: 'src/tooling/before-unit-tests.mjs',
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
