import ipaddr from 'ipaddr.js';
import type { HostAndPort } from '../config/parsers.js';

/** Where a connection is about to go. */
export interface Target {
  /** As the URL has it: a name or an address. */
  readonly host: string;
  /** What the host resolved to. */
  readonly address: string;
  readonly port: number;
}

export interface Rules {
  /** The private hosts that may be reached. */
  readonly allowed: readonly HostAndPort[] | 'all';
  /** The addresses of Mandate's own stores. */
  readonly stores: readonly HostAndPort[];
}

const neverReached = ['linkLocal', 'unspecified', 'broadcast', 'multicast'];
/** The clouds' metadata services that lie outside the link-local ranges. */
const metadataAddresses = [
  'fd00:ec2::254',
  'fd20:ce::254',
  '100.100.100.200',
  '168.63.129.16',
  '192.0.0.192',
];

/** Says why a target may not be reached, if it may not. */
export function findObjection(
  { host, address, port }: Target,
  { allowed, stores }: Rules,
): string | undefined {
  const ip = unwrap(address);
  const text = ip.toString();
  if (neverReached.includes(ip.range()) || metadataAddresses.includes(text))
    return 'Mandate never connects to a link-local, metadata or broadcast address';
  const isSameMachine = (other: ipaddr.IPv4 | ipaddr.IPv6) =>
    other.toString() === text || (other.range() === 'loopback' && ip.range() === 'loopback');
  if (stores.some((store) => store.port === port && isSameMachine(unwrap(store.host))))
    return "it is one of Mandate's own stores";
  if (isPublic(ip) || allowed === 'all') return undefined;
  if (isListed(allowed, host, port) || isListed(allowed, text, port)) return undefined;
  return 'it is a private address, which the operator has not listed in MANDATE_OUTBOUND_ALLOW';
}

export function isListed(list: readonly HostAndPort[], host: string, port: number): boolean {
  return list.some((entry) => entry.host === host && (entry.port ?? port) === port);
}

export function hostAndPortOf(url: URL, defaultPort = url.protocol === 'https:' ? 443 : 80) {
  return { host: url.hostname.replace(/^\[|\]$/g, ''), port: Number(url.port) || defaultPort };
}

function isPublic(ip: ipaddr.IPv4 | ipaddr.IPv6): boolean {
  return ip.range() === 'unicast' && (ip.kind() === 'ipv4' || ip.match(ipaddr.parseCIDR('2000::/3')));
}

/** An IPv6 address that stands for an IPv4 one is judged as that. */
function unwrap(address: string): ipaddr.IPv4 | ipaddr.IPv6 {
  const ip = ipaddr.process(address.replace(/%.*/, ''));
  const bytes = ip.toByteArray();
  if (ip.range() === 'rfc6052' || ip.range() === 'rfc6145') return ipaddr.fromByteArray(bytes.slice(12));
  return ip.range() === '6to4' ? ipaddr.fromByteArray(bytes.slice(2, 6)) : ip;
}
