import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import loadWabt from 'wabt';

test('the WebAssembly that ships is what its source assembles to', async () => {
  const source = readFileSync(new URL('../src/containers/combine-words.wat', import.meta.url), 'utf8');
  const { buffer } = (await loadWabt()).parseWat('combine-words.wat', source).toBinary({});
  await expect(`// Assembled from combine-words.wat by \`npm run build:wasm\`.
export const COMBINE_WORDS_BASE64 =
  '${Buffer.from(buffer).toString('base64')}';
`).toMatchFileSnapshot('../src/containers/combine-words.ts');
});
