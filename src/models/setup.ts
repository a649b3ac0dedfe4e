import { type Selectable, sql } from 'kysely';
import type { ModelConfigs, ModelSettings, Prices, ProviderSettings } from '../../gen/database.js';
import { Cache } from '../platform/announcements/cache.js';
import type { Database, Transaction } from '../platform/database/database.js';
import { lockName } from '../platform/database/locks.js';
import { ApiError } from '../platform/errors.js';
import type { Platform } from '../platform/platform.js';
import { type Caller, isSystemAdmin } from '../rpc/caller.js';
import { hasLimits, selectAliases } from './access/queries.js';

export type ConfigRow = Selectable<ModelConfigs>;
export type PriceRow = Selectable<Prices>;

/** All that an organization has set about models, with the global settings. */
export interface Setup {
  readonly organizationId: string;
  /** Oldest first. */
  readonly configs: readonly ConfigRow[];
  readonly purposes: readonly Selectable<ModelSettings>[];
  readonly providers: readonly Selectable<ProviderSettings>[];
  /** The latest first. */
  readonly prices: readonly PriceRow[];
  /** Each as `<config name>/<model>`, in the order of their names. */
  readonly aliases: ReadonlyMap<string, string>;
  /** Some key or group is limited to listed models. */
  readonly hasLimits: boolean;
  readonly mayUseOperatorKeys: boolean;
}

const maxCached = 10_000;

/** @param organizationId null for the global settings */
export const setupTopic = (organizationId: string | null) => `models/${organizationId ?? 'global'}`;

/** An owner's setup changes one call at a time, so that no config is renamed or deleted while another call names it. */
export function lockSetup(trx: Transaction, owner: string | null): Promise<void> {
  return lockName(trx, `model_configs of ${owner}`);
}

export class Setups {
  readonly #cache: Cache<Setup>;

  constructor(private readonly platform: Platform) {
    this.#cache = new Cache(platform.announcements, maxCached);
  }

  get(organizationId: string): Setup | Promise<Setup> {
    const topics = [setupTopic(organizationId), setupTopic(null)];
    return (
      this.#cache.get(organizationId) ??
      this.#cache.load(organizationId, async () => ({
        value: await loadSetup(this.platform.db, organizationId),
        topics,
      }))
    );
  }
}

export async function loadSetup(db: Database, organizationId: string): Promise<Setup> {
  const ownOrGlobal = sql<boolean>`(organization_id = ${organizationId} or organization_id is null)`;
  const grant = await db
    .selectFrom('operator_key_grants')
    .select('allowed')
    .where('organization_id', '=', organizationId)
    .executeTakeFirst();
  return {
    organizationId,
    configs: await db
      .selectFrom('model_configs')
      .selectAll()
      .where('organization_id', '=', organizationId)
      .orderBy('id')
      .execute(),
    purposes: await db
      .selectFrom('model_settings')
      .selectAll()
      .where(ownOrGlobal)
      .orderBy('purpose')
      .execute(),
    providers: await db
      .selectFrom('provider_settings')
      .selectAll()
      .where(ownOrGlobal)
      .orderBy('provider')
      .execute(),
    prices: await db
      .selectFrom('prices')
      .selectAll()
      .where(ownOrGlobal)
      .orderBy('updated_at', 'desc')
      .execute(),
    aliases: await selectAliases(db, organizationId),
    hasLimits: await hasLimits(db, organizationId),
    mayUseOperatorKeys: grant?.allowed === true,
  };
}

/** Whose a setting is: the caller's organization's, or with `global` everyone's. */
export function ownerOf(caller: Caller, global: boolean): string | null {
  if (global) requireSystemAdmin(caller, 'what holds for every organization');
  return global ? null : caller.organizationId;
}

/** @param what finishes "Only a system admin can change …" */
export function requireSystemAdmin(caller: Caller, what: string): void {
  if (!isSystemAdmin(caller))
    throw new ApiError('SET_BY_SYSTEM_ADMIN', `Only a system admin can change ${what}.`);
}
