import type {
  CaptureRequest,
  CreateHoldRequest,
  ReleaseRequest,
  SettlementCapture,
  SettleRequest,
} from '../../../gen/mandate/ledger/v1/ledger_pb.js';
import { notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { type AccountFacts, mayRead } from '../accounts/accounts.js';
import { type Denomination, parseMoney, requireCurrency } from '../amounts.js';
import { commitEntry, describeEntry, refuseOutside, requirePayee } from '../entries/movements.js';
import { type Draft, type Posted, post } from '../entries/posting.js';
import type { Ledger } from '../ledger.js';
import type { HoldTerms } from './directory.js';
import { type HoldRow, selectHolds } from './queries.js';

/** An entry, and the hold as it left it. */
export interface HoldStep {
  readonly hold: HoldRow;
  readonly entry: Posted;
}

export async function createHold(
  { accounts, holds }: Ledger,
  call: Call,
  request: CreateHoldRequest,
): Promise<HoldStep> {
  const account = await accounts.authorize(call, request.accountId, 'ledger:hold');
  refuseOutside(account, 'account_id');
  const id = newId();
  const entry = await commitEntry(call, {
    ...withinAccount(account, id, request.description),
    purpose: 'hold',
    amount: parseMoney(request.value, account, 'value'),
    ttl_seconds: request.ttlSeconds || undefined,
    hidesBalance: !mayRead(call, account),
  });
  const { amount, description, created_at, expires_at } = entry;
  const terms = { id, account_id: account.id, amount, description, created_at, expires_at };
  holds.remember(call.caller.organizationId, terms);
  return stepOf(terms, entry);
}

export async function getHold(ledger: Ledger, call: Call, id: string) {
  const [hold] = await selectHolds(ledger.db, call.caller.organizationId, [id]);
  return requireHold(ledger, call, hold, id, 'ledger:read');
}

async function authorizeHold(ledger: Ledger, call: Call, id: string, permission: string) {
  const [hold] = await ledger.holds.find(call.caller.organizationId, [id]);
  return requireHold(ledger, call, hold, id, permission);
}

export async function capture(ledger: Ledger, call: Call, request: CaptureRequest): Promise<HoldStep> {
  const { hold, account } = await authorizeHold(ledger, call, request.holdId, 'ledger:capture');
  return stepOf(hold, await commitEntry(call, await draftCapture(ledger, call, account, request, '')));
}

export async function release(
  ledger: Ledger,
  call: Call,
  { holdId, value, description }: ReleaseRequest,
): Promise<HoldStep> {
  const { hold, account } = await authorizeHold(ledger, call, holdId, 'ledger:release');
  if (value) requireCurrency(value, account, 'value');
  const amount = value?.amount ? parseMoney(value, account, 'value') : null;
  return stepOf(
    hold,
    await commitEntry(call, { ...withinAccount(account, holdId, description), purpose: 'release', amount }),
  );
}

export async function settle(
  ledger: Ledger,
  call: Call,
  { captures, description }: SettleRequest,
): Promise<HoldStep[]> {
  const { caller } = call;
  const settlement_id = newId();
  const found = await ledger.holds.find(
    caller.organizationId,
    captures.map(({ holdId }) => holdId),
  );
  const [holds, drafts]: [HoldTerms[], Draft[]] = [[], []];
  for (const [index, part] of captures.entries()) {
    const { hold, account } = await requireHold(
      ledger,
      call,
      found.find(({ id }) => id === part.holdId),
      part.holdId,
      'ledger:capture',
    );
    const draft = await draftCapture(ledger, call, account, part, `captures[${index}].`);
    holds.push(hold);
    drafts.push({ ...draft, settlement_id, description: part.description || description });
  }
  const describe = (posted: readonly Posted[]) => ({
    resource: `settlement/${settlement_id}`,
    details: {
      captures: posted.map((entry) => ({ hold_id: entry.hold_id ?? null, ...describeEntry(entry).details })),
    },
  });
  const entries = await call.commit(describe, (trx) => post(trx, caller.organizationId, caller, drafts));
  return entries.map((entry, index) => stepOf(holds[index] as HoldTerms, entry));
}

/** The part of an entry that moves money between one account's two balances. */
export function withinAccount(account: Denomination & { id: string }, hold_id: string, description: string) {
  return {
    denomination: account,
    from_account_id: account.id,
    to_account_id: account.id,
    hold_id,
    description,
  };
}

/** Refuses a hold unless the caller has the right to its account, and the permission on it. */
async function requireHold<Hold extends HoldTerms>(
  { accounts }: Ledger,
  call: Call,
  hold: Hold | undefined,
  id: string,
  permission: string,
) {
  const missing = () => notFound('hold', id);
  if (!hold) throw missing();
  return { hold, account: await accounts.authorize(call, hold.account_id, permission, missing) };
}

async function draftCapture(
  ledger: Ledger,
  call: Call,
  account: AccountFacts,
  { holdId, toAccountId, value, description }: CaptureRequest | SettlementCapture,
  path: string,
): Promise<Draft> {
  await requirePayee(ledger, call, account, toAccountId, `${path}to_account_id`);
  const amount = parseMoney(value, account, `${path}value`);
  return {
    ...withinAccount(account, holdId, description),
    purpose: 'capture',
    to_account_id: toAccountId,
    amount,
  };
}

function stepOf(terms: HoldTerms, entry: Posted): HoldStep {
  const { captured, released, remaining } = entry;
  return { hold: { ...terms, captured, released, remaining }, entry };
}
