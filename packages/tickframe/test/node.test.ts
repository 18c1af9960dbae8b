import {
  chmodSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { inputTable, table, UpdateGraph } from '../src/index.js';
import { readTable, writeTable } from '../src/node.js';

let folder;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'tickframe-'))));
afterEach(() => rmSync(folder, { recursive: true }));

const source = table({ Sym: ['A', 'é, "b"', null], Price: [1.5, null, -2] });

describe('files by path', () => {
  it.each(['t.csv', 'T.CSV', 't.tsv', 't.csv.gz'])('round-trips %s into a chaining table', async (name) => {
    await writeTable(source, join(folder, name));
    const read = await readTable(pathToFileURL(join(folder, name)));
    expect(read.head(3).toRows()).toEqual(source.toRows());
    expect(readdirSync(folder)).toEqual([name]);
  });

  it.each(['csv', 'tsv', 'json', 'jsonl', 'arrow', 'parquet'])('knows %s by its contents', async (format) => {
    for (const name of ['t.log', 't.gz']) {
      await writeTable(source, join(folder, name), { format });
      expect((await readTable(join(folder, name))).toRows()).toEqual(source.toRows());
    }
    const byByte = Readable.from(Array.from(readFileSync(join(folder, 't.log')), (byte) => Uint8Array.of(byte)));
    expect((await readTable(byByte)).toRows()).toEqual(source.toRows());
  });

  it.each([
    ['PAR1,b\n1,2', 'utf8', { PAR1: 1, b: 2 }],
    ['[id],{b}\n1,2', 'utf8', { '[id]': 1, '{b}': 2 }],
    ['\ufeff\n[ {"a":1}]', 'utf16le', { a: 1 }],
  ])('is not misled by the start of %j in %s', async (text, encoding, row) => {
    expect((await readTable(Readable.from([Buffer.from(text, encoding)]))).toRows()).toEqual([row]);
  });

  it.each([
    ['PK\x03\x04\x14\0', 't.csv: This is a workbook or another zip archive, not plain text. Save it as CSV'],
    ['\x28\xb5\x2f\xfd\x04', 'compressed with Zstandard'],
    ['PAR1\x15\x04', '--input-format parquet'],
  ])('says what a file that starts with %j is', async (start, message) => {
    writeFileSync(join(folder, 't.csv'), start, 'latin1');
    await expect(readTable(join(folder, 't.csv'))).rejects.toThrow(message);
  });

  it('reads a file of many pieces', async () => {
    const Id = Int32Array.from({ length: 150_000 }, (_, i) => i);
    await writeTable(table({ Id }), join(folder, 't.csv'));
    expect((await readTable(join(folder, 't.csv'))).toColumns().Id.join()).toBe(Id.join());
  });

  it('writes a live table as it stands at the call', async () => {
    const graph = new UpdateGraph({ manual: true });
    const live = inputTable({ A: 'int32' }, { graph });
    live.add({ A: [1] });
    graph.tick();
    const writing = writeTable(live, join(folder, 't.csv'));
    live.clear();
    graph.tick();
    await writing;
    expect(readFileSync(join(folder, 't.csv'), 'utf8')).toBe('A\n1\n');
  });

  it('leaves the old file, and no other, when writing fails or is stopped', async () => {
    const path = join(folder, 't.csv');
    writeFileSync(path, 'old');
    const circular = {};
    circular.self = circular;
    await expect(writeTable(table({ A: [circular] }), path)).rejects.toThrow('Column "A" cannot be written');
    await expect(writeTable(source, path, { signal: AbortSignal.abort() })).rejects.toThrow('aborted');
    expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['t.csv'], 'old']);
  });

  it('writes through a link, and keeps the permissions', async () => {
    const path = join(folder, 't.csv');
    writeFileSync(path, 'old');
    chmodSync(path, 0o660);
    symlinkSync(path, join(folder, 'link.csv'));
    await writeTable(source, join(folder, 'link.csv'));
    expect([readFileSync(path, 'utf8').slice(0, 3), statSync(path).mode & 0o777]).toEqual(['Sym', 0o660]);
  });

  it('names the file that it cannot read or write', async () => {
    await expect(readTable(join(folder, 'no.csv'))).rejects.toMatchObject({ code: 'IO_FAILED' });
    await expect(readTable(folder)).rejects.toThrow(`Cannot read ${folder}: it is a directory`);
    await expect(writeTable(source, join(folder, 'no', 't.csv'))).rejects.toThrow(/Cannot write .*t\.csv: no such/);
    await expect(writeTable(source, join(folder, 't.xyz'))).rejects.toThrow('Cannot tell the format');
  });
});
