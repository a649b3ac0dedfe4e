import { fromBinary, type Message, toBinary } from '@bufbuild/protobuf';
import {
  isReflectMessage,
  type ReflectList,
  type ReflectMap,
  type ReflectMessage,
  reflect,
} from '@bufbuild/protobuf/reflect';
import { sql } from 'kysely';
import type { Config } from '../../platform/config/config.js';
import type { Database, Statement, Transaction } from '../../platform/database/database.js';
import { isConnectionTimeout } from '../../platform/database/faults.js';
import { defer, prepared } from '../../platform/database/round-trips.js';
import { ApiError, formatCount } from '../../platform/errors.js';
import type { Call } from '../call.js';
import type { IdempotencyKey } from './key.js';

/** Replies up to this size are bounded as audit events are, by the rate of calls. */
const maxSmallBytes = 16 * 1024;

/** Keeps the answer to each change that had an idempotency key, and gives it again. */
export class Receipts {
  /** Settles when the call that has a key on this node has ended. */
  readonly #underWay = new Map<string, Promise<unknown>>();

  constructor(
    private readonly db: Database,
    private readonly config: Config['idempotency'],
  ) {}

  /**
   * Gives the key's earlier answer, or else runs the handler. A duplicate on this node waits for its turn. One on
   * another node waits in `claim`, and whatever it fails with, it gives the first's answer instead.
   */
  async answerOnce(call: Call, key: IdempotencyKey, handle: () => Promise<Message>): Promise<Message> {
    const replayInstead = async (error: unknown) => {
      // Reading the receipt would take as long again.
      const reply = isConnectionTimeout(error) ? undefined : await this.#replay(call, key);
      return reply ?? Promise.reject(error);
    };
    const answer = async () => {
      call.throwIfAborted();
      const earlier = call.endpoint.actsOnlyInCommit ? undefined : await this.#replay(call, key);
      return earlier ?? handle().catch(replayInstead);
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
    const bytes = holdsSecret(reflect(output, reply, false)) ? null : Buffer.from(toBinary(output, reply));
    const largeBytes = bytes && bytes.length > maxSmallBytes ? bytes.length : null;
    if (largeBytes) await this.#requireRoom(trx, call.caller.organizationId, largeBytes);
    await defer(
      trx,
      sql`
      with alongside as (${alongside})
      insert into receipts values (${call.caller.organizationId}, ${key.id}, ${key.fingerprint}, ${bytes}, ${largeBytes},
        ${resource}, now() + make_interval(secs => ${this.config.keepSeconds}))`,
    );
  }

  async #requireRoom(trx: Transaction, organizationId: string, bytes: number): Promise<void> {
    const { maxOrganizationBytes } = this.config;
    const { sum } = await trx
      .selectFrom('receipts')
      .select((eb) => eb.fn.sum('large_bytes').as('sum'))
      .where('organization_id', '=', organizationId)
      .where('large_bytes', 'is not', null)
      .where('expires_at', '>', sql<Date>`now()`)
      .executeTakeFirstOrThrow();
    if (Number(sum) + bytes <= maxOrganizationBytes) return;
    throw new ApiError(
      'CAP_REACHED',
      `The large answers that are kept for the organization's idempotency keys can take ${formatCount(maxOrganizationBytes)} bytes. Send this without a key, or wait.`,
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

function holdsSecret(message: ReflectMessage): boolean {
  return message.fields.some((field) => {
    if (!message.isSet(field)) return false;
    if (field.proto.options?.debugRedact) return true;
    if (!field.message || field.message.typeName.startsWith('google.')) return false;
    const value = message.get(field);
    const items = isReflectMessage(value) ? [value] : [...(value as ReflectList | ReflectMap).values()];
    return items.some((item) => isReflectMessage(item) && holdsSecret(item));
  });
}
