import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import ts from 'typescript';

/** A package's source may import only from the rows above its own, which also rules out cycles. Apps come last. */
const LAYERS = [
  ['rowset', 'chunk', 'liveness', 'values'],
  ['sorted-multiset', 'update-graph'],
  ['column-source'],
  ['grouping'],
  ['table'],
  ['expression', 'wire', 'testkit', 'file-io'],
  ['table-ops', 'aggregation', 'updateby', 'join', 'plot-downsampling'],
  ['hierarchical', 'csv', 'json', 'arrow', 'parquet'],
  ['tickframe'],
  ['remote', 'nats'],
  ['react'],
];

const layerOf = (folder) =>
  folder.startsWith('apps/') ? LAYERS.length : LAYERS.findIndex((row) => row.includes(posix.basename(folder)));

const packageOf = (specifier) => specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');

/**
 * What breaks the rules, a line each. A workspace is `{ folder, manifest, files }`, with `files` as pairs of a path within
 * the folder and its text. Tests may also use their package's and the root's development dependencies.
 */
export function findImportProblems(workspaces, rootManifest) {
  const folders = new Map(workspaces.map(({ manifest, folder }) => [manifest.name, folder]));
  return workspaces.flatMap(({ folder, manifest, files }) => {
    const problems = layerOf(folder) < 0 ? [`${folder} is in no layer of scripts/import-rules.mjs`] : [];
    const runtime = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
    const development = [
      manifest.name,
      ...Object.keys({ ...manifest.devDependencies, ...rootManifest.devDependencies }),
    ];
    const unused = new Set(Object.keys(manifest.dependencies ?? {}));
    for (const name of runtime) {
      if (folders.has(name) && layerOf(folders.get(name)) >= layerOf(folder)) {
        problems.push(`${folder} depends on ${name}, which is not in a layer above it`);
      }
    }
    for (const [path, text] of files) {
      const isSource = path.startsWith('src/');
      for (const { fileName: specifier } of ts.preProcessFile(text, true, true).importedFiles) {
        const name = packageOf(specifier);
        if (specifier.startsWith('.')) {
          const leaves = posix.join(posix.dirname(path), specifier).startsWith('..');
          if (leaves) problems.push(`${folder}/${path} reaches outside its package for ${specifier}`);
        } else if (!isBuiltin(specifier) && !runtime.includes(name) && (isSource || !development.includes(name))) {
          problems.push(`${folder}/${path} imports ${name}, which its package does not declare`);
        }
        if (isSource) unused.delete(name);
      }
    }
    return [...problems, ...[...unused].map((name) => `${folder} declares ${name} but never imports it`)];
  });
}
