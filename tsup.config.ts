import { existsSync, readFileSync } from 'node:fs';
import { defineConfig } from 'tsup';

// Every package builds with this file. Its entry points are the sources that its manifest exports.
const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as {
  exports: Record<string, Record<string, string>>;
};

// Bundled, a namespace would become one object. As a module of its own, users' bundlers keep only the members in use.
const namespaces = ['agg', 'op'].filter((name) => existsSync(`src/${name}.ts`));

export default defineConfig({
  entry: [
    ...Object.values(manifest.exports).map((conditions) => conditions['@tickframe/source']),
    ...namespaces.map((name) => `src/${name}.ts`),
  ],
  format: 'esm',
  target: 'es2022',
  platform: 'neutral',
  external: [/^node:/, ...namespaces.map((name) => `./${name}.js`)],
  removeNodeProtocol: false,
  sourcemap: true,
  clean: true,
});
