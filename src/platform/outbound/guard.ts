import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import type { Config } from '../config/config.js';
import type { HostAndPort } from '../config/parsers.js';
import { ApiError } from '../errors.js';
import { findObjection, hostAndPortOf, type Rules } from './rules.js';

/** Gives the addresses of a host that may be reached, or refuses it. Connect to those, and never to the name. */
export type Guard = (host: string, port: number) => Promise<[LookupAddress, ...LookupAddress[]]>;

/** The addresses of stores that the settings do not name, such as a cluster's other nodes. */
export type FoundStores = () => readonly HostAndPort[];

export function createGuard(config: Config, allowed: Rules['allowed'], found: FoundStores): Guard {
  return async (hostname, port) => {
    const host = hostname.replace(/^\[|\]$/g, '').toLowerCase();
    const addresses = isIP(host)
      ? [{ address: host, family: isIP(host) }]
      : await lookup(host, { all: true });
    const rules = { allowed, stores: await resolveStores(config, found()) };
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

async function resolveStores(
  { database, redis: { servers }, s3 }: Config,
  found: readonly HostAndPort[],
): Promise<HostAndPort[]> {
  const placeOf = (text: string | undefined, defaultPort: number) => {
    const url = URL.parse(text ?? '');
    return url?.hostname ? [hostAndPortOf(url, defaultPort)] : [];
  };
  const stores = [
    ...placeOf(database.url, 5432),
    ...(servers?.topology === 'primary' ? placeOf(servers.url, 6379) : (servers?.addresses ?? [])),
    ...found.filter(({ host }) => host),
    // S3 counts only on a port of its own: on 80 or 443, its address may be a proxy's that serves other hosts too.
    ...placeOf(s3?.endpoint, 0),
  ];
  const resolve = async ({ host, port }: HostAndPort) => {
    // A name that does not resolve leads no one to the store either.
    const addresses = await lookup(host, { all: true }).catch(() => []);
    return addresses.map(({ address }) => ({ host: address, port }));
  };
  return (await Promise.all(stores.map(resolve))).flat();
}
