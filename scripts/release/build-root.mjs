// Installing from a git URL installs the repository's root, so the root builds one self-contained copy of `tickframe`
// and its command. npm has not linked the workspaces there, so packages are found by path.
import { rmSync } from 'node:fs';
import { posix } from 'node:path';
import { entryPoints } from '../workspaces.mjs';

// pnpm runs `prepare` at every install of the workspace, where the bundle is not needed.
const isWorkspaceInstall =
  process.env.npm_lifecycle_event === 'prepare' && process.env.npm_config_user_agent?.startsWith('pnpm');
if (isWorkspaceInstall) process.exit(0);

const { build } = await import('tsup');
const { declarationsOf, writeFile } = await import('./declarations.mjs');
const sources = Object.fromEntries(entryPoints.map(({ specifier, source }) => [specifier, `./${source}`]));

rmSync('dist', { recursive: true, force: true });
await build({
  config: false,
  entry: { index: sources.tickframe, node: sources['tickframe/node'], cli: 'apps/cli/src/cli.ts' },
  format: 'esm',
  target: 'es2022',
  platform: 'neutral',
  external: [/^node:/],
  removeNodeProtocol: false,
  silent: true,
  esbuildOptions: (options) => void (options.alias = sources),
});

const typesPath = (source) => posix.join('dist/types', source.replace(/^(\.\/)?packages\//, '').replace('/src/', '/'));
for (const { path, text } of declarationsOf(entryPoints.filter(({ folder }) => folder === 'packages/tickframe'))) {
  const target = typesPath(path);
  const relativeTo = (source) => `./${posix.relative(posix.dirname(target), typesPath(source)).replace(/ts$/, 'js')}`;
  writeFile(
    target,
    text.replace(/(?<=(?:from |import\()['"])[^'"]+/g, (name) => (name in sources ? relativeTo(sources[name]) : name)),
  );
}
