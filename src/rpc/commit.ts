import type { JsonObject, Message } from '@bufbuild/protobuf';
import type { Work } from '../platform/announcements/announcements.js';
import type { Call, CallServices } from './call.js';

/** What the audit log says of a change, besides who made it. */
export interface Change {
  /** `<type>/<id>` */
  readonly resource: string;
  /** The values that were set. Never a secret. */
  readonly details?: JsonObject;
  /** Whose log it belongs in, if not the caller's organization's. */
  readonly organizationId?: string;
  /** For a public RPC, which has no caller: who the request has proved to be from. */
  readonly userId?: string;
}

/**
 * A handler's transaction. A caller's stays open for the moment that the handler takes to turn its result into
 * the reply, so that the change, its audit event and its receipt are stored together or not at all.
 */
export class Commit<T> {
  /** What the work gave. */
  readonly result: Promise<T>;
  readonly #committed: Promise<T>;
  #waiting: { resolve(reply: Message): void; reject(error: unknown): void } | undefined;

  constructor(
    { announcements, commits, auditor, receipts }: CallServices,
    call: Call,
    describe: (result: T) => Change,
    work: Work<T>,
  ) {
    let handBack: (result: T) => void = () => {};
    const done = new Promise<T>((resolve) => {
      handBack = resolve;
    });
    const record: Work<T> = async (trx, announce) => {
      if (call.idempotencyKey) await receipts.claim(trx, call, call.idempotencyKey);
      const result = await work(trx, announce);
      call.requireChecked();
      const change = describe(result);
      // A public RPC has no receipt, and may have more to do once it has committed.
      const reply = call.identified && (await this.#awaitReply(call, () => handBack(result)));
      const event = auditor.eventOf(trx, call, change);
      if (reply && call.idempotencyKey)
        await receipts.store(trx, call, call.idempotencyKey, reply, change.resource, event);
      else await event.execute();
      return result;
    };
    this.#committed = commits
      .run(call.identified?.organizationId ?? '', (onBegun) =>
        announcements.transact((trx, announce) => {
          onBegun();
          // Its caller may have left meanwhile. Any other handler may have done something that must be recorded.
          if (call.endpoint.actsOnlyInCommit) call.throwIfAborted();
          return record(trx, announce);
        }),
      )
      .then(async (result) => {
        if (call.sequels) await Promise.all(call.sequels.map((deed) => deed()));
        return result;
      });
    this.result = Promise.race([done, this.#committed]);
  }

  /** For the pipeline: commits, now that the handler has given its reply. */
  async conclude(reply: Message): Promise<void> {
    this.#waiting?.resolve(reply);
    await this.#committed;
  }

  /** For the pipeline: rolls back, since the handler has failed. */
  abandon(error: unknown): void {
    this.#waiting?.reject(error);
  }

  #awaitReply({ endpoint }: Call, handBack: () => void): Promise<Message> {
    const late = setImmediate(() =>
      this.abandon(new Error(`The handler of ${endpoint.name} waited for something after its commit`)),
    );
    return new Promise<Message>((resolve, reject) => {
      this.#waiting = { resolve, reject };
      handBack();
    }).finally(() => clearImmediate(late));
  }
}
