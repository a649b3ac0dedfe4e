import { Cache } from '../../platform/announcements/cache.js';
import type { Transaction } from '../../platform/database/database.js';
import { ApiError, quote, shorten } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Platform } from '../../platform/platform.js';
import type { Actor } from '../../rpc/errand.js';
import { type Choice, choose, type Target } from '../choosing/choice.js';
import { findNamed, type Outlet, outletsOf } from '../choosing/names.js';
import type { AppScope } from '../choosing/settings.js';
import type { Models } from '../models.js';
import { type Setup, setupTopic } from '../setup.js';
import { type LimitRow, selectGroupLimits, selectKeyLimit, upsertLimit } from './queries.js';

const maxCached = 10_000;

/** Lists of names. A model must be in each: the key's, and for each user what their groups list together. */
type Lists = readonly (readonly string[])[];

export class Limits {
  readonly #cache: Cache<Lists>;

  constructor(private readonly platform: Platform) {
    this.#cache = new Cache(platform.announcements, maxCached);
  }

  /** Under a consent, those of the actor and of the person both hold. */
  of({ hasLimits }: Setup, actor: Actor): Lists | Promise<Lists> {
    if (!hasLimits) return [];
    const { organizationId, userId, effectiveUserId } = actor;
    const [keyId, userIds] = [actor.key?.id ?? actor.consentKeyId, [...new Set([userId, effectiveUserId])]];
    const name = [organizationId, keyId, ...userIds].join();
    return (
      this.#cache.get(name) ??
      this.#cache.load(name, async () => {
        const { db } = this.platform;
        const found: LimitRow[][] = keyId ? [await selectKeyLimit(db, organizationId, keyId)] : [];
        for (const id of userIds) found.push(await selectGroupLimits(db, organizationId, id));
        return {
          value: found.filter((rows) => rows.length > 0).map((rows) => rows.flatMap(({ models }) => models)),
          topics: [
            setupTopic(organizationId),
            `organization/${organizationId}`,
            ...userIds.map((id) => `user/${id}`),
          ],
        };
      })
    );
  }
}

/** A key that a limited key makes has its limit. */
export async function inheritModelLimit(
  trx: Transaction,
  { organizationId, key }: Actor,
  newKeyId: string,
): Promise<void> {
  const [limit] = key ? await selectKeyLimit(trx, organizationId, key.id) : [];
  if (limit) await upsertLimit(trx, { ...limit, id: newId(), api_key_id: newKeyId });
}

/** Whether a model of an outlet is in a list, under whichever name. */
export function isListed(
  setup: Setup,
  outlets: readonly Outlet[],
  list: readonly string[],
  { name, model }: Pick<Target, 'name' | 'model'>,
): boolean {
  return list.some((entry) => {
    const [outlet, listed] = findNamed(setup, outlets, entry) ?? [];
    return outlet?.name === name && (listed === '*' || (listed || outlet.defaultModel) === model);
  });
}

/** Chooses within the caller's limits. A fallback outside of them is not tried. */
export async function chooseFor(
  models: Models,
  actor: Actor,
  asked: { model: string; purpose: string },
  app?: AppScope,
): Promise<Choice> {
  const choice = await choose(models, actor.organizationId, asked, app);
  const { setup, target } = choice;
  if (!setup.hasLimits) return choice;
  const [lists, outlets] = [await models.limits.of(setup, actor), outletsOf(setup, models.config.models)];
  const findBar = (wanted: Target) => lists.find((list) => !isListed(setup, outlets, list, wanted));
  const bar = findBar(target);
  if (bar)
    throw new ApiError(
      'MODEL_NOT_ALLOWED',
      `You may not call ${quote(`${target.name}/${target.model}`)}: your key or group is limited to ${shorten(bar.join(', '), 300)}. Name one of those, or ask an admin.`,
    );
  return {
    ...choice,
    findFallback: () =>
      choice.findFallback().then((fallback) => (fallback && !findBar(fallback) ? fallback : undefined)),
  };
}
