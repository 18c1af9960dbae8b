// `npm run build:wasm` runs this with --update, which writes the modules.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import loadWabt from 'wabt';
import { published } from '../workspaces.mjs';

const sources = published.flatMap(({ folder }) =>
  readdirSync(join(folder, 'src'), { recursive: true })
    .filter((path) => path.endsWith('.wat'))
    .map((path) => join(folder, 'src', path)),
);

test.each(sources)('the WebAssembly that ships is what %s assembles to', async (path) => {
  const name = basename(path, '.wat');
  const { buffer } = (await loadWabt()).parseWat(path, readFileSync(path, 'utf8')).toBinary({});
  await expect(`// Assembled from ${name}.wat by \`npm run build:wasm\`.
export const ${name.toUpperCase().replaceAll('-', '_')}_BASE64 =
  '${Buffer.from(buffer).toString('base64')}';
`).toMatchFileSnapshot(resolve(path.replace(/wat$/, 'ts')));
});
