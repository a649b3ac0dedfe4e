import { Purpose } from '../../gen/mandate/ledger/v1/ledger_pb.js';
import { toTimestamp } from '../rpc/times.js';
import type { AccountRow, CurrencyRow } from './accounts/queries.js';
import { type Denomination, formatAmount } from './amounts.js';
import type { Entry } from './entries/posting.js';
import type { LineRow } from './entries/queries.js';
import { balancesOf } from './entries/statement.js';
import type { HoldStep } from './holds/holds.js';

export function toAsset({ id, code, decimals, name, created_at }: CurrencyRow) {
  return { id, code, decimals, name, createTime: toTimestamp(created_at) };
}

export function toAccount(row: AccountRow) {
  return {
    id: row.id,
    name: row.name,
    currency: row.currency,
    ownerUserId: row.owner_user_id ?? '',
    available: formatAmount(row.available, row),
    held: formatAmount(row.held, row),
    outside: row.owner_user_id === null,
    createTime: toTimestamp(row.created_at),
  };
}

export function toHold(hold: HoldStep['hold'], denomination: Denomination) {
  return {
    id: hold.id,
    accountId: hold.account_id,
    currency: denomination.currency,
    amount: hold.amount,
    captured: formatAmount(hold.captured, denomination),
    released: formatAmount(hold.released, denomination),
    remaining: hold.remaining,
    description: hold.description,
    createTime: toTimestamp(hold.created_at),
    expireTime: toTimestamp(hold.expires_at),
  };
}

export function toEntry(entry: Entry) {
  return {
    id: entry.id,
    purpose: Purpose[entry.purpose.toUpperCase() as keyof typeof Purpose],
    fromAccountId: entry.from_account_id,
    toAccountId: entry.to_account_id,
    value: { currency: entry.denomination.currency, amount: entry.amount },
    holdId: entry.hold_id ?? '',
    settlementId: entry.settlement_id ?? '',
    description: entry.description,
    actorUserId: entry.actor_user_id ?? '',
    effectiveUserId: entry.effective_user_id ?? '',
    consentId: entry.consent_id ?? '',
    createTime: toTimestamp(entry.created_at),
  };
}

export function toStep({ hold, entry }: HoldStep) {
  return { hold: toHold(hold, entry.denomination), entry: toEntry(entry) };
}

export function toLine(account: AccountRow, row: LineRow) {
  const { available_change, held_change, available, held } = balancesOf(account, row);
  return {
    number: BigInt(row.line),
    entry: toEntry({ ...row, denomination: account }),
    availableChange: available_change,
    heldChange: held_change,
    available,
    held,
  };
}
