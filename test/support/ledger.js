import { createTenant } from './tenant.js';

export const eur = (amount) => ({ currency: 'EUR', amount });
export const withKey = (key) => ({ headers: { 'idempotency-key': key } });

/** A new organization, with ways to open and read accounts. */
export async function createBank(node) {
  const tenant = await createTenant(node);
  const { ledger } = tenant.system;
  return {
    ...tenant,
    ledger,
    /** The id of a new account, with this much in it. */
    async open(owner, amount, currency = 'EUR') {
      const { id } = (await ledger.createAccount({ name: 'Test', currency, ownerUserId: owner?.userId }))
        .account;
      if (amount) await ledger.deposit({ accountId: id, value: { currency, amount } });
      return id;
    },
    /** As `available + held`. */
    async balances(...ids) {
      const replies = await Promise.all(ids.map((id) => ledger.getAccount({ id })));
      return replies.map(({ account }) => `${account.available} + ${account.held}`);
    },
  };
}

export async function everyLine(ledger, accountId) {
  const lines = [];
  let pageToken = '';
  do {
    const page = await ledger.getStatement({ accountId, pageSize: 1000, pageToken });
    lines.push(...page.lines);
    pageToken = page.nextPageToken;
  } while (pageToken);
  return lines;
}
