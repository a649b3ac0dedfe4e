import { type DescMessage, fromBinary, isFieldSet, type Message, toBinary } from '@bufbuild/protobuf';
import { sql } from 'kysely';
import type { Database, Statement, Transaction } from '../../platform/database/database.js';
import { defer, prepared } from '../../platform/database/round-trips.js';
import { ApiError } from '../../platform/errors.js';
import type { Call } from '../call.js';
import type { IdempotencyKey } from './key.js';

/** Keeps the answer to each change that had an idempotency key, and gives it again. */
export class Receipts {
  /** Settles when the call that has a key on this node has ended. */
  readonly #underWay = new Map<string, Promise<unknown>>();

  constructor(
    private readonly db: Database,
    private readonly keepSeconds: number,
  ) {}

  /**
   * Gives the key's earlier answer, or else runs the handler. A duplicate on this node waits for its turn. One on
   * another node waits in `claim`, and whatever it fails with, it gives the first's answer instead.
   */
  async answerOnce(call: Call, key: IdempotencyKey, handle: () => Promise<Message>): Promise<Message> {
    const answer = async () => {
      call.throwIfAborted();
      const earlier = call.endpoint.actsOnlyInCommit ? undefined : await this.#replay(call, key);
      return (
        earlier ?? handle().catch(async (error) => (await this.#replay(call, key)) ?? Promise.reject(error))
      );
    };
    const turn = this.#underWay.get(key.id)?.then(answer, answer) ?? answer();
    this.#underWay.set(key.id, turn);
    try {
      return await turn;
    } finally {
      if (this.#underWay.get(key.id) === turn) this.#underWay.delete(key.id);
    }
  }

  /** Makes the transaction the only one with this key, or fails it if the key has an answer. */
  claim(trx: Transaction, call: Call, key: IdempotencyKey): Promise<void> {
    return defer(trx, sql`select claim_receipt(${call.caller.organizationId}, ${key.id})`);
  }

  /** Stores a reply, in one statement with another insert. */
  async store(
    trx: Transaction,
    call: Call,
    key: IdempotencyKey,
    reply: Message,
    resource: string,
    alongside: Statement,
  ) {
    const { output } = call.endpoint.method;
    const bytes = holdsSecret(output, reply) ? null : Buffer.from(toBinary(output, reply));
    await defer(
      trx,
      sql`
      with alongside as (${alongside})
      insert into receipts values (${call.caller.organizationId}, ${key.id}, ${key.fingerprint}, ${bytes}, ${resource},
        now() + make_interval(secs => ${this.keepSeconds}))`,
    );
  }

  async #replay(call: Call, key: IdempotencyKey): Promise<Message | undefined> {
    const query = this.db
      .selectFrom('receipts')
      .select(['fingerprint', 'reply', 'resource'])
      .where('organization_id', '=', call.caller.organizationId)
      .where('id', '=', key.id)
      .where('expires_at', '>', sql<Date>`now()`);
    const [receipt] = (await prepared(query).execute(this.db)).rows;
    if (!receipt) return undefined;
    call.replay(key, receipt.fingerprint);
    if (receipt.reply) return fromBinary(call.endpoint.method.output, receipt.reply);
    const { resource } = receipt;
    throw new ApiError(
      'ALREADY_EXISTS',
      `This request was carried out before, on ${resource}. Its answer held a secret, which is not kept. For another, use a new idempotency-key.`,
      { metadata: { resource, id: resource.replace(/^.*?\//, '') } },
    );
  }
}

function holdsSecret(schema: DescMessage, message: Message): boolean {
  return schema.fields.some((field) => {
    if (!isFieldSet(message, field)) return false;
    if (field.proto.options?.debugRedact) return true;
    const inner = field.message?.typeName.startsWith('google.') ? undefined : field.message;
    return inner && [Reflect.get(message, field.localName)].flat().some((item) => holdsSecret(inner, item));
  });
}
