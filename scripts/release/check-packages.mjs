// Tries the built packages as users get them: packed and linted, then installed and run outside the checkout.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { entryPoints, published, readManifest, workspaces } from '../workspaces.mjs';
import { run } from './run.mjs';

const home = mkdtempSync(join(tmpdir(), 'tickframe-'));
const tool = (name) => resolve('node_modules/.bin', name);
const tarballOf = ({ manifest: { name, version } }) =>
  join(home, 'tarballs', `${name.replace('@', '').replace('/', '-')}-${version}.tgz`);

function projectWith(name, ...packages) {
  const project = join(home, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  run(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...packages);
  return project;
}

function runProgramAndCommand(project) {
  cpSync('scripts/release/fixtures/program.ts', join(project, 'program.ts'));
  run(project, tool('tsc'), '--strict', '--module', 'nodenext', '--target', 'es2022', 'program.ts');
  run(project, process.execPath, 'program.js');
  run(project, process.execPath, '--input-type=commonjs', '-e', "require('tickframe').table([{ A: 1 }])");
  const query = ['query', 'board.parquet', '--agg', 'All=sum(Volume)', '--format', 'csv'];
  assert.deepEqual(
    run(project, 'node_modules/.bin/tickframe', ...query)
      .trim()
      .split(/\s+/),
    ['All', '7'],
  );
}

const nodeTypes = `@types/node@${readManifest('.').devDependencies['@types/node']}`;
const checks = {
  'changesets give every package the next version'() {
    const copy = join(home, 'versioning');
    const manifests = workspaces.map(({ folder }) => `${folder}/package.json`);
    for (const path of ['.changeset', 'package.json', 'pnpm-workspace.yaml', ...manifests]) {
      cpSync(path, join(copy, path), { recursive: true });
    }
    writeFileSync(join(copy, '.changeset/trial.md'), "---\n'@tickframe/rowset': patch\n---\n\nA trial.\n");
    run(copy, tool('changeset'), 'version');
    const versions = new Set(published.map(({ folder }) => readManifest(join(copy, folder)).version));
    assert.equal(versions.size, 1);
    assert.ok(!versions.has(published[0].manifest.version));
  },
  'every package packs'() {
    const filters = published.map(({ folder }) => `--filter=./${folder}`);
    run('.', process.execPath, 'scripts/pnpm.mjs', ...filters, 'pack', '--pack-destination', join(home, 'tarballs'));
    assert.equal(readdirSync(join(home, 'tarballs')).length, published.length);
  },
  'publint and arethetypeswrong pass'() {
    for (const workspace of published) {
      run('.', tool('publint'), '--strict', tarballOf(workspace));
      if (workspace.manifest.exports) run('.', tool('attw'), '--profile', 'esm-only', tarballOf(workspace));
    }
  },
  'the tarballs install and run'() {
    const project = projectWith('tarballs-user', nodeTypes, '@types/react', ...published.map(tarballOf));
    runProgramAndCommand(project);
    const imports = entryPoints.map(({ specifier }, i) => `export * as entry${i} from '${specifier}';\n`);
    writeFileSync(join(project, 'entries.ts'), imports.join(''));
    run(project, tool('tsc'), '--strict', '--module', 'nodenext', '--target', 'es2022', 'entries.ts');
    run(project, process.execPath, 'entries.js');
  },
  'rowset, chunk and liveness each run their first sample when installed alone'() {
    for (const name of ['rowset', 'chunk', 'liveness']) {
      const project = projectWith(name, tarballOf(published.find(({ folder }) => folder === `packages/${name}`)));
      const readme = readFileSync(join(project, 'node_modules/@tickframe', name, 'README.md'), 'utf8');
      writeFileSync(join(project, 'sample.ts'), /^```(?:ts|js)\n(.*?)^```/ms.exec(readme)[1]);
      run(project, tool('tsc'), '--strict', '--module', 'nodenext', '--target', 'es2022', 'sample.ts');
      run(project, process.execPath, 'sample.js');
    }
  },
  'the last commit installs from its git URL and runs'() {
    const commit = run('.', 'git', 'rev-parse', 'HEAD').trim();
    runProgramAndCommand(projectWith('git-user', nodeTypes, `git+${pathToFileURL('.')}#${commit}`));
  },
};

try {
  for (const [name, check] of Object.entries(checks)) {
    check();
    console.log(`ok: ${name}`);
  }
} finally {
  rmSync(home, { recursive: true });
}
