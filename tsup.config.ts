import { readFileSync } from 'node:fs';
import { defineConfig } from 'tsup';

// Every package builds with this file. Its entry points are the sources that its manifest exports.
const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as {
  exports: Record<string, Record<string, string>>;
};

export default defineConfig({
  entry: Object.values(manifest.exports).map((conditions) => conditions['@tickframe/source']),
  format: 'esm',
  target: 'es2022',
  platform: 'neutral',
  external: [/^node:/],
  removeNodeProtocol: false,
  sourcemap: true,
  clean: true,
});
