import {
  Client,
  type RequestOptions,
  SdkError,
  SdkErrorCode,
  SdkHttpError,
  type StreamableHTTPClientTransport,
} from '@modelcontextprotocol/client';
import { ApiError, messageOf, shorten } from '../../platform/errors.js';
import type { Origin } from '../../rpc/local.js';
import { issueCallerToken } from '../calling/invocation.js';
import type { Transcript } from '../calling/transcript.js';
import type { Plugins } from '../plugins.js';
import { createTransport } from './transport.js';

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
  const headers = { authorization: `Bearer ${secret || token}`, 'mandate-caller-token': token };
  const transport = createTransport(plugins, url, headers, stop);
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

/** Some of the SDK's messages are for its own users. */
function causeOf(error: unknown): string {
  const message = messageOf(error);
  if (message.includes('redirectPolicy')) return 'it redirects to another address';
  if (error instanceof SdkHttpError) return `status ${error.status}, ${message}`;
  if (error instanceof Error && error.name === 'ZodError') return 'its answer is no message of the protocol';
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
