import type { Way } from '../../platform/outbound/outbound.js';

export interface Listener {
  onSend(): void;
  /** Anything of a stream has come, be it only a comment that keeps it open. */
  onBytes(): void;
}

const lastEvent = /(^|[\r\n])data: ?\[DONE\][\r\n]+$/;
/** A server that ends its answer in this time keeps its connection. */
const lingerMs = 1000;

/** Tells what the AI SDK does not. A request is known by its signal, which the SDK passes on as it is. */
export class Wire {
  readonly #listeners = new WeakMap<AbortSignal, Listener>();

  listen(signal: AbortSignal, listener: Listener): void {
    this.#listeners.set(signal, listener);
  }

  fetchBy(way: Way): typeof fetch {
    return async (url, init = {}) => {
      const listener = init.signal ? this.#listeners.get(init.signal) : undefined;
      listener?.onSend();
      const response = await way.sendSecret(String(url), init);
      const isStream = response.headers.get('content-type')?.startsWith('text/event-stream');
      return listener && isStream && response.body
        ? new Response(watch(response.body, listener), response)
        : response;
    };
  }
}

/** Ends the stream at its last event, since the answer is whole whatever then becomes of the connection. */
function watch(body: ReadableStream<Uint8Array>, listener: Listener): ReadableStream<Uint8Array> {
  const reader = body.getReader();
  let tail = '';
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await reader.read();
      if (done) return controller.close();
      listener.onBytes();
      controller.enqueue(value);
      tail = (tail + String.fromCharCode(...value.subarray(-20))).slice(-20);
      if (!lastEvent.test(tail)) return;
      controller.close();
      setTimeout(() => reader.cancel().catch(() => {}), lingerMs).unref();
    },
    cancel: (reason) => reader.cancel(reason),
  });
}
