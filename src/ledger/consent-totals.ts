import type { MoneyRules } from '../access/index.js';
import { invalidField, notFound } from '../platform/errors.js';
import { hasRightTo } from './accounts/accounts.js';
import { selectAccount } from './accounts/queries.js';
import { type Denomination, normalizeCode, parseMoney } from './amounts.js';

/** Checks the accounts and the totals that a consent names. */
export const checkConsentTotals: MoneyRules = async (db, organizationId, accountIds, totals, grantor) => {
  const denominations = new Map<string, Denomination>();
  for (const id of accountIds) {
    const account = await selectAccount(db, organizationId, id);
    if (!account || (grantor && !hasRightTo(grantor, account))) throw notFound('account', id);
    denominations.set(account.currency, account);
  }
  const checked = new Map<string, string>();
  for (const [index, total] of totals.entries()) {
    const [field, currency] = [`totals[${index}]`, normalizeCode(total.currency)];
    const denomination = denominations.get(currency);
    if (!denomination)
      throw invalidField(
        `${field}.currency`,
        'is not that of any account that the consent names.',
        'CURRENCY_MISMATCH',
      );
    if (checked.has(currency)) throw invalidField(`${field}.currency`, 'has a total already.');
    checked.set(currency, parseMoney(total, denomination, field));
  }
  const lacking = totals.length > 0 && [...denominations.keys()].find((currency) => !checked.has(currency));
  if (lacking) throw invalidField('totals', `has none for ${lacking}, which one of the accounts is in.`);
  return [...checked].map(([currency, amount]) => ({ currency, amount }));
};
