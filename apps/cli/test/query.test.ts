import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { file, run, start } from './running.js';

const TRADES = 'Sym,Unit Price,Size\nA,1.5,100\nB,2,50\nA,2.5,300\nC,4,200\n';
const trades = file('trades.csv', TRADES);
const BOARD = [
  ...['--where', 'Size >= 100', '--update', 'Value=`Unit Price` * Size', '--by', 'Sym'],
  ...['--agg', 'Total=sum(Value), Top=max(`Unit Price`)', '--sort', 'Top:desc,Sym', '--head', '2'],
];
const RESULT = 'Sym,Total,Top\nC,800,4\nA,900,2.5\n';

describe('tickframe query', () => {
  it('filters, computes, groups and sorts standard input', async () => {
    expect(await run(['query', '-', ...BOARD, '--format', 'csv'], { input: TRADES })).toEqual({
      status: 0,
      out: RESULT,
      err: '',
    });
  });

  it('replays to the same result, and prints only that to a pipe', async () => {
    expect((await run(['query', trades, ...BOARD, '--replay', '1', '--format', 'csv'])).out).toBe(RESULT);
  });

  it('redraws a replay on a terminal', async () => {
    const { status, out } = await run(['query', trades, ...BOARD, '--replay', '2'], { isTerminal: true });
    expect(status).toBe(0);
    expect(out.match(/Tick \d: \d of 4 rows/g)).toEqual(['Tick 1: 2 of 4 rows', 'Tick 2: 4 of 4 rows']);
    expect(out).toContain('\x1b[5F');
  });

  it('can write over its own input', async () => {
    const path = file('own.csv', TRADES);
    await run(['query', path, '--by', 'Sym', '--output', path]);
    expect(readFileSync(path, 'utf8')).toBe('Sym,Count\nA,2\nB,1\nC,1\n');
  });

  it('keeps control characters from a terminal', async () => {
    const { out } = await run(['query', file('odd.csv', 'A\n\x1b[2Jx\n=1\n'), '--format', 'csv'], { isTerminal: true });
    expect(out).toBe("A\n\\u001b[2Jx\n'=1\n");
  });

  it('ends quietly when its pipe closes', async () => {
    const state = start(['query', file('long.csv', `A\n${'123456\n'.repeat(200_000)}`), '--format', 'csv']);
    await once(state.child.stdout, 'data');
    state.child.stdout.destroy();
    expect([await state.status, state.err]).toEqual([0, '']);
  });

  it.each([
    [['qurey'], 2, 'Did you mean "query"?'],
    [['query', file('empty.csv', '')], 1, 'empty.csv is empty'],
    [['query', 'missing.csv'], 1, 'Cannot read missing.csv: no such file'],
    [['query', trades, '--where', 'Sise > 1'], 1, 'Did you mean "Size"?'],
    [['query', file('days.csv', 'D\n03/04/2024\n')], 1, '--date-order'],
  ])('explains %j without a stack trace', async (args, status, message) => {
    const result = await run(args);
    expect(result).toEqual({ status, out: '', err: expect.stringContaining(message) });
    expect(result.err).not.toMatch(/^\s+at /m);
  });

  it('has help with examples', async () => {
    expect((await run(['query', '--help'])).out).toMatch(/--follow[^]*Examples:\n {2}tickframe query/);
  });
});

describe('tickframe schema', () => {
  it('lists the columns, as the input flags have them read', async () => {
    const flags = ['--date-order', 'dmy', '--schema', 'N=float32', '--drop-columns', 'X', '--format', 'csv'];
    const { out } = await run(['schema', file('s.csv', 'D,N,X\n03/04/2024,,x\n'), ...flags]);
    expect(out).toBe('name,type,values,nulls\nD,timestamp,1,0\nN,float32,0,1\n');
  });
});
