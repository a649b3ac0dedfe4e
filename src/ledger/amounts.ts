import type { Money } from '../../gen/mandate/ledger/v1/money_pb.js';
import { invalidField, quote, type Reason } from '../platform/errors.js';

// An amount is a decimal text from the request to the database and back. PostgreSQL does all the arithmetic, exactly.

export const maxWholeDigits = 18;

export interface Denomination {
  readonly currency: string;
  readonly decimals: number;
}

export function normalizeCode(code: string): string {
  return code.trim().toUpperCase();
}

/** Gives the amount with exactly the currency's decimals, or refuses it by its cause. */
export function parseMoney(money: Money | undefined, denomination: Denomination, field: string): string {
  requireCurrency(money, denomination, field);
  const { currency, decimals } = denomination;
  const text = money?.amount ?? '';
  const refuse = (problem: string, reason: Reason) =>
    invalidField(`${field}.amount`, `is ${quote(text)}; ${problem}.`, reason);
  const [, sign, whole, fraction = ''] = /^(-?)0*(\d+)(?:\.(\d+))?$/.exec(text) ?? [];
  if (whole === undefined)
    throw refuse('it must be digits with an optional point, such as 1250.50', 'AMOUNT_MALFORMED');
  if (sign || !/[1-9]/.test(text)) throw refuse('it must be above zero', 'AMOUNT_NOT_POSITIVE');
  if (fraction.length > decimals)
    throw refuse(`${currency} has ${decimals || 'no'} decimals`, 'AMOUNT_TOO_PRECISE');
  if (whole.length > maxWholeDigits)
    throw refuse(`it can have ${maxWholeDigits} digits before the point`, 'AMOUNT_TOO_LARGE');
  return formatAmount(fraction ? `${whole}.${fraction}` : whole, denomination);
}

export function requireCurrency(money: Money | undefined, { currency }: Denomination, field: string): void {
  if (normalizeCode(money?.currency ?? '') === currency) return;
  throw invalidField(
    `${field}.currency`,
    `is ${quote(money?.currency ?? '')}, and the account is in ${currency}.`,
    'CURRENCY_MISMATCH',
  );
}

/** Gives a figure all of its currency's decimals. */
export function formatAmount(figure: string, { decimals }: Pick<Denomination, 'decimals'>): string {
  const [whole = '', fraction = ''] = figure.split('.');
  return decimals > 0 ? `${whole}.${fraction.padEnd(decimals, '0')}` : whole;
}
