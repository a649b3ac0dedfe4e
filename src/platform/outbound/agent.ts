import type { LookupFunction } from 'node:net';
import type { Readable } from 'node:stream';
import { Agent, buildConnector, type Dispatcher, fetch } from 'undici';
import { ApiError } from '../errors.js';
import type { Guard } from './guard.js';
import type { Fetch, Send } from './outbound.js';

const connectTimeoutMs = 10_000;
const maxStreamedBytes = 128 * 1024 * 1024;
const maxResponseBytes = 4 * 1024 * 1024;

/**
 * Applies the rules as each connection is made, and connects to the very addresses that
 * it has checked. So literals, redirects and changed DNS answers are all covered.
 */
export function createAgent(guard: Guard): { fetch: Fetch; send: Send } {
  async function connectorFor({ hostname, port, protocol }: buildConnector.Options) {
    const passed = await guard(hostname, Number(port) || (protocol === 'https:' ? 443 : 80));
    const checked: LookupFunction = (_host, _options, answer) => answer(null, passed);
    return buildConnector({ lookup: checked, autoSelectFamily: true, timeout: connectTimeoutMs });
  }

  const dispatcher = new Agent({
    // Every caller has a signal for that.
    headersTimeout: 0,
    bodyTimeout: 0,
    maxResponseSize: maxStreamedBytes,
    connect(options, callback) {
      connectorFor(options).then(
        (connect) => connect(options, callback),
        (error) => callback(error, null),
      );
    },
  });
  return {
    async fetch(url, init) {
      const response = await fetch(url, { ...init, dispatcher }).catch((error) => {
        throw error.cause instanceof ApiError ? error.cause : error;
      });
      return buffered(response as Response);
    },
    // Without `fetch`, which would cost a model call more than all the rest. It neither redirects nor unpacks.
    async send({ origin, pathname, search }, { method = 'GET', headers: sent, body: content, signal }) {
      const request = { origin, path: pathname + search, method, headers: sent, body: content, signal };
      const { statusCode, headers, body } = await dispatcher.request(request as Dispatcher.RequestOptions);
      const init = {
        status: statusCode,
        headers: Object.entries(headers).map(([name, value]): [string, string] => [name, String(value)]),
      };
      if ([204, 205, 304].includes(statusCode)) return body.dump().then(() => new Response(null, init));
      return new Response(toWebStream(body), init);
    },
  };
}

/** On Node 20, `Readable.toWeb` throws where nobody can catch it if the stream is cancelled as data comes. */
function toWebStream(body: Readable): ReadableStream<Uint8Array> {
  const chunks = body.on('error', () => {})[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: () => void body.destroy(),
  });
}

/** Reads the body up to the limit, once unpacked, into the standard `Response` that libraries expect. */
async function buffered({ body, status, headers }: Response): Promise<Response> {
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
