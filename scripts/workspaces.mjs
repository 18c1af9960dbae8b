import { existsSync, readdirSync, readFileSync } from 'node:fs';

export const readManifest = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));

/** Every package and app, as `{ folder, manifest }`. Scripts run from the repository's root. */
export const workspaces = ['packages', 'apps']
  .flatMap((parent) => readdirSync(parent).map((name) => `${parent}/${name}`))
  .filter((folder) => existsSync(`${folder}/package.json`))
  .map((folder) => ({ folder, manifest: readManifest(folder) }));

export const published = workspaces.filter(({ manifest }) => !manifest.private);

/** What a program can import, as `{ folder, specifier, source }`. */
export const entryPoints = published.flatMap(({ folder, manifest }) =>
  Object.entries(manifest.exports ?? {}).map(([subpath, conditions]) => ({
    folder,
    specifier: manifest.name + subpath.slice(1),
    source: folder + conditions['@tickframe/source'].slice(1),
  })),
);
