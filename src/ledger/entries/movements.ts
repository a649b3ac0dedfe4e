import type {
  DepositRequest,
  TransferRequest,
  WithdrawRequest,
} from '../../../gen/mandate/ledger/v1/ledger_pb.js';
import { invalidField } from '../../platform/errors.js';
import type { Call, Change } from '../../rpc/call.js';
import { type AccountFacts, mayRead } from '../accounts/accounts.js';
import { selectOutsideAccount } from '../accounts/queries.js';
import { parseMoney } from '../amounts.js';
import type { Ledger } from '../ledger.js';
import { type Draft, type Posted, post } from './posting.js';

export async function depositOrWithdraw(
  { db, accounts }: Ledger,
  call: Call,
  purpose: 'deposit' | 'withdrawal',
  { accountId, value, description }: DepositRequest | WithdrawRequest,
): Promise<Posted> {
  const account = await accounts.find(call.caller.organizationId, accountId);
  refuseOutside(account, 'account_id');
  const amount = parseMoney(value, account, 'value');
  const outside = await selectOutsideAccount(db, call.caller.organizationId, account.currency);
  const [from, to] = purpose === 'deposit' ? [outside, account] : [account, outside];
  return commitEntry(call, {
    purpose,
    denomination: account,
    amount,
    from_account_id: from.id,
    to_account_id: to.id,
    hidesBalance: !mayRead(call, account),
    description,
  });
}

export async function transfer(ledger: Ledger, call: Call, request: TransferRequest): Promise<Posted> {
  const from = await ledger.accounts.authorize(call, request.fromAccountId, 'ledger:transfer');
  refuseOutside(from, 'from_account_id');
  await requirePayee(ledger, call, from, request.toAccountId, 'to_account_id');
  return commitEntry(call, {
    purpose: 'transfer',
    denomination: from,
    amount: parseMoney(request.value, from, 'value'),
    from_account_id: from.id,
    to_account_id: request.toAccountId,
    description: request.description,
    hidesBalance: !mayRead(call, from),
  });
}

export async function requirePayee(
  { accounts }: Ledger,
  call: Call,
  from: AccountFacts,
  id: string,
  field: string,
): Promise<void> {
  const to = await accounts.find(call.caller.organizationId, id);
  refuseOutside(to, field);
  if (to.id === from.id)
    throw invalidField(field, 'is the account that pays. Name another, or release the hold.', 'SAME_ACCOUNT');
  if (to.currency !== from.currency)
    throw invalidField(
      field,
      `is an account in ${to.currency}, and the one that pays is in ${from.currency}.`,
      'CURRENCY_MISMATCH',
    );
}

export function refuseOutside({ owner_user_id }: AccountFacts, field: string): void {
  if (owner_user_id) return;
  throw invalidField(
    field,
    'is an outside account, which only stands on the other side of deposits and withdrawals.',
    'OUTSIDE_ACCOUNT',
  );
}

export function commitEntry(call: Call, draft: Draft): Promise<Posted> {
  const { caller } = call;
  return call.commit(
    describeEntry,
    async (trx) => (await post(trx, caller.organizationId, caller, [draft]))[0],
  );
}

export function describeEntry({
  id,
  purpose,
  hold_id,
  amount,
  denomination,
  from_account_id,
  to_account_id,
}: Posted): Change {
  const accountId = purpose === 'deposit' ? to_account_id : from_account_id;
  return {
    resource: hold_id ? `hold/${hold_id}` : `account/${accountId}`,
    details: { entry_id: id, amount, currency: denomination.currency, from_account_id, to_account_id },
  };
}
