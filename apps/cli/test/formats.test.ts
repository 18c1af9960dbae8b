import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { file, folder, run } from './running.js';

const LINES = '{"Id":9007199254740993,"Tags":["a"],"At":"2024-03-10T09:30:00.000Z"}\n{"Id":2,"Tags":null,"At":null}\n';

it('converts through each format by its extension, and loses nothing', async () => {
  let path = file('first.jsonl', LINES);
  for (const name of ['a.parquet', 'b.arrow', 'c.json.gz']) {
    expect(await run(['query', path, '--output', name])).toMatchObject({ status: 0, err: '' });
    path = join(folder, name);
  }
  expect((await run(['query', path, '--format', 'jsonl'])).out).toBe(LINES);

  const cut = file('cut.parquet', readFileSync(join(folder, 'a.parquet')).subarray(0, 100));
  expect(await run(['schema', cut])).toMatchObject({
    status: 1,
    err: expect.stringContaining('cut.parquet, offset 100: The file is cut short'),
  });
}, 60_000);

it('shows no binary format on a terminal', async () => {
  const { status, out, err } = await run(['query', file('a.jsonl', LINES), '--format', 'arrow'], { isTerminal: true });
  expect([status === 0, out, err]).toEqual([false, '', expect.stringContaining('A terminal cannot show arrow')]);
});

it('takes /dev/stdout for standard output, and so escapes control characters on a terminal', async () => {
  const args = ['query', '-', '--format', 'csv', '--output', '/dev/stdout'];
  expect((await run(args, { input: 'a\n\x1b[2J\n', isTerminal: true })).out).toBe('a\n\\u001b[2J\n');
});
