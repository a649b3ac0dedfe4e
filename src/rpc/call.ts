import type { DescMethod, Message } from '@bufbuild/protobuf';
import type { Announce, Announcements, Work } from '../platform/announcements/announcements.js';
import type { AddressRange } from '../platform/config/parsers.js';
import type { Statement, Transaction } from '../platform/database/database.js';
import type { FairQueue } from '../platform/database/fair-queue.js';
import type { ApiError } from '../platform/errors.js';
import { clientAddress } from './address.js';
import type { Decision } from './authorization/decision.js';
import type { Resource } from './authorization/resource.js';
import type { Caller } from './caller.js';
import { type Change, Commit } from './commit.js';
import type { Endpoint } from './endpoint.js';
import type { UnaryExchange } from './exchange.js';
import { credentialMissing } from './faults.js';
import type { IdempotencyKey } from './idempotency/key.js';
import type { Receipts } from './idempotency/receipts.js';
import { assignRequestId } from './request-id.js';

export type { Announce, Change };

/** Keeps the audit log. */
export interface Auditor {
  /** The statement that writes a change's event. */
  eventOf(trx: Transaction, call: Call, change: Change): Statement;
  /** A unary call has succeeded without a commit, or a stream is about to open. */
  served(call: Call): void;
  allowed(call: Call, decision: Decision, resource: Resource | undefined): void;
  /** A call whose caller is known has ended in an error. */
  failed(call: Call, error: ApiError): void;
}

export interface CallServices {
  readonly announcements: Announcements;
  readonly commits: FairQueue;
  readonly trustedProxies: readonly AddressRange[];
  readonly auditor: Auditor;
  readonly receipts: Receipts;
}

/** One call, as its handler sees it. */
export class Call {
  readonly requestId: string;
  /** Set by the pipeline. It stays empty for a public RPC; the handlers of all others use `caller`. */
  identified: Caller | undefined;
  /** Set by the pipeline, once the request is valid. */
  asked: { readonly method: DescMethod; readonly message: Message } | undefined;
  /** What the call's permissions are checked on. Empty for a list, or until the handler has found it. */
  resource: Resource | undefined;
  /** The handler has yet to check the resources that it touches. Until then it can neither commit nor answer. */
  owesCheck = false;
  /** Set by the pipeline, if the caller has sent one. */
  idempotencyKey: IdempotencyKey | undefined;
  /** The handler's latest transaction. */
  pending: Pick<Commit<unknown>, 'conclude' | 'abandon'> | undefined;
  /** Set by the pipeline. For a unary handler that can take long: aborts the call when its credential ends, as a stream is. */
  keepWatch: (() => void) | undefined;
  /** The audit log has it, or has been told of it. */
  isRecorded = false;
  /** For a handler: the audit log is to have this call even if it commits nothing. */
  isWatched = false;
  /** For a handler that reads other organizations than the caller's for a system admin: which, or `__all__`. */
  visit: string | undefined;
  /** The public RPCs for which the anonymous limit gives a call back. */
  refunds: DescMethod[] | undefined;
  /** What `afterCommit` has been given. */
  sequels: (() => Promise<void>)[] | undefined;
  #abortReason: ApiError | undefined;
  #controller: AbortController | undefined;

  constructor(
    readonly endpoint: Endpoint,
    private readonly exchange: UnaryExchange,
    private readonly services: CallServices,
  ) {
    this.requestId = assignRequestId(exchange);
  }

  get caller(): Caller {
    if (!this.identified) throw credentialMissing();
    return this.identified;
  }

  /** The caller's IP address. */
  get address(): string {
    const { exchange, services } = this;
    return clientAddress(exchange.peerAddress, exchange.header('x-forwarded-for'), services.trustedProxies);
  }

  /** Aborts on cancel, deadline, shutdown, and when a stream's credential ends. Costly: made on first use. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#abortReason) this.#controller.abort(this.#abortReason);
    return this.#controller.signal;
  }

  /** For the parts that read credentials. A handler's input is its request. */
  header(name: string): string | undefined {
    return this.exchange.header(name);
  }

  setHeader(name: string, value: string): void {
    this.exchange.setHeader(name, value);
  }

  /**
   * Runs a handler's one transaction, which also writes the audit event and the receipt of an idempotency key.
   * Unless the RPC is public, it commits once the handler has returned, so the handler waits for nothing after it.
   * @param change for the event; a function if it depends on what `work` returns
   */
  commit<T>(change: Change | ((result: T) => Change), work: Work<T>): Promise<T> {
    const commit = new Commit(
      this.services,
      this,
      typeof change === 'function' ? change : () => change,
      work,
    );
    this.pending = commit;
    return commit.result;
  }

  /** For a commit's work: something to do once it has committed, and before the reply, such as a signal. It must not reject. */
  afterCommit(deed: () => Promise<void>): void {
    this.sequels = [...(this.sequels ?? []), deed];
  }

  /** For a public RPC that has signed someone in: its call, or one that led to it, was not anonymous after all. */
  refund(method = this.endpoint.method): void {
    this.refunds = [...(this.refunds ?? []), method];
  }

  /** The call is answered as an earlier one with its key was. Refuses it if that was another request. */
  replay(key: IdempotencyKey, fingerprint: string): void {
    key.requireSame(fingerprint);
    this.setHeader('idempotency-replay', 'true');
    this.isRecorded = true;
  }

  auditAllowance(decision: Decision, resource: Resource | undefined): void {
    if (this.caller.policies?.auditsAll) this.services.auditor.allowed(this, decision, resource);
  }

  requireChecked(): void {
    if (this.owesCheck) throw new Error(`The handler of ${this.endpoint.name} has checked no resource`);
  }

  throwIfAborted(): void {
    if (this.#abortReason) throw this.#abortReason;
  }

  /** For the pipeline. */
  abort(reason: ApiError): void {
    this.#abortReason ??= reason;
    this.#controller?.abort(reason);
  }
}
