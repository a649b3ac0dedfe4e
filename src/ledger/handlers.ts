import {
  AccountSchema,
  AssetSchema,
  HoldSchema,
  LedgerService,
  StatementLineSchema,
} from '../../gen/mandate/ledger/v1/ledger_pb.js';
import { isOpenTo, isPermitted } from '../rpc/authorization/authorize.js';
import type { Call } from '../rpc/call.js';
import { type Endpoint, type Handlers, implement } from '../rpc/endpoint.js';
import { listPage, toToken } from '../rpc/paging.js';
import { accountResource, createAccount, hasRightTo } from './accounts/accounts.js';
import { createAsset } from './accounts/currencies.js';
import { type AccountRow, selectAccount, selectAccounts, selectAssets } from './accounts/queries.js';
import { normalizeCode } from './amounts.js';
import { depositOrWithdraw, transfer } from './entries/movements.js';
import { selectStatement, toCsv } from './entries/statement.js';
import { capture, createHold, getHold, release, settle } from './holds/holds.js';
import { selectHoldsOf } from './holds/queries.js';
import type { Ledger } from './ledger.js';
import { toAccount, toAsset, toEntry, toHold, toLine, toStep } from './messages.js';
import { Verification } from './verification.js';

/** Even the longest rows then stay under a reply's limit. */
const csvRows = 1000;

export function ledgerEndpoints(ledger: Ledger): Endpoint[] {
  const { db, accounts } = ledger;

  async function readAccount(call: Call, id: string): Promise<AccountRow> {
    await accounts.authorize(call, id, 'ledger:read');
    return (await selectAccount(db, call.caller.organizationId, id)) as AccountRow;
  }

  const handlers: Handlers<typeof LedgerService> = {
    async createAsset(request, call) {
      return { asset: toAsset(await createAsset(call, request)) };
    },
    async listAssets(request, call) {
      const { items, nextPageToken } = await listPage(call, request, {
        schema: AssetSchema,
        select: (page) => selectAssets(db, call.caller.organizationId, page),
        toItem: toAsset,
      });
      return { assets: items, nextPageToken };
    },
    async createAccount(request, call) {
      return { account: toAccount(await createAccount(call, request)) };
    },
    async getAccount({ id }, call) {
      return { account: toAccount(await readAccount(call, id)) };
    },
    async listAccounts(request, call) {
      const { organizationId, effectiveUserId } = call.caller;
      const ownerUserId =
        request.ownerUserId || (isPermitted(call, 'ledger:any_account') ? '' : effectiveUserId);
      const { items, nextPageToken } = await listPage(call, request, {
        schema: AccountSchema,
        select: (page) =>
          selectAccounts(db, organizationId, {
            ...page,
            ownerUserId,
            currency: normalizeCode(page.currency),
          }),
        toItem: toAccount,
        isSeen: (row) => hasRightTo(call, row) && isOpenTo(call, accountResource(row)),
      });
      return { accounts: items, nextPageToken };
    },
    async deposit(request, call) {
      return { entry: toEntry(await depositOrWithdraw(ledger, call, 'deposit', request)) };
    },
    async withdraw(request, call) {
      return { entry: toEntry(await depositOrWithdraw(ledger, call, 'withdrawal', request)) };
    },
    async transfer(request, call) {
      return { entry: toEntry(await transfer(ledger, call, request)) };
    },
    createHold: (request, call) => createHold(ledger, call, request).then(toStep),
    async getHold({ id }, call) {
      const { hold, account } = await getHold(ledger, call, id);
      return { hold: toHold(hold, account) };
    },
    async listHolds(request, call) {
      const account = await accounts.authorize(call, request.accountId, 'ledger:read');
      const { items, nextPageToken } = await listPage(call, request, {
        schema: HoldSchema,
        select: (page) => selectHoldsOf(db, call.caller.organizationId, account.id, page),
        toItem: (row) => toHold(row, account),
        isSeen: () => true,
      });
      return { holds: items, nextPageToken };
    },
    capture: (request, call) => capture(ledger, call, request).then(toStep),
    release: (request, call) => release(ledger, call, request).then(toStep),
    async settle(request, call) {
      const steps = (await settle(ledger, call, request)).map(toStep);
      const lastOfEach = new Map(steps.map(({ hold }) => [hold.id, hold]));
      return { holds: [...lastOfEach.values()], entries: steps.map(({ entry }) => entry) };
    },
    async getStatement(request, call) {
      const account = await readAccount(call, request.accountId);
      const { items, nextPageToken } = await listPage(call, request, {
        schema: StatementLineSchema,
        select: (page) => selectStatement(db, account, page),
        toItem: (row) => toLine(account, row),
        isSeen: () => true,
      });
      return { lines: items, nextPageToken };
    },
    async exportStatement(request, call) {
      const account = await readAccount(call, request.accountId);
      const rows = await selectStatement(db, account, { ...request, pageSize: csvRows });
      const last = rows.length > csvRows ? rows[csvRows - 1] : undefined;
      return {
        csv: toCsv(account, rows.slice(0, csvRows), !request.pageToken),
        nextPageToken: last && toToken(last),
      };
    },
    async verifyLedger(_, call) {
      const { discrepancies, accountCount, holdCount, entryCount } = await new Verification(db, call).run();
      return { ok: discrepancies.length === 0, discrepancies, accountCount, holdCount, entryCount };
    },
  };
  return implement(LedgerService, handlers, { actsOnlyInCommit: true });
}
