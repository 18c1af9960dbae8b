import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';
import { entryPoints } from '../workspaces.mjs';

// Tables are disposable, and a user's `lib` setting may not know the symbol.
const BANNER = '/// <reference lib="esnext.disposable" />\n';

/**
 * The declarations of all that `entries` reach, as `{ path, text }` with each path beside its source. One program serves
 * every package, which is some twenty times quicker than a declaration build for each.
 */
export function declarationsOf(entries) {
  const { config } = ts.readConfigFile('tsconfig.base.json', ts.sys.readFile);
  const program = ts.createProgram(
    entries.map(({ source }) => resolve(source)),
    {
      ...ts.convertCompilerOptionsFromJson(config.compilerOptions, '.').options,
      paths: Object.fromEntries(entryPoints.map(({ specifier, source }) => [specifier, [resolve(source)]])),
      types: ['node'],
      noEmit: false,
      noCheck: true,
      declaration: true,
      emitDeclarationOnly: true,
    },
  );
  const files = [];
  const { diagnostics } = program.emit(undefined, (absolute, text) => {
    const path = relative('.', absolute).replaceAll('\\', '/');
    const isEntry = entryPoints.some(({ source }) => source.replace(/\.ts$/, '.d.ts') === path);
    files.push({ path, text: isEntry ? BANNER + text : text });
  });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  return files;
}

export function writeFile(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
