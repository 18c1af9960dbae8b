// The samples that need a server are functions, so that they can be loaded without one. This calls them.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as remote from '@tickframe/remote';
import { expect, onTestFinished, test } from 'vitest';
import { openStream } from '../src/index.js';
import { describeWithServer, eventually } from './server.js';

/** What the samples of a page export. They are loaded from within the package, where their imports resolve. */
async function samplesOf(page) {
  const folder = mkdtempSync(fileURLToPath(new URL('../.samples-', import.meta.url)));
  const samples = [...readFileSync(new URL(page, import.meta.url), 'utf8').matchAll(/^```ts\n(.*?)^```/gms)];
  try {
    const files = samples.map((_, i) => join(folder, `${i}.ts`));
    files.forEach((file, i) => writeFileSync(file, samples[i][1]));
    return Object.assign({}, ...(await Promise.all(files.map((file) => import(file)))));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

describeWithServer('the samples in the docs', (server) => {
  test('the README writes a stream and reads it, past a bad message too', async () => {
    const { holdings, readPastBadMessages, ...untested } = await samplesOf('../README.md');
    expect(Object.keys(untested)).toEqual([]);
    using rows = await holdings(server.connection);
    expect(rows.toRows()).toEqual([{ Sym: 'A', Size: 120 }]);

    const stream = await openStream(server.connection, { name: 'mixed', schema: { Id: 'int32' } });
    for (const text of ['{', '{"Id":1}']) await server.manager.jetstream().publish('mixed', text);
    const warnings = [];
    const reader = readPastBadMessages(stream, (text) => warnings.push(text));
    await reader.caughtUp();
    expect([reader.table.toRows(), warnings]).toEqual([[{ Id: 1 }], ['Skipped message 1']]);
  });

  test("the scaling page serves the workers' merged result to a remote client", async () => {
    const { open, work, serve, ...untested } = await samplesOf('../../../docs/scaling.md');
    expect(Object.keys(untested)).toEqual([]);
    const { trades } = await open(server.connection);
    const worker = await work(await server.connect());
    onTestFinished(() => worker.stop());
    const Sym = ['A', 'B', 'C', 'D'];
    expect(new Set(Sym.map((Sym) => trades.subjectOf({ Sym }))).size).toBeGreaterThan(1);
    await trades.add({ Sym, Venue: ['X', 'X', 'X', 'Y'], Price: [1, 2, 3, 4], Size: [100, 100, 100, 5] });

    const { port1, port2 } = new MessageChannel();
    (await serve(await server.connect())).accept(port1);
    const client = await remote.connect(port2);
    onTestFinished(() => (client.close(), port1.close()));
    const leaders = await client.table('leaders').follow();
    const first = { Venue: 'X', Volume: 300, Vwap: 2 };
    await eventually(() => expect(leaders.toRows()).toEqual([first]));
    await trades.add([{ Sym: 'A', Venue: 'Y', Price: 7, Size: 500 }]);
    await eventually(() => expect(leaders.toRows()).toEqual([{ Venue: 'Y', Volume: 500, Vwap: 7 }, first]));
  });
});
