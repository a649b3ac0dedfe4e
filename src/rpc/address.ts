import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import type { AddressRange } from '../platform/config/parsers.js';

type Address = ipaddr.IPv4 | ipaddr.IPv6;

/**
 * The address that a call came from. `X-Forwarded-For` is read from its end, and only as far as
 * trusted proxies wrote it: whatever stands before that, the caller may have made up.
 */
export function clientAddress(
  peer: string,
  forwardedFor: string | undefined,
  trustedProxies: readonly AddressRange[],
): string {
  let address = parseAddress(peer);
  const hops = forwardedFor?.split(',') ?? [];
  while (address && isWithin(address, trustedProxies)) {
    const previous = parseAddress(hops.pop()?.trim() ?? '');
    if (!previous) break;
    address = previous;
  }
  return address?.toString() ?? '';
}

/** What counts as one caller: an IPv4 address, or the /64 that one IPv6 host may roam in. */
export function networkOf(address: string): string {
  return isIP(address) === 6 ? `${ipaddr.IPv6.networkAddressFromCIDR(`${address}/64`)}/64` : address;
}

/** Takes `1.2.3.4`, `1.2.3.4:56`, `::1`, `[::1]` and `[::1]:56`, and drops an IPv6 zone. */
function parseAddress(text: string): Address | undefined {
  const [, bracketed, beforePort] = /^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/.exec(text) ?? [];
  const bare = (bracketed ?? beforePort ?? text).replace(/%.*/, '');
  return isIP(bare) && ipaddr.isValid(bare) ? ipaddr.process(bare) : undefined;
}

function isWithin(address: Address, ranges: readonly AddressRange[]): boolean {
  return ranges.some((range) => range[0].kind() === address.kind() && address.match(range));
}
