import { lookup } from 'node:dns/promises';
import { isIP, type LookupFunction } from 'node:net';
import { Agent, buildConnector, fetch } from 'undici';
import { ApiError } from '../errors.js';
import type { Fetch } from './outbound.js';
import { findObjection, type Rules } from './rules.js';

const connectTimeoutMs = 10_000;
const maxResponseBytes = 4 * 1024 * 1024;

/**
 * A `fetch` that applies the rules as each connection is made, and connects to the very addresses that
 * it has checked. So literals, redirects and changed DNS answers are all covered.
 */
export function guardedFetch(readRules: () => Promise<Rules>): Fetch {
  async function connectorFor({ hostname, port: portText, protocol }: buildConnector.Options) {
    const host = hostname.replace(/^\[|\]$/g, '');
    const port = Number(portText) || (protocol === 'https:' ? 443 : 80);
    const addresses = isIP(host)
      ? [{ address: host, family: isIP(host) }]
      : await lookup(host, { all: true });
    const rules = await readRules();
    const objections = addresses.map(({ address }) => findObjection({ host, address, port }, rules));
    const passed = addresses.filter((_, index) => !objections[index]);
    if (passed.length === 0)
      throw new ApiError('ADDRESS_REFUSED', `${hostname}:${port} is refused: ${objections[0]}.`);
    const checked: LookupFunction = (_host, _options, answer) => answer(null, passed);
    return buildConnector({ lookup: checked, autoSelectFamily: true, timeout: connectTimeoutMs });
  }

  const dispatcher = new Agent({
    connect(options, callback) {
      connectorFor(options).then(
        (connect) => connect(options, callback),
        (error) => callback(error, null),
      );
    },
  });
  return async (url, init) => {
    const response = await fetch(url, { ...(init as object), dispatcher }).catch((error) => {
      throw error.cause instanceof ApiError ? error.cause : error;
    });
    return await buffered(response);
  };
}

/** Reads the body up to the limit, once unpacked, into the standard `Response` that libraries expect. */
async function buffered({ body, status, headers }: Awaited<ReturnType<typeof fetch>>): Promise<Response> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of body ?? []) {
    bytes += chunk.length;
    if (bytes > maxResponseBytes)
      throw new Error(`the answer has more than ${maxResponseBytes / 2 ** 20} MiB`);
    chunks.push(chunk);
  }
  return new Response(bytes > 0 ? Buffer.concat(chunks) : null, { status, headers: [...headers] });
}
