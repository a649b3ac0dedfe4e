import type { Money } from '../../../gen/mandate/ledger/v1/money_pb.js';
import { movingMoney } from '../../identity/index.js';
import type { Database } from '../../platform/database/database.js';
import { checkDollars } from '../../platform/dollars.js';
import { invalidField } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import type { StoredScope } from './scope.js';

export interface Total {
  readonly currency: string;
  readonly amount: string;
}

/** Refuses accounts that do not exist, or that the grantor has no right to, and totals that do not fit them, and gives the totals as they are stored. */
export type MoneyRules = (
  db: Database,
  organizationId: string,
  accountIds: readonly string[],
  totals: readonly Money[],
  grantor: Call | undefined,
) => Promise<Total[]>;

/** A consent that allows moving money names the accounts and a total. */
export async function checkMoney(
  { db, moneyRules }: { readonly db: Database; readonly moneyRules: MoneyRules },
  organizationId: string,
  { permissions, resources }: StoredScope,
  asked: {
    readonly accountIds: readonly string[];
    readonly totals: readonly Money[];
    readonly spendLimitUsd: string;
  },
  grantor?: Call,
): Promise<{ account_ids: string[]; totals: Total[]; spend_limit_usd: string | null }> {
  const spend_limit_usd = asked.spendLimitUsd ? checkDollars(asked.spendLimitUsd, 'spend_limit_usd') : null;
  const account_ids = [...new Set(asked.accountIds)].sort();
  const inResources = resources.flatMap((name) => /^account\/(.*)/.exec(name)?.[1] ?? []);
  const named = account_ids.length > 0 ? account_ids : inResources;
  const moving = permissions.find((name) => movingMoney.includes(name));
  if (account_ids.length > 0 && !permissions.some((name) => name.startsWith('ledger:')))
    throw invalidField('account_ids', 'limit the ledger, and none of the permissions is for that.');
  if (inResources.some((id) => !named.includes(id)))
    throw invalidField('resources', 'name an account outside account_ids. Add it to those instead.');
  if (moving && named.length === 0)
    throw invalidField('account_ids', `must name the accounts, since ${moving} moves money.`);
  if (moving && asked.totals.length === 0)
    throw invalidField('totals', `must say how much, since ${moving} moves money.`);
  if (!moving && asked.totals.length > 0)
    throw invalidField('totals', 'limit the moving of money, and none of the permissions moves any.');
  return {
    account_ids,
    spend_limit_usd,
    totals: await moneyRules(db, organizationId, named, asked.totals, grantor),
  };
}

/** For the ways to a consent in which nobody names accounts and a total. */
export function refuseMovingMoney(permissions: readonly string[], field: string): void {
  const moving = permissions.find((name) => movingMoney.includes(name));
  if (moving)
    throw invalidField(
      field,
      `cannot have ${moving}. To move money, the user must grant a consent that names accounts and a total.`,
    );
}
