import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import { formatCount, messageOf } from '../errors.js';
import type { Parser } from './environment.js';

export type AddressRange = [ipaddr.IPv4 | ipaddr.IPv6, number];

export interface HostAndPort {
  readonly host: string;
  /** Any, if absent. */
  readonly port?: number;
}

export interface EncryptionKey {
  readonly id: string;
  readonly bytes: Buffer;
}

function refuse(text: string, expected: string): never {
  throw new Error(`is ${JSON.stringify(text)}; it must be ${expected}.`);
}

export const text: Parser<string> = (value) => value;

export function integer(min: number, max: number): Parser<number> {
  return (value) =>
    /^-?\d+$/.test(value) && Number(value) >= min && Number(value) <= max
      ? Number(value)
      : refuse(value, `a whole number from ${formatCount(min)} to ${formatCount(max)}`);
}

export function oneOf<const T extends string>(...choices: T[]): Parser<T> {
  return (value) =>
    choices.find((choice) => choice === value.toLowerCase()) ?? refuse(value, `one of ${choices.join(', ')}`);
}

export const onOrOff: Parser<boolean> = (value) => {
  if (/^(on|true|yes|1)$/i.test(value)) return true;
  return /^(off|false|no|0)$/i.test(value) ? false : refuse(value, 'on or off');
};

export function matching(pattern: RegExp, expected: string): Parser<string> {
  return (value) => (pattern.test(value) ? value : refuse(value, expected));
}

export function listOf<T>(parse: Parser<T>): Parser<T[]> {
  return (value) =>
    value
      .split(/[,\n]/)
      .map((item) => item.trim())
      .filter(Boolean)
      .map(parse);
}

export const host: Parser<string> = (value) =>
  isIP(value) || /^[a-z0-9.-]+$/i.test(value)
    ? value
    : refuse(value, 'an IP address or a host name, with no port');

export const webUrl: Parser<string> = (value) => {
  const url = URL.parse(value);
  return url && /^https?:$/.test(url.protocol) && !url.search && !url.hash && !url.username
    ? url.href.replace(/\/$/, '')
    : refuse(value, 'an http:// or https:// address');
};

export const hostAndPort: Parser<HostAndPort> = (value) => {
  const url = URL.parse(`any://${isIP(value) === 6 ? `[${value}]` : value}`);
  const host = url?.hostname.replace(/^\[|\]$/g, '').toLowerCase() ?? '';
  if (!url || url.href !== `any://${url.host}` || !(isIP(host) || /^[\w.-]+$/.test(host)))
    refuse(value, 'a host, or host:port');
  const name = isIP(host) ? ipaddr.process(host).toString() : host;
  return url.port ? { host: name, port: Number(url.port) } : { host: name };
};

/** Any scheme will do: a phone's app has one of its own. */
export const returnUrl: Parser<string> = (value) => {
  const url = URL.parse(value);
  return url && !url.search && !url.hash && !url.username && !value.includes('*')
    ? url.href
    : refuse(value, 'an address such as https://app.example.com/signed-in, with no query or *');
};

export const origin: Parser<string> = (value) => {
  if (value === '*') return value;
  const url = URL.parse(value);
  return url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/` && !url.host.includes('*')
    ? url.origin
    : refuse(value, 'an origin such as https://app.example.com, with no path, or *');
};

export const addressRange: Parser<AddressRange> = (value) => {
  const [address = ''] = value.split('/');
  if (isIP(value)) {
    const parsed = ipaddr.process(value);
    return [parsed, parsed.kind() === 'ipv4' ? 32 : 128];
  }
  return isIP(address) && ipaddr.isValidCIDR(value)
    ? ipaddr.parseCIDR(value)
    : refuse(value, 'an IP address or a range such as 10.0.0.0/8');
};

/** The value can hold a password, so a mistake does not repeat it. */
export function storeUrl(...schemes: string[]): Parser<string> {
  return (value) => {
    // A PostgreSQL URL for a Unix socket has a user but no host, which the URL standard forbids.
    const url = URL.parse(value.replace('@/', '@localhost/'));
    if (url && schemes.some((scheme) => value.startsWith(`${scheme}://`))) return value;
    throw new Error(`must be a ${schemes[0]}:// URL. Percent-encode any of @ : / # ? in its password.`);
  };
}

export function secret(minLength: number): Parser<string> {
  return (value) => {
    if (/\p{Cc}/u.test(value))
      throw new Error('has a line break or a control character, which no header can carry.');
    if (value.length >= minLength) return value;
    throw new Error(`has ${value.length} characters; it needs at least ${minLength}.`);
  };
}

export const encryptionKeys: Parser<EncryptionKey[]> = (value) => {
  const keys = listOf((item) => {
    const [, id, base64] = /^([\w.-]{1,64}):([\w+/-]{43}=?)$/.exec(item) ?? [];
    if (id && base64) return { id, bytes: Buffer.from(base64, 'base64') };
    throw new Error(
      'must be id:base64 of 32 bytes, between commas. Make one with: echo k1:$(openssl rand -base64 32)',
    );
  })(value);
  if (new Set(keys.map(({ id }) => id)).size < keys.length) throw new Error('has two keys with one id.');
  return keys;
};

/** In UTF-8 or the UTF-16 that PowerShell writes, less the byte order mark and line break that editors add. */
export const fileText: Parser<string> = (path) => {
  const bytes = fileContent(path);
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  const content = new TextDecoder(encoding).decode(bytes).trim();
  if (!content) throw new Error('names a file that is empty.');
  return content;
};

export const fileContent: Parser<Buffer> = (path) => {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new Error(`names a file that cannot be read: ${messageOf(error)}.`);
  }
};
