import { invalidField } from './errors.js';

// Dollars have 9 decimals. They are text in the API and the database, and a bigint of billionths in between.

const maxWholeDigits = 12;

/** Takes digits with an optional point, as the field's bounds have checked. */
export function checkDollars(text: string, field: string): string {
  const [whole = '', fraction = ''] = text.split('.');
  if (fraction.length > 9) throw invalidField(field, 'can have 9 decimals.', 'AMOUNT_TOO_PRECISE');
  if (whole.length > maxWholeDigits)
    throw invalidField(field, `can have ${maxWholeDigits} digits before the point.`, 'AMOUNT_TOO_LARGE');
  return text;
}

export function toBillionths(dollars: string): bigint {
  const [whole = '', fraction = ''] = dollars.split('.');
  return BigInt(whole + fraction.padEnd(9, '0'));
}

export function formatScaled(count: bigint, decimals = 9): string {
  const digits = String(count).padStart(decimals + 1, '0');
  return `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}

/** For people: `$2.50`, or `$0.00042`. */
export function showDollars(dollars: string): string {
  return `$${dollars.replace(/(\.\d\d\d*?)0+$/, '$1')}`;
}
