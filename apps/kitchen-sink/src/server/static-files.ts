import { createReadStream, readdirSync, statSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import { extname, join, sep } from 'node:path';
import { pipeline } from 'node:stream';

/** Nothing may be evaluated or inlined. Sockets may go anywhere, since the user names the server. */
const POLICY =
  "default-src 'self'; connect-src 'self' ws: wss:; object-src 'none'; base-uri 'none'; frame-ancestors 'none'";

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

/** Serves the files that are in `folder` now. A request only picks from that list, so it can name no other path. */
export function staticFiles(folder: string): RequestListener {
  const files = new Map<string, string>(
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .map((name) => [`/${name.replaceAll(sep, '/')}`, join(folder, name)] as const)
      .filter(([, path]) => statSync(path).isFile()),
  );
  return ({ method, url = '/' }, response) => {
    const [name] = url.split('?');
    const path = files.get(name === '/' ? '/index.html' : name);
    response.setHeader('Content-Security-Policy', POLICY);
    response.setHeader('X-Content-Type-Options', 'nosniff');
    response.setHeader('Content-Type', 'text/plain; charset=utf-8');
    if (method !== 'GET' && method !== 'HEAD') {
      response.writeHead(405, { Allow: 'GET, HEAD' }).end('Only GET and HEAD are served.\n');
    } else if (path === undefined) {
      response.writeHead(404).end('There is no such file.\n');
    } else {
      response.setHeader('Content-Type', TYPES[extname(path)] ?? 'application/octet-stream');
      // An asset has the hash of its content in its name.
      response.setHeader('Cache-Control', name.startsWith('/assets/') ? 'max-age=31536000, immutable' : 'no-cache');
      // A failed pipeline has already closed the response, which is all that can be done.
      pipeline(createReadStream(path), response, () => {});
    }
  };
}
