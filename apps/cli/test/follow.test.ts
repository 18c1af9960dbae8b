import { appendFileSync, renameSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { file, run, start } from './running.js';

const eventually = (read) => expect.poll(read, { timeout: 60_000 });

describe('--follow', () => {
  it('waits for a half-written line, widens a type, and notices truncation and replacement', async () => {
    const path = file('grows.csv', 'Sym,Size\nA,1\nA,2');
    const state = start(['query', path, '--agg', 'Total=sum(Size)', '--format', 'csv', '--follow']);
    await eventually(() => state.out).toBe('Total\n1\n');
    appendFileSync(path, '0.5\n');
    await eventually(() => state.out).toBe('Total\n1\n\nTotal\n21.5\n');
    writeFileSync(path, 'Sym,Size\nLonger than before,7\n');
    await eventually(() => state.out).toMatch(/\nTotal\n7\n$/);
    renameSync(file('next.csv', 'Size\n8\n'), path);
    await eventually(() => state.out).toMatch(/\nTotal\n8\n$/);
    await eventually(() => state.err.match(/truncated or replaced/g)).toHaveLength(2);
  });

  it('prints only the new rows of a filter, and ends with standard input', async () => {
    const state = start(['query', '-', '--where', 'A > 1', '--format', 'csv', '--follow']);
    state.child.stdin.write('A,B\n1,\n2,\n');
    await eventually(() => state.out).toBe('A,B\n2,\n');
    state.child.stdin.end('0,true\n3,false');
    expect([await state.status, state.out]).toEqual([0, 'A,B\n2,\n3,false\n']);
  });

  it('follows JSON Lines whose keys come and go', async () => {
    const path = file('grows.jsonl', '{"Size":1,"Note":null}\n{"Size":2');
    const state = start(['query', path, '--agg', 'Total=sum(Size)', '--format', 'jsonl', '--follow']);
    await eventually(() => state.out).toBe('{"Total":1}\n');
    appendFileSync(path, '0.5,"Note":3,"Late":true}\n');
    await eventually(() => state.out).toMatch(/{"Total":21.5}\n$/);
  });

  it('knows JSON Lines on standard input from the first line', async () => {
    const state = start(['query', '-', '--format', 'csv', '--follow']);
    state.child.stdin.write('{"A":1}\n');
    await eventually(() => state.out).toBe('A\n1\n');
  });

  it('says that it waits on a terminal, and then shows the newest rows', async () => {
    const path = file('quiet.csv', 'Name\n');
    const state = start(['query', path, '--follow'], { isTerminal: true });
    await eventually(() => state.out).toContain('Waiting for rows');
    appendFileSync(path, Array.from({ length: 50 }, (_, i) => `row${i}\n`).join(''));
    await eventually(() => state.out).toMatch(/row49\n.*These are the last of 50/s);
  });

  it('names a file that is missing', async () => {
    expect(await run(['query', 'no.csv', '--follow'])).toMatchObject({
      status: 1,
      err: 'tickframe: Cannot read no.csv: no such file or directory\n',
    });
  });
});
