import type { LookupFunction } from 'node:net';
import { Agent, buildConnector, fetch } from 'undici';
import { ApiError } from '../errors.js';
import type { Guard } from './guard.js';
import type { Fetch } from './outbound.js';

const connectTimeoutMs = 10_000;
const maxResponseBytes = 4 * 1024 * 1024;

/**
 * A `fetch` that applies the rules as each connection is made, and connects to the very addresses that
 * it has checked. So literals, redirects and changed DNS answers are all covered.
 */
export function guardedFetch(guard: Guard): Fetch {
  async function connectorFor({ hostname, port, protocol }: buildConnector.Options) {
    const passed = await guard(hostname, Number(port) || (protocol === 'https:' ? 443 : 80));
    const checked: LookupFunction = (_host, _options, answer) => answer(null, passed);
    return buildConnector({ lookup: checked, autoSelectFamily: true, timeout: connectTimeoutMs });
  }

  const dispatcher = new Agent({
    // Every caller has a signal for that.
    headersTimeout: 0,
    bodyTimeout: 0,
    connect(options, callback) {
      connectorFor(options).then(
        (connect) => connect(options, callback),
        (error) => callback(error, null),
      );
    },
  });
  return (url, init) =>
    fetch(url, { ...init, dispatcher }).catch((error) => {
      throw error.cause instanceof ApiError ? error.cause : error;
    }) as Promise<Response>;
}

/** Reads the body up to the limit, once unpacked, into the standard `Response` that libraries expect. */
export async function buffered({ body, status, headers }: Response): Promise<Response> {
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
