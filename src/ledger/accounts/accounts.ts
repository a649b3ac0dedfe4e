import type { JsonObject } from '@bufbuild/protobuf';
import type { CreateAccountRequest } from '../../../gen/mandate/ledger/v1/ledger_pb.js';
import { getMember } from '../../identity/index.js';
import type { Announcements } from '../../platform/announcements/announcements.js';
import { Cache } from '../../platform/announcements/cache.js';
import type { Database } from '../../platform/database/database.js';
import { lockName } from '../../platform/database/locks.js';
import { ApiError, formatCount, notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { isPermitted, requirePermission, requirePermissionOn } from '../../rpc/authorization/authorize.js';
import type { Resource, ResourceType } from '../../rpc/authorization/resource.js';
import type { Call } from '../../rpc/call.js';
import { useCurrency } from './currencies.js';
import {
  type AccountRow,
  insertAccount,
  selectAccount,
  selectOwnsMoreThan,
  updateAttributes,
} from './queries.js';

const maxAccountsPerOwner = 10_000;
const maxCached = 100_000;

/** All of an account but its balances. */
export type AccountFacts = Pick<AccountRow, 'id' | 'currency' | 'decimals' | 'owner_user_id' | 'attributes'>;

export function createAccount(
  call: Call,
  { name, currency: code, ownerUserId }: CreateAccountRequest,
): Promise<AccountRow> {
  const { organizationId, effectiveUserId } = call.caller;
  const [id, owner_user_id] = [newId(), ownerUserId || effectiveUserId];
  const describe = ({ currency }: AccountRow) => ({
    resource: `account/${id}`,
    details: { name, currency, owner_user_id },
  });
  return call.commit(describe, async (trx) => {
    if (owner_user_id !== effectiveUserId) {
      requirePermission(call, 'ledger:any_account', 'open an account for someone else');
      await getMember(trx, organizationId, owner_user_id);
    }
    const { code: currency, decimals } = await useCurrency(trx, organizationId, code);
    const account = await insertAccount(trx, {
      id,
      organization_id: organizationId,
      name,
      currency,
      decimals,
      owner_user_id,
    });
    await lockName(trx, `accounts of ${organizationId} ${owner_user_id}`);
    if (await selectOwnsMoreThan(trx, organizationId, owner_user_id, maxAccountsPerOwner))
      throw new ApiError(
        'CAP_REACHED',
        `The user has ${formatCount(maxAccountsPerOwner)} accounts, which is the limit.`,
      );
    return account;
  });
}

/** Finds accounts without a query, since what decides an entry's currency and its caller's right hardly changes. */
export class AccountDirectory {
  readonly #facts: Cache<AccountFacts>;

  constructor(
    private readonly db: Database,
    announcements: Announcements,
  ) {
    this.#facts = new Cache(announcements, maxCached);
  }

  /** Any account of the organization, as a payee may be. */
  async find(organizationId: string, id: string): Promise<AccountFacts> {
    const key = organizationId + id;
    const load = async () => {
      const account = await selectAccount(this.db, organizationId, id);
      if (!account) throw notFound('account', id);
      const { currency, decimals, owner_user_id, attributes } = account;
      return { value: { id, currency, decimals, owner_user_id, attributes }, topics: [`account/${id}`] };
    };
    return this.#facts.get(key) ?? this.#facts.load(key, load);
  }

  /**
   * An account that the caller has the right to, and the permission on.
   * @param missing for any other, if the caller has named something else than the account
   */
  async authorize(
    call: Call,
    id: string,
    permission: string,
    missing = () => notFound('account', id),
  ): Promise<AccountFacts> {
    const account = await this.find(call.caller.organizationId, id);
    if (!hasRightTo(call, account)) throw missing();
    requirePermissionOn(call, permission, accountResource(account));
    return account;
  }
}

export function hasRightTo(call: Call, account: AccountFacts): boolean {
  return (
    account.owner_user_id === call.caller.effectiveUserId ||
    isPermitted(call, 'ledger:any_account', accountResource(account))
  );
}

export function mayRead(call: Call, account: AccountFacts): boolean {
  return hasRightTo(call, account) && isPermitted(call, 'ledger:read', accountResource(account));
}

export function accountResource({ id, owner_user_id, currency, attributes }: AccountFacts): Resource {
  return {
    type: 'account',
    id,
    ownerUserId: owner_user_id ?? '',
    attributes: attributes as JsonObject,
    data: { currency },
  };
}

export const accountType: ResourceType = {
  async find(db, { organizationId }, id) {
    const account = await selectAccount(db, organizationId, id);
    return account && accountResource(account);
  },
  setAttributes: updateAttributes,
};
