// Checks that packages import only what they declare, by name, and only from the layers above them.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { findImportProblems } from './import-rules.mjs';

const read = (path) => readFileSync(path, 'utf8');
const list = (folder, options) => (existsSync(folder) ? readdirSync(folder, options) : []);

const workspaces = ['packages', 'apps']
  .flatMap((parent) => list(parent).map((name) => `${parent}/${name}`))
  .filter((folder) => existsSync(`${folder}/package.json`))
  .map((folder) => ({
    folder,
    manifest: JSON.parse(read(`${folder}/package.json`)),
    files: ['src', 'test']
      .flatMap((part) =>
        list(`${folder}/${part}`, { recursive: true }).map((path) => `${part}/${path.replaceAll('\\', '/')}`),
      )
      .filter((path) => /\.(tsx?|m?js)$/.test(path))
      .map((path) => [path, read(`${folder}/${path}`)]),
  }));

const problems = findImportProblems(workspaces, JSON.parse(read('package.json')));
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
