import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const FOLDER = new URL('../../peers/', import.meta.url);

// Its manifest asks for a newer Node than it needs, so npm skips it as an optional dependency unless it is named.
const ABI = { linux: '-gnu', win32: '-msvc' }[process.platform as string] ?? '';
const POLARS_BINARY = `nodejs-polars-${process.platform}-${process.arch}${ABI}`;

export function installPeers(): void {
  const { dependencies } = JSON.parse(readFileSync(new URL('package.json', FOLDER), 'utf8')) as {
    dependencies: Record<string, string>;
  };
  const isInstalled = (name: string): boolean => existsSync(new URL(`node_modules/${name}/package.json`, FOLDER));
  if ([...Object.keys(dependencies), POLARS_BINARY].every(isInstalled)) return;
  console.log('Installing the peers. This happens once, and takes a minute or two.');
  const flags = ['--no-save', '--no-package-lock', '--no-audit', '--no-fund', '--loglevel=error'];
  const { status } = spawnSync('npm', ['install', ...flags, `${POLARS_BINARY}@${dependencies['nodejs-polars']}`], {
    cwd: FOLDER,
    stdio: 'inherit',
    shell: process.platform === 'win32',
  });
  if (status !== 0) process.exit(1);
}

/** Imports a peer. Their types are not installed when this compiles, so the caller declares what it uses. */
export async function loadPeer<Module>(name: string): Promise<Module> {
  const { load } = (await import(new URL('load.js', FOLDER).href)) as { load(name: string): Promise<Module> };
  return load(name);
}
