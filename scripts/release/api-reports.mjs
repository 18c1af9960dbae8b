// Compares each entry point's built declarations with its report in `api/`. With --update, rewrites the reports.
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { entryPoints } from '../workspaces.mjs';

const isUpdate = process.argv.includes('--update');
const stable = entryPoints.filter(({ specifier }) => !specifier.endsWith('/internal'));
const typesOf = ({ source }) => resolve(source.replace('/src/', '/dist/').replace(/\.ts$/, '.d.ts'));
const reportOf = ({ specifier }) => `${specifier.replace('@tickframe/', '').replace('/', '-')}.api.md`;

const configOf = (entry) =>
  ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve(entry.folder, 'package.json'),
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: typesOf(entry),
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: { module: 'NodeNext', target: 'ES2023', strict: true, skipLibCheck: true, types: [] },
          files: [typesOf(entry)],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: reportOf(entry),
        reportFolder: resolve('api'),
        reportTempFolder: resolve('node_modules/.cache/api'),
        // A type that only appears in a signature binds us as much as an exported one.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: { default: { logLevel: 'none' } } },
    },
  });

mkdirSync('api', { recursive: true });
const compilerState = CompilerState.create(configOf(stable[0]), { additionalEntryPoints: stable.map(typesOf) });
const stale = readdirSync('api').filter((name) => !stable.some((entry) => reportOf(entry) === name));
const changed = stable.filter(
  (entry) =>
    Extractor.invoke(configOf(entry), {
      compilerState,
      localBuild: isUpdate,
      messageCallback: (message) => void (message.handled = true),
    }).apiReportChanged,
);

if (isUpdate) {
  for (const name of stale) rmSync(`api/${name}`);
} else if (changed.length + stale.length > 0) {
  console.error(`The public API differs from api/ in: ${[...changed.map(reportOf), ...stale].join(', ')}.`);
  console.error('Run `npm run api`, and check in its diff that nothing was removed or narrowed.');
  process.exitCode = 1;
}
