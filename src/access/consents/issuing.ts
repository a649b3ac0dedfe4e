import {
  holdConsumer,
  lockMember,
  normalizeName,
  refuseBuiltIn,
  selectMemberByEmail,
} from '../../identity/index.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { ApiError, formatCount, invalidField, notFound, quote } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call, Change } from '../../rpc/call.js';
import { readSettings } from '../../settings/index.js';
import type { Total } from './money.js';
import { type ConsentRow, countOpenConsents, insertConsent, type Pair } from './queries.js';
import type { StoredScope } from './scope.js';
import { getConsent } from './visibility.js';

const answerWithinMs = 24 * 3_600_000;
/** For one user, consumer and source, so that no application can use up what a person can grant. */
const maxOpen = { accepted: 1000, requested: 20 };

export interface Draft extends StoredScope {
  readonly source: 'user' | 'request' | 'delegation' | 'policy';
  readonly source_id?: string;
  readonly account_ids?: string[];
  readonly totals?: readonly Total[];
  readonly spend_limit_usd?: string | null;
  readonly purpose: string;
  readonly ttl_seconds: number;
}

/** Locks the two parties to a new consent, so that neither ends before it is there to end with them. */
export async function lockPair(trx: Transaction, pair: Pair): Promise<void> {
  const member = await lockMember(trx, pair.organization_id, pair.user_id);
  if (member.invited || member.deactivated) throw notFound('user', pair.user_id);
  refuseBuiltIn(await holdConsumer(trx, pair.organization_id, pair.consumer_id));
}

/** Stores a consent between a locked pair. One that is asked for waits for its answer, and any other holds at once. */
export async function issue(trx: Transaction, call: Call, pair: Pair, draft: Draft): Promise<ConsentRow> {
  const state = draft.source === 'request' ? 'requested' : 'accepted';
  if ((await countOpenConsents(trx, { ...pair, source: draft.source, state })) >= maxOpen[state]) {
    const message = `The user has ${formatCount(maxOpen[state])} ${state} consents for this consumer, which is the limit. Use one of those, or revoke some.`;
    throw new ApiError('CAP_REACHED', message);
  }
  const id = newId();
  const expires_at = new Date(
    Date.now() + (state === 'requested' ? answerWithinMs : 1000 * draft.ttl_seconds),
  );
  const { totals = [], ...terms } = draft;
  await insertConsent(trx, { id, ...pair, ...terms, state, expires_at }, totals);
  return getConsent(trx, call, id, () => true);
}

export function describeConsent(consent: ConsentRow): Change {
  const terms = [
    'user_id',
    'consumer_id',
    'permissions',
    'resources',
    'channel_prefixes',
    'account_ids',
    'totals',
    'spend_limit_usd',
    'source',
    'source_id',
    'ttl_seconds',
  ] as const;
  return {
    resource: `consent/${consent.id}`,
    details: Object.fromEntries(terms.map((term) => [term, consent[term]])),
  };
}

/**
 * How long a new consent lasts. A default is cut to what is possible, and a wish beyond that is refused.
 * @param bounds a default in place of the organization's, and a further limit with its reason
 */
export async function chooseTtl(
  db: Database,
  organizationId: string,
  askedSeconds: number,
  bounds: {
    readonly defaultSeconds?: number;
    readonly most?: readonly [seconds: number, reason: string];
  } = {},
): Promise<number> {
  const settings = await readSettings(db, organizationId);
  const ofSetting = [
    settings['consents.max_ttl_seconds'],
    'by the setting consents.max_ttl_seconds',
  ] as const;
  const [most, reason] = bounds.most && bounds.most[0] < ofSetting[0] ? bounds.most : ofSetting;
  if (askedSeconds > most)
    throw invalidField(
      'ttl_seconds',
      `is ${formatCount(askedSeconds)}; the most is ${formatCount(most)}, ${reason}.`,
    );
  return askedSeconds || Math.min(most, bounds.defaultSeconds ?? settings['consents.default_ttl_seconds']);
}

/** The id of the member who has this address. */
export async function findByEmail(db: Database, organizationId: string, email: string): Promise<string> {
  const member = await selectMemberByEmail(db, organizationId, normalizeName(email));
  if (!member || member.invited || member.deactivated) throw notFound('user', quote(email));
  return member.user_id;
}
