import {
  create,
  type DescMessage,
  type DescMethodUnary,
  type Message,
  type MessageInitShape,
  type MessageShape,
  toBinary,
} from '@bufbuild/protobuf';
import type { ApiError } from '../platform/errors.js';
import type { Credential } from './admission.js';
import type { Call } from './call.js';
import type { Errand } from './errand.js';
import type { UnaryExchange } from './exchange.js';
import { toApiError } from './faults.js';
import type { Pipeline } from './pipeline.js';

/** Whom the server makes a call for, and as part of which request. */
export interface Origin {
  /** Gives the caller with the rights that they have now, or throws. */
  readonly credential: Credential;
  readonly requestId: string;
  readonly address: string;
  readonly signal: AbortSignal;
}

/** For a handler that goes on as its own caller. From here on, its call ends with its credential. */
export function originOf(call: Call): Origin {
  call.keepWatch?.();
  const { requestId, address, signal } = call;
  function credential() {
    call.throwIfAborted();
    return call.caller;
  }
  return { credential, requestId, address, signal };
}

/** For a call of a model. It throws if the credential has ended. */
export async function errandOf({ credential, requestId, address, signal }: Origin): Promise<Errand> {
  const caller = await credential();
  const throwIfAborted = () => signal.throwIfAborted();
  return { caller, identified: caller, requestId, address, signal, throwIfAborted };
}

export interface LocalOptions<In extends DescMessage, Out extends DescMessage> {
  readonly idempotencyKey?: string | undefined;
  /** Runs in place of the RPC's own handler, once the call has passed all of its checks. */
  handle?(request: MessageShape<In>, call: Call): Promise<MessageInitShape<Out>>;
}

/** Calls an RPC from within the server. It takes every step of the pipeline: limits, policies, validation and the audit log. */
export class LocalCalls {
  #pipeline: Pipeline | undefined;

  /** The features that call are made before the pipeline that serves them. */
  bind(pipeline: Pipeline): void {
    this.#pipeline = pipeline;
  }

  /** It rejects with an `ApiError`. */
  call<In extends DescMessage, Out extends DescMessage>(
    origin: Origin,
    method: DescMethodUnary<In, Out>,
    request: MessageInitShape<In>,
    { idempotencyKey, handle }: LocalOptions<In, Out> = {},
  ): Promise<MessageShape<Out>> {
    const pipeline = this.#pipeline;
    const endpoint = pipeline?.endpoints.find((each) => each.method === method);
    if (!pipeline || !endpoint) throw new Error(`${method.name} is not served`);
    const { credential, signal, requestId, address } = origin;
    const headers: Record<string, string | undefined> = {
      'x-request-id': requestId,
      'idempotency-key': idempotencyKey,
    };
    const abort = () => exchange.onAbort?.(toApiError(signal.reason, requestId));
    let exchange: UnaryExchange;
    return new Promise<Message>((reply, end: (error: ApiError) => void) => {
      exchange = {
        transport: 'local',
        isJson: false,
        peerAddress: address,
        credential,
        onAbort: undefined,
        onClose: undefined,
        header: (name) => headers[name],
        readBody: async () => toBinary(method.input, create(method.input, request)),
        setHeader() {},
        reply,
        end,
        reset() {},
      };
      signal.addEventListener('abort', abort);
      void pipeline.serve(handle ? Object.assign({ ...endpoint }, { handle }) : endpoint, exchange);
      if (signal.aborted) abort();
    }).finally(() => {
      signal.removeEventListener('abort', abort);
      exchange.onClose?.();
    }) as Promise<MessageShape<Out>>;
  }
}
