import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { staticFiles } from './static-files.js';

const HOST = '127.0.0.1';
const DEFAULT_PORT = 4173;

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

const asked = process.env.PORT || undefined;
const port = Number(asked ?? DEFAULT_PORT);
if (!Number.isInteger(port) || port < 0 || port > 65535) fail(`PORT must be a number from 0 to 65535, got "${asked}"`);

const server = createServer(staticFiles(fileURLToPath(new URL('../page', import.meta.url))));
server.on('listening', () => {
  console.log(`The Tickframe kitchen sink is at http://${HOST}:${(server.address() as AddressInfo).port}/`);
});
server.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EADDRINUSE' && asked === undefined) server.listen(0, HOST);
  else fail(`Cannot listen on port ${port}: ${error.message}`);
});
server.listen(port, HOST);
