import { defaultClientConditions, defineConfig } from 'vite';

export default defineConfig(({ isSsrBuild }) => ({
  resolve: {
    // The packages are bundled from their sources, so this build waits for none of theirs, and `vite` reloads them too.
    conditions: ['@tickframe/source', ...defaultClientConditions],
    // vega-datasets exports only a loader that uses the network, so its files are reached by path.
    alias: { 'vega-datasets/data': `${import.meta.dirname}/node_modules/vega-datasets/data` },
  },
  worker: { format: 'es' },
  build: isSsrBuild
    ? { outDir: 'dist/server', copyPublicDir: false, rolldownOptions: { input: 'src/server/main.ts' } }
    : { outDir: 'dist/page', assetsInlineLimit: 0, reportCompressedSize: false, chunkSizeWarningLimit: 1000 },
}));
