import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import type { Config } from '../config/config.js';
import type { HostAndPort } from '../config/parsers.js';
import { ApiError } from '../errors.js';
import { findObjection, hostAndPortOf, type Rules } from './rules.js';

/** Gives the addresses of a host that may be reached, or refuses it. Connect to those, and never to the name. */
export type Guard = (host: string, port: number) => Promise<[LookupAddress, ...LookupAddress[]]>;

export function createGuard(config: Config, allowed: Rules['allowed']): Guard {
  return async (hostname, port) => {
    const host = hostname.replace(/^\[|\]$/g, '').toLowerCase();
    const addresses = isIP(host)
      ? [{ address: host, family: isIP(host) }]
      : await lookup(host, { all: true });
    const rules = { allowed, stores: await resolveStores(config) };
    const objections = addresses.map(({ address }) => findObjection({ host, address, port }, rules));
    const [first, ...rest] = addresses.filter((_, index) => !objections[index]);
    if (first) return [first, ...rest];
    const address = `${hostname}:${port}`;
    const metadata = objections[0]?.includes('MANDATE_OUTBOUND_ALLOW')
      ? { outbound_allow: address }
      : undefined;
    throw new ApiError('ADDRESS_REFUSED', `${address} is refused: ${objections[0]}.`, { metadata });
  };
}

async function resolveStores({ database, redis, s3 }: Config): Promise<HostAndPort[]> {
  const resolve = async (text: string | undefined, defaultPort: number) => {
    const url = URL.parse(text ?? '');
    if (!url?.hostname) return [];
    const { host, port } = hostAndPortOf(url, defaultPort);
    // A name that does not resolve leads no one to the store either.
    const addresses = await lookup(host, { all: true }).catch(() => []);
    return addresses.map(({ address }) => ({ host: address, port }));
  };
  // S3 counts only on a port of its own: on 80 or 443, its address may be a proxy's that serves other hosts too.
  const stores = [resolve(database.url, 5432), resolve(redis.url, 6379), resolve(s3?.endpoint, 0)];
  return (await Promise.all(stores)).flat();
}
