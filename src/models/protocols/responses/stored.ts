import { Batcher } from '../../../platform/batcher.js';
import { invalidField, notFound, quote } from '../../../platform/errors.js';
import { throttledWarning } from '../../../platform/log.js';
import type { Platform } from '../../../platform/platform.js';
import type { Call } from '../../../rpc/call.js';
import type { Actor } from '../../../rpc/errand.js';
import {
  deleteOldest,
  deleteStored,
  insertStored,
  type NewStored,
  selectStored,
  selectWithItems,
} from './queries.js';

type Item = { readonly id?: unknown };

const lifetimeMs = 30 * 86_400_000;
/** What the smallest counts as, which bounds their number too. */
const leastBytes = 16 * 1024;
const maxSearchedBytes = 64 * 1024 * 1024;
const itemId = /^[\w-]{1,200}$/;

/** The responses that callers can go on from. Each is its effective user's alone. */
export class StoredResponses {
  /** The organizations that this node has stored for since it last made room, and how much for all of them. */
  readonly #grown = new Set<string>();
  #addedBytes = 0;
  readonly #inserts = new Batcher<NewStored, unknown>(8, (_, rows) =>
    insertStored(this.platform.db, rows).then(() => rows),
  );
  readonly #warn: (error: unknown) => void;

  constructor(private readonly platform: Platform) {
    this.#warn = throttledWarning(platform.log, 'Could not store a response, or make room for more');
  }

  /** Says whether it is stored. It never rejects: the answer has been paid for. */
  async add(actor: Actor, id: string, input: string, response: Record<string, unknown>): Promise<boolean> {
    const { maxStoredResponseBytes } = this.platform.config.models;
    try {
      const text = JSON.stringify(response);
      const size_bytes = Math.max(leastBytes, Buffer.byteLength(input) + Buffer.byteLength(text));
      await this.#inserts.run(actor.organizationId + actor.effectiveUserId, {
        organization_id: actor.organizationId,
        id,
        user_id: actor.effectiveUserId,
        consent_id: actor.consentId ?? null,
        input,
        response: text,
        item_ids: [...itemsById(response).keys()],
        size_bytes,
        expires_at: new Date(Date.now() + lifetimeMs),
      });
      this.#grown.add(actor.organizationId);
      this.#addedBytes += size_bytes;
    } catch (error) {
      this.#warn(error);
      return false;
    }
    if (this.#addedBytes > maxStoredResponseBytes / 100) await this.#makeRoom().catch(this.#warn);
    return true;
  }

  async getResponse(actor: Actor, name: string): Promise<string> {
    const id = idOf(name);
    const row = id && (await selectStored(this.platform.db, actor, id, ['response']));
    if (!row) throw notFound('response', quote(name));
    return row.response;
  }

  /** All that was said up to the end of a response. */
  async getItems(actor: Actor, name: string): Promise<unknown[]> {
    const id = idOf(name);
    const row = id && (await selectStored(this.platform.db, actor, id, ['input', 'response']));
    if (!row)
      throw invalidField(
        'previous_response_id',
        `is ${quote(name)}, which is no stored response of yours.`,
        'NOT_FOUND',
      );
    return [...JSON.parse(row.input), ...JSON.parse(row.response).output];
  }

  /** Items of the responses' output, by their ids. */
  async findItems(actor: Actor, ids: readonly string[]): Promise<Map<string, Item>> {
    const wanted = ids.filter((id) => itemId.test(id));
    const rows = await selectWithItems(this.platform.db, actor, wanted, maxSearchedBytes);
    return new Map(rows.flatMap(({ response }) => [...itemsById(JSON.parse(response))]));
  }

  remove(call: Call, name: string): Promise<void> {
    const id = idOf(name);
    return call.commit({ resource: `response/${id}` }, async (trx) => {
      if (!id || !(await deleteStored(trx, call.caller, id))) throw notFound('response', quote(name));
    });
  }

  async #makeRoom(): Promise<void> {
    const { db, config } = this.platform;
    const organizationIds = [...this.#grown];
    this.#grown.clear();
    this.#addedBytes = 0;
    for (const id of organizationIds) await deleteOldest(db, id, config.models.maxStoredResponseBytes);
  }
}

/** PostgreSQL reads a UUID without its hyphens. */
function idOf(name: string): string | undefined {
  return /^resp_([0-9a-f]{32})$/.exec(name)?.[1];
}

function itemsById({ output }: { output?: unknown }): Map<string, Item> {
  const items: (Item | null)[] = Array.isArray(output) ? output : [];
  return new Map(
    items.flatMap((item) => (typeof item?.id === 'string' && itemId.test(item.id) ? [[item.id, item]] : [])),
  );
}
