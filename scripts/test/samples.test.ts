// Runs every `ts` or `js` sample of the READMEs and docs against the built packages.
// A `text` block straight after a sample is what it must print.
import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { afterAll, expect, test } from 'vitest';

const folders = ['packages', 'apps']
  .filter(existsSync)
  .flatMap((parent) => readdirSync(parent).map((name) => join(parent, name)));
const pages = ['README.md', 'CONTRIBUTING.md', ...folders.map((folder) => join(folder, 'README.md'))]
  .concat(existsSync('docs') ? readdirSync('docs').map((name) => join('docs', name)) : [])
  .filter((page) => page.endsWith('.md') && existsSync(page));

const home = mkdtempSync(resolve('node_modules/.samples-'));
for (const folder of folders.filter((path) => existsSync(join(path, 'package.json')))) {
  const link = join(home, 'node_modules', JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).name);
  mkdirSync(dirname(link), { recursive: true });
  symlinkSync(resolve(folder), link, 'junction');
}
afterAll(() => rmSync(home, { recursive: true }));

const samples = pages.flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/^```(?:ts|js)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?/gms)].map(
    ([, code, output], i) => ({
      name: `${page}, sample ${i + 1}`,
      code,
      output,
    }),
  ),
);

test.each(samples)('$name', ({ code, output }) => {
  const cwd = mkdtempSync(join(home, 'sample-'));
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
  writeFileSync(join(cwd, 'sample.mjs'), ts.transpileModule(code, { compilerOptions }).outputText);
  const env = { ...process.env, FORCE_COLOR: '0' };
  const { status, stdout, stderr } = spawnSync(process.execPath, ['sample.mjs'], {
    cwd,
    env,
    encoding: 'utf8',
    timeout: 60_000,
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  if (output !== undefined) expect(stdout.trimEnd()).toBe(output.trimEnd());
});
