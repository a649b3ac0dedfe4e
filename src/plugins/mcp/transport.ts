import { isJSONRPCRequest, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import type { Plugins } from '../plugins.js';

const maxReceivedBytes = 4 * 2 ** 20;

/** For one request at a time. It aborts `stop` when no answer can come any more, where the SDK would go on waiting. */
export function createTransport(
  plugins: Plugins,
  server: URL,
  headers: Record<string, string>,
  stop: AbortController,
): StreamableHTTPClientTransport {
  const [answered, streamed] = [new Set<number>(), new Set<number>()];
  const fetch = createFetch(plugins, server, stop);
  const transport = new StreamableHTTPClientTransport(server, {
    requestInit: { headers },
    async fetch(url, init) {
      const response = await fetch(url, init);
      if (typeof init?.body === 'string' && isStream(response)) streamed.add(JSON.parse(init.body).id);
      return response;
    },
  });
  // The client calls the listener that it finds here before its own.
  transport.onmessage = (message) => {
    if ('method' in message) return;
    // A server that could not read a request cannot name it.
    if ('error' in message && message.id === undefined) stop.abort(new Error(message.error.message));
    // As the client does, which takes an id that comes back as text.
    answered.add(Number(message.id));
  };
  const send = transport.send.bind(transport);
  transport.send = async (message, options) => {
    if (!isJSONRPCRequest(message)) return send(message, options);
    const id = Number(message.id);
    const requireAnswer = (otherwise: string) => answered.has(id) || stop.abort(new Error(otherwise));
    const onRequestStreamEnd = () => requireAnswer('it has closed its stream without an answer');
    await send(message, { ...options, onRequestStreamEnd });
    if (!streamed.has(id)) requireAnswer('its reply has no answer to the request');
  };
  return transport;
}

function isStream({ status, headers }: Response): boolean {
  return status !== 202 && /^text\/event-stream/i.test(headers.get('content-type') ?? '');
}

function createFetch({ outbound }: Plugins, server: URL, stop: AbortController) {
  let receivedBytes = 0;
  return async (url: string | URL, { method, body, ...init }: RequestInit = {}): Promise<Response> => {
    const headers = new Headers(init.headers);
    // The stream on which a server speaks unasked has nothing for a session of one request.
    if (method === 'GET' && !headers.has('last-event-id')) return new Response(null, { status: 405 });
    if (new URL(url).origin !== server.origin) throw new Error('it redirects to another address');
    const sent = { method, body, headers: Object.fromEntries(headers), signal: stop.signal };
    const response = await outbound.tenant.sendSecret(String(url), sent);
    const counting = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, controller) {
        receivedBytes += chunk.length;
        if (receivedBytes <= maxReceivedBytes) controller.enqueue(chunk);
        else stop.abort(new Error(`its answer has more than ${maxReceivedBytes / 2 ** 20} MiB`));
      },
    });
    return new Response(response.body?.pipeThrough(counting), response);
  };
}
