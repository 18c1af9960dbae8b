import { expect, test } from 'vitest';
import { findImportProblems } from '../import-rules.mjs';

const workspace = (name, dependencies, files) => ({
  folder: `packages/${name}`,
  manifest: {
    name: `@tickframe/${name}`,
    dependencies: Object.fromEntries(dependencies.map((d) => [`@tickframe/${d}`, '*'])),
  },
  files: Object.entries(files),
});
const check = (...workspaces) => findImportProblems(workspaces, { devDependencies: { vitest: '*' } });
const rowset = workspace('rowset', [], {});

test('declared imports from a layer above pass', () => {
  const files = { 'src/a.ts': "import '@tickframe/rowset'; import './b.js';", 'test/a.ts': "import 'vitest';" };
  expect(check(rowset, workspace('table', ['rowset'], files))).toEqual([]);
});

test.each([
  [[], "import '@tickframe/rowset';", /does not declare/],
  [[], "import 'vitest';", /does not declare/],
  [[], "export * from '../../rowset/src/index.js';", /reaches outside/],
  [['rowset'], '', /never imports/],
])('with dependencies %j, %s is reported', (dependencies, text, problem) => {
  expect(check(rowset, workspace('table', dependencies, { 'src/a.ts': text }))).toEqual([
    expect.stringMatching(problem),
  ]);
});

test('a cycle is reported', () => {
  const table = workspace('table', ['rowset'], { 'src/a.ts': "import '@tickframe/rowset';" });
  const looped = workspace('rowset', ['table'], { 'src/a.ts': "import '@tickframe/table';" });
  expect(check(looped, table)).toEqual([expect.stringMatching(/rowset depends on @tickframe\/table/)]);
});
