import {
  Client,
  isJSONRPCRequest,
  type RequestOptions,
  SdkError,
  SdkErrorCode,
  SdkHttpError,
  StreamableHTTPClientTransport,
} from '@modelcontextprotocol/client';
import { ApiError, messageOf, shorten } from '../../platform/errors.js';
import type { Origin } from '../../rpc/local.js';
import { issueCallerToken } from '../calling/invocation.js';
import type { Transcript } from '../calling/transcript.js';
import type { Plugins } from '../plugins.js';

const maxReceivedBytes = 4 * 2 ** 20;
const farewellMs = 2000;

export interface Visit {
  readonly url: string;
  /** Empty if the server has none. */
  readonly secret: string;
  readonly origin: Origin;
  readonly transcript: Transcript;
}

/**
 * Does something in a session of its own, since a server may tie what it keeps to the first caller. `work` should
 * use `client.request`: the SDK's own methods compile and run the server's schemas on this thread.
 */
export async function inSession<T>(
  plugins: Plugins,
  { url: address, secret, origin, transcript }: Visit,
  work: (client: Client, options: RequestOptions) => Promise<T>,
): Promise<T> {
  const url = new URL(address);
  const { timeoutMs } = plugins.config.plugins;
  const token = await issueCallerToken(plugins, { context: { origin }, transcript }, url);
  if (secret) transcript.conceal(secret);

  const stop = new AbortController();
  const abort = () => stop.abort(origin.signal.reason);
  const deadline = setTimeout(
    () => stop.abort(new Error(`it has not answered within ${timeoutMs / 1000} s`)),
    timeoutMs,
  );
  origin.signal.addEventListener('abort', abort);
  const transport = new StreamableHTTPClientTransport(url, {
    requestInit: { headers: { authorization: `Bearer ${secret || token}`, 'mandate-caller-token': token } },
    fetch: createFetch(plugins, url, stop),
  });
  watchForSilentEnds(transport, stop);
  const client = new Client({ name: 'mandate', version: '1' });
  stop.signal.addEventListener('abort', () => void client.close());
  try {
    origin.signal.throwIfAborted();
    const options = { timeout: 2 * timeoutMs };
    await client.connect(transport, options);
    return await work(client, options);
  } catch (thrown) {
    const error = stop.signal.aborted ? stop.signal.reason : thrown;
    if (error instanceof ApiError) throw error;

    throw new ApiError(
      'MCP_SERVER_FAILED',
      `The MCP server at ${url.host} has failed: ${shorten(transcript.clean(causeOf(error)), 400)}. Check its address, its secret and its log.`,
    );
  } finally {
    clearTimeout(deadline);
    origin.signal.removeEventListener('abort', abort);
    void leave(transport, stop);
  }
}

/** The SDK would go on waiting for the answer of a stream that has ended, and that it cannot resume. */
function watchForSilentEnds(transport: StreamableHTTPClientTransport, stop: AbortController): void {
  const answered = new Set<number>();
  const send = transport.send.bind(transport);
  // The client calls the listener that it finds here before its own.
  transport.onmessage = (message) => {
    if ('method' in message) return;
    // A server that could not read a request cannot name it, and a session has only one open.
    if ('error' in message && message.id === undefined) stop.abort(new Error(message.error.message));
    // As the client does, which takes an id that comes back as text.
    answered.add(Number(message.id));
  };
  transport.send = (message, options) => {
    if (!('method' in message && 'id' in message)) return send(message, options);
    const onRequestStreamEnd = () => {
      if (!answered.has(Number(message.id)))
        stop.abort(new Error('it has closed its stream without an answer'));
    };
    return send(message, { ...options, onRequestStreamEnd });
  };
}

/** Some of the SDK's messages are for its own users. */
function causeOf(error: unknown): string {
  const message = messageOf(error);
  if (message.includes('redirectPolicy')) return 'it redirects to another address';
  if (error instanceof SdkHttpError) return `status ${error.status}, ${message}`;
  const isInvalid = error instanceof SdkError && error.code === SdkErrorCode.InvalidResult;
  return isInvalid ? `its answer does not follow the protocol: ${message.replace(/\s+/g, ' ')}` : message;
}

/** Nobody waits for this: a server that misses it forgets the session by itself. */
async function leave(transport: StreamableHTTPClientTransport, stop: AbortController): Promise<void> {
  const timer = setTimeout(() => stop.abort(), farewellMs).unref();
  if (!stop.signal.aborted) await transport.terminateSession().catch(() => {});
  clearTimeout(timer);
  stop.abort();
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
    if (method === 'POST' && response.status === 202 && isJSONRPCRequest(JSON.parse(String(body))))
      stop.abort(new Error('it has taken a request with status 202, which leaves no way to answer'));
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
