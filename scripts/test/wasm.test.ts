// `npm run build:wasm` runs this with --update, which writes the modules.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import loadWabt from 'wabt';
import { published } from '../workspaces.mjs';

const isText = (path) => path.endsWith('.wat');
const filesIn = (folder, options) => readdirSync(folder, options).map((path) => join(folder, path));

/** A folder with nothing but text files is one module, which they make up together. */
const sources = new Set(
  published
    .flatMap(({ folder }) => filesIn(join(folder, 'src'), { recursive: true }).filter(isText))
    .map((path) => (filesIn(dirname(path)).every(isText) ? dirname(path) : path)),
);

test.each([...sources])('the WebAssembly that ships is what %s assembles to', async (path) => {
  const name = basename(path, '.wat');
  const text = (isText(path) ? [path] : filesIn(path).sort()).map((file) => readFileSync(file, 'utf8')).join('');
  const { buffer } = (await loadWabt()).parseWat(path, text).toBinary({});
  await expect(`// Assembled from ${basename(path)} by \`npm run build:wasm\`.
export const ${name.toUpperCase().replaceAll('-', '_')}_BASE64 =
  '${Buffer.from(buffer).toString('base64')}';
`).toMatchFileSnapshot(resolve(dirname(path), `${name}.ts`));
});
