import { defineConfig } from 'tsup';

// Files are compiled one by one, so that workloads can be found by listing their folder.
export default defineConfig({ entry: ['src/**/*.ts'], format: 'esm', target: 'es2022', bundle: false, clean: true });
