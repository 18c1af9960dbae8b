import { defineConfig } from 'tsup';

export default defineConfig({
  entry: ['src/demo.ts', 'src/measure.ts', 'src/worker.ts'],
  format: 'esm',
  target: 'node20',
  removeNodeProtocol: false,
  sourcemap: true,
  clean: true,
});
