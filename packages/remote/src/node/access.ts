import { createHash, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import { invalidArgument } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';

export interface AccessOptions {
  /** The address to listen on. The default is 127.0.0.1. Any but a loopback one needs `token` or `insecure`. */
  readonly host?: string;
  /** What every client must give to `connect`. */
  readonly token?: string;
  /** Lets anyone who can reach the address in, without a token. */
  readonly insecure?: boolean;
  /** The pages that may connect besides those on loopback, such as `https://desk.example.com`. */
  readonly origins?: readonly string[];
  /** The names that clients may know the server by, besides `host`, `localhost` and IP addresses. */
  readonly hostNames?: readonly string[];
}

/** Who may connect. */
export class Access {
  readonly host: string;
  private readonly tokenDigest: Buffer | undefined;
  private readonly origins: ReadonlySet<string>;
  private readonly hostNames: ReadonlySet<string>;

  constructor({ host = '127.0.0.1', token, insecure, origins = [], hostNames = [] }: AccessOptions) {
    if (typeof host !== 'string' || host === '') throw invalidArgument('host', 'an address', host);
    if (token !== undefined && (typeof token !== 'string' || token === '')) {
      throw new TickframeError('INVALID_ARGUMENT', 'token must be text that is not empty');
    }
    if (!isLoopback(host) && token === undefined && insecure !== true) {
      const problem = `Other machines could reach ${describeValue(host)}`;
      throw new TickframeError('INVALID_ARGUMENT', `${problem}. Give a token, or choose insecure to serve without one`);
    }
    this.host = host;
    this.tokenDigest = token === undefined ? undefined : digestOf(token);
    this.origins = new Set(origins.map(originOf));
    this.hostNames = new Set([host, 'localhost', ...hostNames].map((name) => name.toLowerCase()));
  }

  /** Why a request with these headers is refused, or null. */
  refusalOf({ host, origin }: { host?: string; origin?: string }): string | null {
    // A page can point a name of its own at this server, but not an IP address.
    const name = hostNameOf(`http://${host ?? ''}`);
    if (!isIP(name) && !this.hostNames.has(name)) return 'This Host is not allowed';
    // Only browsers send an Origin, and they always do.
    const isAllowed = origin === undefined || this.origins.has(origin) || isLoopback(hostNameOf(origin));
    return isAllowed ? null : 'This Origin is not allowed';
  }

  admits(token: unknown): boolean {
    // Digests have one length, so the time tells nothing of the token's.
    return (
      this.tokenDigest === undefined ||
      (typeof token === 'string' && timingSafeEqual(digestOf(token), this.tokenDigest))
    );
  }
}

function digestOf(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}

function isLoopback(name: string): boolean {
  return name === 'localhost' || name === '::1' || (isIP(name) === 4 && name.startsWith('127.'));
}

function hostNameOf(url: string): string {
  return URL.canParse(url) ? new URL(url).hostname.replace(/^\[|\]$/g, '') : '';
}

function originOf(url: string): string {
  const origin = URL.canParse(url) ? new URL(url).origin : 'null';
  if (origin === 'null') throw invalidArgument('An origin', 'an address such as https://example.com', url);
  return origin;
}
