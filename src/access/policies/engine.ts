import { setImmediate } from 'node:timers/promises';
import { consumerResource, getConsumer, getParty } from '../../identity/index.js';
import { Cache, type Loaded } from '../../platform/announcements/cache.js';
import type { Database } from '../../platform/database/database.js';
import { lazily } from '../../platform/memo.js';
import type { Platform } from '../../platform/platform.js';
import type { Authenticator } from '../../rpc/admission.js';
import type { Caller } from '../../rpc/caller.js';
import { readSettings, settingsTopics } from '../../settings/index.js';
import type { Compiler } from '../conditions/compiler.js';
import type { Judge, Parties } from './judge.js';
import { expand } from './patterns.js';
import { selectChannelAttributes, selectEnabledPolicies } from './queries.js';
import { type Rule, Rulebook } from './rulebook.js';

export type JudgedCaller = Caller & { readonly policies: Judge | undefined };

/** A caller with its policies, and what those were made from. */
interface Binding {
  readonly rulebook: Rulebook;
  readonly parties: Parties;
  readonly partiesKey: string;
  readonly caller: JudgedCaller;
}

const maxCached = 50_000;

export function policiesTopic(organizationId: string): string {
  return `policies/${organizationId}`;
}

/** Gives callers their organization's policies. With warm caches, without a query or a promise. */
export class PolicyEngine {
  readonly #db: Database;
  /** Null for an organization that has nothing to evaluate or audit. */
  readonly #rulebooks: Cache<Rulebook | null>;
  readonly #parties: Cache<Parties>;
  /** So that a caller stays the same object until something has changed. */
  readonly #bindings = new WeakMap<Caller, Binding>();
  /** Most installations never need CEL, and it is slow to load. */
  readonly #loadCel = lazily(() =>
    Promise.all([import('../conditions/compiler.js'), import('./judge.js')]).then(
      ([{ Compiler }, { Judge }]) => ({ compiler: new Compiler(), Judge }),
    ),
  );

  constructor({ db, announcements }: Platform) {
    this.#db = db;
    this.#rulebooks = new Cache(announcements, maxCached);
    this.#parties = new Cache(announcements, maxCached);
  }

  /** The same callers, with their policies. */
  governing(authenticator: Authenticator): Authenticator {
    return {
      permissions: authenticator.permissions,
      readCredential: (call) => {
        const credential = authenticator.readCredential(call);
        if (!credential) return undefined;
        return () => {
          const caller = credential();
          return caller instanceof Promise ? caller.then((loaded) => this.bind(loaded)) : this.bind(caller);
        };
      },
    };
  }

  /** A visiting system admin stands above the organization's policies. */
  bind(caller: Caller): JudgedCaller | Promise<JudgedCaller> {
    const rulebook = caller.isVisiting ? null : this.#rulebooks.get(caller.organizationId);
    if (rulebook === null) return caller as JudgedCaller;
    const binding = this.#bindings.get(caller);
    const isCurrent =
      binding && binding.rulebook === rulebook && binding.parties === this.#parties.get(binding.partiesKey);
    return isCurrent ? binding.caller : this.#load(caller);
  }

  async compiler(): Promise<Compiler> {
    return (await this.#loadCel()).compiler;
  }

  async #load(caller: Caller): Promise<JudgedCaller> {
    const { organizationId: id, effectiveUserId, userId, consumerId } = caller;
    const known = this.#rulebooks.get(id);
    const rulebook =
      known === undefined ? await this.#rulebooks.load(id, () => this.#loadRulebook(id)) : known;
    if (!rulebook) return caller as JudgedCaller;
    const partiesKey = id + effectiveUserId + userId + consumerId;
    const parties =
      this.#parties.get(partiesKey) ??
      (await this.#parties.load(partiesKey, () => this.#loadParties(caller)));
    const { Judge } = await this.#loadCel();
    const judged = { ...caller, policies: new Judge(rulebook, parties, caller) };
    this.#bindings.set(caller, { rulebook, parties, partiesKey, caller: judged });
    return judged;
  }

  async #loadRulebook(organizationId: string): Promise<Loaded<Rulebook | null>> {
    const topics = [policiesTopic(organizationId), ...settingsTopics(organizationId)];
    const rows = await selectEnabledPolicies(this.#db, organizationId);
    const auditsAll = (await readSettings(this.#db, organizationId))['audit.all_decisions'];
    if (rows.length === 0 && !auditsAll) return { value: null, topics };
    const compiler = await this.compiler();
    const rules: Rule[] = [];
    for (const { id, name, effect, permissions, condition } of rows) {
      const policy = { id, name };
      rules.push({
        policy,
        isAllow: effect === 'allow',
        permissions: expand(permissions),
        condition: compiler.compile(condition),
      });
      // Parsing a long condition takes milliseconds.
      await setImmediate();
    }
    const readsAttributes = rules.some(({ condition }) => condition.reads.has('attributes'));
    const channelAttributes = readsAttributes
      ? await selectChannelAttributes(this.#db, organizationId)
      : new Map();
    return { value: new Rulebook(rules, channelAttributes, auditsAll), topics };
  }

  async #loadParties({
    organizationId,
    effectiveUserId,
    userId,
    consumerId,
  }: Caller): Promise<Loaded<Parties>> {
    const user = await getParty(this.#db, organizationId, effectiveUserId);
    const actor = userId === effectiveUserId ? user : await getParty(this.#db, organizationId, userId);
    const consumer = consumerResource(await getConsumer(this.#db, organizationId, consumerId));
    return {
      value: { user, actor, consumer },
      topics: [
        `organization/${organizationId}`,
        `user/${effectiveUserId}`,
        `user/${userId}`,
        `consumer/${consumerId}`,
      ],
    };
  }
}
