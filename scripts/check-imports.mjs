// Checks that packages import only what they declare, by name, and only from the layers above them.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { findImportProblems } from './import-rules.mjs';
import { readManifest, workspaces } from './workspaces.mjs';

const filesOf = (folder) =>
  ['src', 'test']
    .filter((part) => existsSync(`${folder}/${part}`))
    .flatMap((part) =>
      readdirSync(`${folder}/${part}`, { recursive: true }).map((path) => `${part}/${path.replaceAll('\\', '/')}`),
    )
    .filter((path) => /\.(tsx?|m?js)$/.test(path))
    .map((path) => [path, readFileSync(`${folder}/${path}`, 'utf8')]);

const problems = findImportProblems(
  workspaces.map((workspace) => ({ ...workspace, files: filesOf(workspace.folder) })),
  readManifest('.'),
);
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
