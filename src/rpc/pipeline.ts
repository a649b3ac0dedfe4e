import { create, type Message } from '@bufbuild/protobuf';
import { Code } from '@connectrpc/connect';
import { ApiError, StartError } from '../platform/errors.js';
import type { Platform } from '../platform/platform.js';
import { Call, type CallServices } from './call.js';
import type { Caller } from './caller.js';
import type { Endpoint } from './endpoint.js';
import type { Exchange, RequestHeaders } from './exchange.js';
import { credentialMissing, serverStopping, toApiError } from './faults.js';
import { CallMetrics } from './metrics.js';
import { Sink } from './sink.js';
import { type GuardedStream, StreamGuard } from './stream-guard.js';

/** Gives the caller that a credential stands for now, or throws. With a warm cache, without a promise. */
export type Credential = () => Caller | Promise<Caller>;

export interface Authenticator {
  /** Every permission that a caller can have. */
  readonly permissions: ReadonlySet<string>;
  /** Gives `undefined` if the headers hold no credential. */
  readCredential(headers: RequestHeaders): Credential | undefined;
}

export interface Limiter {
  /** Counts a call as `weight` calls, by its address if it has no caller, or refuses it. */
  admit(call: Call, weight: number): Promise<void>;
}

/** What the features bring to the pipeline. */
export interface PipelineParts {
  readonly endpoints: readonly Endpoint[];
  readonly authenticator: Authenticator;
  readonly limiter: Limiter;
  readonly audit: CallServices['audit'];
}

/** A call on its way through the pipeline. */
interface Passage {
  readonly call: Call;
  readonly exchange: Exchange;
  readonly sink: Sink | undefined;
  readonly startedAt: number;
  guarded: GuardedStream | undefined;
}

/** The steps that every call takes, on every transport. */
export class Pipeline {
  readonly endpoints: readonly Endpoint[];
  readonly #passages = new Set<Passage>();
  readonly #services: CallServices;
  readonly #guard: StreamGuard;
  readonly #metrics: CallMetrics;
  #isStopping = false;

  constructor(
    private readonly platform: Platform,
    private readonly parts: PipelineParts,
  ) {
    for (const { name, access } of parts.endpoints) {
      const unknown = access.permissions.find(
        (permission) => !parts.authenticator.permissions.has(permission),
      );
      if (unknown) throw new StartError(`${name} needs the permission ${unknown}, which no role can have.`);
    }
    this.endpoints = parts.endpoints;
    const { announcements, config, registry } = platform;
    this.#services = { announcements, trustedProxies: config.server.trustedProxies, audit: parts.audit };
    this.#guard = new StreamGuard(announcements);
    this.#metrics = new CallMetrics(registry);
  }

  /** Whether calls are being served. */
  get isReady(): boolean {
    return !this.#isStopping && this.platform.announcements.isCurrent;
  }

  /** Answers a call. It never rejects. */
  async serve(endpoint: Endpoint, exchange: Exchange): Promise<void> {
    const call = new Call(endpoint, exchange, this.#services);
    const sink = endpoint.streams ? new Sink(exchange, this.platform.config.server.keepaliveMs) : undefined;
    const passage: Passage = { call, exchange, sink, startedAt: performance.now(), guarded: undefined };
    this.#passages.add(passage);
    exchange.onAbort = (reason) => this.#fail(passage, reason);
    try {
      if (this.#isStopping) throw serverStopping();
      const credential = await this.#authenticate(call, exchange);
      const request = await this.#admit(call, exchange);
      call.throwIfAborted();
      if (!endpoint.streams) {
        this.#finish(passage, create(endpoint.method.output, await endpoint.handle(request, call)));
      } else if (sink) {
        if (credential) this.#watch(passage, credential);
        await endpoint.handle(request, call, sink);
        this.#finish(passage, undefined);
      }
    } catch (error) {
      this.#fail(passage, error);
    }
  }

  /** Refuses new calls and ends the streams. Unary calls run on. */
  beginStop(): void {
    this.#isStopping = true;
    for (const passage of this.#passages) if (passage.sink) this.#fail(passage, serverStopping());
  }

  abortAll(): void {
    for (const passage of this.#passages) this.#fail(passage, serverStopping());
  }

  /** Finds the caller and their organization. A call that ends up with neither counts as anonymous. */
  async #authenticate(call: Call, exchange: Exchange): Promise<Credential | undefined> {
    try {
      const credential = this.parts.authenticator.readCredential(exchange);
      call.identified = await credential?.();
      if (!credential && !call.endpoint.access.isPublic) throw credentialMissing();
      return credential;
    } catch (error) {
      if (error instanceof ApiError && error.code !== Code.Unavailable)
        await this.parts.limiter.admit(call, 1);
      throw error;
    }
  }

  /** Rate limit, authorize, validate. */
  async #admit(call: Call, exchange: Exchange): Promise<Message> {
    const { access, validate, weigh } = call.endpoint;
    // A batch must be read to be counted. A bad request counts as one call, and is refused in its turn.
    let request: Message | undefined;
    let fault: unknown;
    try {
      request = validate(await exchange.readRequest());
    } catch (error) {
      fault = error;
    }
    await this.parts.limiter.admit(call, request ? weigh(request) : 1);
    if (call.identified) access.authorize(call.identified);
    if (!request) throw fault;
    return request;
  }

  #watch(passage: Passage, credential: Credential): void {
    const { call } = passage;
    const authorize = (caller: Caller): undefined => {
      if (caller !== call.identified) call.endpoint.access.authorize(caller);
      call.identified = caller;
    };
    passage.guarded = {
      recheck() {
        const caller = credential();
        return caller instanceof Promise ? caller.then(authorize) : authorize(caller);
      },
      abort: (error) => this.#fail(passage, error),
    };
    this.#guard.add(passage.guarded);
  }

  #finish(passage: Passage, reply: Message | undefined): void {
    if (!this.#passages.has(passage)) return;
    if (reply) passage.exchange.reply(reply);
    else passage.exchange.end();
    this.#retire(passage);
  }

  #fail(passage: Passage, thrown: unknown): void {
    const { call, exchange } = passage;
    const error = toApiError(thrown, call.requestId);
    if (error.reason === 'INTERNAL') {
      this.platform.log.error(
        { err: thrown, request_id: call.requestId, method: call.endpoint.name },
        'A call failed',
      );
    }
    if (!this.#passages.has(passage)) return;
    this.#retire(passage, error);
    call.abort(error);
    const { retryAfterMs } = error.details;
    if (retryAfterMs !== undefined) exchange.setHeader('retry-after', String(Math.ceil(retryAfterMs / 1000)));
    exchange.end(error);
  }

  #retire(passage: Passage, error?: ApiError): void {
    const { call, exchange, sink, guarded, startedAt } = passage;
    this.#passages.delete(passage);
    if (guarded) this.#guard.delete(guarded);
    sink?.end();
    const durationMs = performance.now() - startedAt;
    this.#metrics.record(call.endpoint, exchange.transport, durationMs, error);
    if (!this.platform.log.isLevelEnabled('debug')) return;
    this.platform.log.debug(
      {
        request_id: call.requestId,
        method: call.endpoint.name,
        outcome: error?.reason ?? 'OK',
        duration_ms: Math.round(durationMs),
        organization_id: call.identified?.organizationId,
        user_id: call.identified?.userId,
        err: error?.cause,
      },
      'A call ended',
    );
  }
}
