import { create, type DescMethod, type Message } from '@bufbuild/protobuf';
import { FairQueue } from '../platform/database/fair-queue.js';
import { isConnectionTimeout } from '../platform/database/faults.js';
import { type ApiError, StartError, serverBusy } from '../platform/errors.js';
import type { Platform } from '../platform/platform.js';
import { admit, admitUpload, authenticate, type Credential, type Gates, reidentify } from './admission.js';
import { authorize } from './authorization/authorize.js';
import type { ResourceTypes } from './authorization/resource.js';
import { type Auditor, Call, type CallServices } from './call.js';
import type { Caller } from './caller.js';
import type { Endpoint } from './endpoint.js';
import type { Exchange, UnaryExchange } from './exchange.js';
import { serverStopping, toApiError } from './faults.js';
import { IdempotencyKey } from './idempotency/key.js';
import { Receipts } from './idempotency/receipts.js';
import { Intake } from './intake.js';
import { Load } from './load.js';
import { CallObserver } from './observer.js';
import type { Passage } from './passage.js';
import { Refusals } from './refusals.js';
import { Sink } from './sink.js';
import { StallWatch } from './stall-watch.js';
import { StreamGuard } from './stream-guard.js';

/** What the features bring to the pipeline. */
export interface PipelineParts extends Gates {
  readonly endpoints: readonly Endpoint[];
  readonly resourceTypes: ResourceTypes;
  readonly auditor: Auditor;
  onEnded(call: Call, durationMs: number, error: ApiError | undefined): void;
}

/** How often the policies that read the time are put to an open stream again. */
const timePolicyIntervalMs = 700;

/** The steps that every call takes, on every transport. */
export class Pipeline {
  readonly endpoints: readonly Endpoint[];
  readonly #passages = new Set<Passage>();
  readonly #services: CallServices;
  readonly #guard: StreamGuard;
  readonly #stalls: StallWatch;
  readonly #intake: Intake;
  readonly #load: Load;
  readonly #refusals = new Refusals();
  readonly #observer: CallObserver;
  /** Set once the node is stopping. */
  #onDrained: (() => void) | undefined;

  constructor(
    private readonly platform: Platform,
    private readonly parts: PipelineParts,
  ) {
    for (const { name, access } of parts.endpoints) {
      const unknown = access.needs
        .flat()
        .find((permission) => !parts.authenticator.permissions.has(permission));
      if (unknown) throw new StartError(`${name} needs the permission ${unknown}, which no role can have.`);
    }
    this.endpoints = parts.endpoints;
    const { announcements, db, databasePool, config } = platform;
    this.#services = {
      announcements,
      commits: new FairQueue(databasePool),
      trustedProxies: config.server.trustedProxies,
      auditor: parts.auditor,
      receipts: new Receipts(db, config.idempotency),
    };
    this.#guard = new StreamGuard(announcements);
    this.#stalls = new StallWatch(config.server.stallTimeoutMs);
    this.#intake = new Intake(config, this.#stalls);
    this.#load = new Load(config.load);
    this.#observer = new CallObserver(platform);
  }

  /** Whether a call would be served. Like a call, it waits for a node that was only busy to catch up. */
  async isReady(): Promise<boolean> {
    const { announcements } = this.platform;
    if (!this.#onDrained && !announcements.isCurrent) await announcements.catchUp().catch(() => {});
    return !this.#onDrained && announcements.isCurrent;
  }

  /** Answers a call. It never rejects. */
  async serve(endpoint: Endpoint, exchange: Exchange | UnaryExchange): Promise<void> {
    const call = new Call(endpoint, exchange, this.#services);
    const sink =
      endpoint.streams && 'open' in exchange
        ? new Sink(exchange, this.platform.config.server.keepaliveMs)
        : undefined;
    const passage: Passage = {
      call,
      exchange,
      sink,
      startedAt: performance.now(),
      guarded: undefined,
      upload: undefined,
      body: undefined,
      leave: undefined,
      endSpan: this.#observer.began(call, exchange),
      isClosed: false,
    };
    this.#passages.add(passage);
    exchange.onAbort = (reason) => this.#fail(passage, reason);
    exchange.onClose = () => {
      passage.isClosed = true;
      this.#stalls.end(exchange);
      sink?.close();
    };
    try {
      // A local call is part of one that is being waited for.
      if (this.#onDrained && !exchange.credential) throw serverStopping();
      const credential = await authenticate(this.parts, call, exchange.credential);
      let request: Message;
      if (endpoint.upload) {
        await admitUpload(this.parts, call);
        request = await this.#intake.receiveUpload(passage, endpoint.upload);
      } else {
        const body = await this.#intake.receive(passage);
        const diverting = exchange.divert?.(call.caller);
        const other = diverting && (await diverting);
        if (other) return this.#divert(passage, other);
        try {
          // Streams have caps of their own, and a local call is part of one that was let in.
          if (!endpoint.streams && !exchange.credential) passage.leave = this.#load.enter(call);
          request = await admit(this.parts, call, body, exchange.isJson);
        } catch (error) {
          passage.leave?.();
          // The rest of a body that was refused would go on arriving.
          if (!exchange.credential && body instanceof Uint8Array)
            await this.#refusals.awaitTurn(call.identified?.organizationId, error);
          throw error;
        }
      }
      // The body, or a store, may have taken long enough for the credential to end.
      if (credential) {
        // No needless `await`: the job engine has Node run hooks for every promise.
        const caller = credential();
        reidentify(call, caller instanceof Promise ? await caller : caller);
        const finding = this.#settleResource(call, request);
        if (finding) await finding;
        authorize(call);
      }
      call.throwIfAborted();
      if (!endpoint.streams) {
        if (credential) call.keepWatch = () => this.#watch(passage, undefined, credential);
        const key = credential && this.#readKey(passage, request);
        const handle = () => this.#handle(endpoint, request, call);
        const reply = await (key && !endpoint.keepsOwnReceipts
          ? this.#services.receipts.answerOnce(call, key, handle)
          : handle());
        this.#finish(passage, reply);
      } else if (sink) {
        if (credential) this.#watch(passage, sink, credential);
        this.parts.auditor.served(call);
        call.isRecorded = true;
        await endpoint.handle(request, call, sink);
        this.#finish(passage, undefined);
      }
    } catch (error) {
      this.#fail(passage, error);
    } finally {
      // Not when the call ends: the handler of one that was cancelled may still be at work.
      passage.upload?.release();
      passage.body?.release();
      passage.leave?.();
    }
  }

  /** Refuses new calls and ends the endless streams. Resolves once the other calls have been answered. */
  drain(): Promise<void> {
    return new Promise((resolve) => {
      this.#onDrained = resolve;
      for (const passage of this.#passages)
        if (passage.sink?.isFinite === false) this.#fail(passage, serverStopping());
      if (this.#passages.size === 0) resolve();
    });
  }

  abortAll(): void {
    for (const passage of this.#passages) this.#fail(passage, serverStopping());
  }

  #divert(passage: Passage, method: DescMethod): Promise<void> {
    passage.call.throwIfAborted();
    const endpoint = this.endpoints.find((each) => each.method === method);
    if (!endpoint) throw new Error(`${method.name} is not served`);
    passage.endSpan?.({});
    // The new passage comes first, so that a node that drains never sees none.
    const served = this.serve(endpoint, passage.exchange);
    this.#passages.delete(passage);
    if (this.#passages.size === 0) this.#onDrained?.();
    return served;
  }

  #readKey({ call, upload }: Passage, message: Message): IdempotencyKey | undefined {
    const text = call.header('idempotency-key');
    if (text)
      call.idempotencyKey = new IdempotencyKey(
        this.platform.keyring,
        text,
        call.caller,
        call.endpoint.method,
        message,
        upload?.digest(),
      );
    return call.idempotencyKey;
  }

  async #handle(endpoint: Endpoint & { streams: false }, request: Message, call: Call): Promise<Message> {
    let reply: Message;
    try {
      reply = create(endpoint.method.output, await endpoint.handle(request, call));
      call.requireChecked();
    } catch (error) {
      call.pending?.abandon(error);
      throw error;
    }
    if (call.pending) await call.pending.conclude(reply);
    else if (!call.isRecorded) this.parts.auditor.served(call);
    call.isRecorded = true;
    if (call.refunds) await this.parts.limiter.refund(call);
    return reply;
  }

  /** Says what the call is about. It gives a promise only if a decision may need more of that than its name. */
  #settleResource(call: Call, message: Message): Promise<void> | undefined {
    const { caller, endpoint } = call;
    const { resourceOf, resourceType } = endpoint.access;
    const named = resourceOf?.(message);
    call.asked = { method: endpoint.method, message };
    call.resource = named;
    call.owesCheck = !named && resourceType !== '';
    if (!named?.id || !(caller.policies?.reads('resource') || caller.limit?.namesResources)) return undefined;
    const type = this.parts.resourceTypes.get(resourceType);
    if (!type || type.isKnownToPolicies) return undefined;
    return type.find(this.platform.db, caller, named.id).then((found) => {
      call.resource = found ?? named;
    });
  }

  #watch(passage: Passage, sink: Sink | undefined, credential: Credential): void {
    if (passage.guarded || !this.#passages.has(passage)) return;
    // It is one that takes long by its nature.
    passage.leave?.();
    const { call } = passage;
    let judgedAt = performance.now();
    const reauthorize = (caller: Caller): undefined => {
      const isDue = caller.policies?.reads('now') && performance.now() > judgedAt + timePolicyIntervalMs;
      if (!reidentify(call, caller) && !isDue) return;
      judgedAt = performance.now();
      authorize(call, true);
    };
    passage.guarded = {
      recheck() {
        const caller = credential();
        if (!(caller instanceof Promise)) return reauthorize(caller);
        // However long the database takes, a stream delivers nothing while its credential is in doubt.
        sink?.pause();
        return caller.then(reauthorize).then(() => sink?.resume());
      },
      abort: (error) => this.#fail(passage, error),
    };
    this.#guard.add(passage.guarded);
  }

  #finish(passage: Passage, reply: Message | undefined): void {
    if (!this.#passages.has(passage)) return;
    if (reply) passage.exchange.reply(reply);
    else if ('open' in passage.exchange) passage.exchange.end();
    this.#retire(passage);
  }

  #fail(passage: Passage, thrown: unknown): void {
    const { call, exchange } = passage;
    const isShed =
      isConnectionTimeout(thrown) && !this.platform.databaseSilence?.isLost && !exchange.credential;
    const error = isShed ? serverBusy('queries') : toApiError(thrown, call.requestId);
    this.#observer.failed(call, error);
    if (!this.#passages.has(passage)) return;
    this.#retire(passage, error);
    if (call.identified) this.parts.auditor.failed(call, error);
    call.abort(error);
    const { retryAfterMs } = error.details;
    if (retryAfterMs !== undefined) exchange.setHeader('retry-after', String(Math.ceil(retryAfterMs / 1000)));
    exchange.end(error);
  }

  #retire(passage: Passage, error?: ApiError): void {
    const { call, exchange, sink, guarded, startedAt, endSpan } = passage;
    this.#passages.delete(passage);
    if (this.#passages.size === 0) this.#onDrained?.();
    if (guarded) this.#guard.delete(guarded);
    sink?.end();
    if (!passage.isClosed) this.#stalls.begin(exchange, call.identified?.organizationId);
    const durationMs = performance.now() - startedAt;
    this.#observer.ended(call, exchange.transport, durationMs, error, endSpan);
    this.parts.onEnded(call, durationMs, error);
  }
}
