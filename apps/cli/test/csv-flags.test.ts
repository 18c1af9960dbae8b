import { expect, it } from 'vitest';
import { run } from './running.js';

const query = (input, ...flags) => run(['query', '-', '--format', 'jsonl', ...flags], { input });

it('reads quotes, escapes, comments and footers as the flags say', async () => {
  const flags = ['--quote', "'", '--escape', 'backslash', '--comment', ';', '--skip-footer', '1'];
  for (const live of [[], ['--follow']]) {
    const result = await query("a,b\n;x,0\n'it\\'s, so',1\nTotal,1\n", ...flags, ...live);
    expect(result).toEqual({ status: 0, out: '{"a":"it\'s, so","b":1}\n', err: '' });
  }
});

it('warns of a doubtful header until a flag settles it', async () => {
  const input = 'x,1.5\ny,2.5\n';
  expect((await query(input)).err).toMatch(/warning: .*--no-header.*--header/);
  expect(await query(input, '--header')).toEqual({ status: 0, out: '{"x":"y","1.5":2.5}\n', err: '' });
  expect((await query(input, '--no-header')).out).toContain('{"Column1":"x","Column2":1.5}');
});

it.each([
  [['--quote', 'x'], '--quote cannot be "x"'],
  [['--escape', '/'], 'Choose from double backslash'],
  [['--comment', ''], '--comment'],
  [['--skip-footer', 'all'], '--skip-footer takes a whole number'],
  [['--header', '--no-header'], 'cannot be used together'],
])('refuses %j', async (flags, message) => {
  expect(await query('a\n1\n', ...flags)).toMatchObject({ status: 2, err: expect.stringContaining(message) });
});
