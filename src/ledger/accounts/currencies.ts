import isoCurrencies from 'currency-codes';
import type { CreateAssetRequest } from '../../../gen/mandate/ledger/v1/ledger_pb.js';
import { requireWithinCap } from '../../platform/database/caps.js';
import type { Transaction } from '../../platform/database/database.js';
import { ApiError, invalidField, quote } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { normalizeCode } from '../amounts.js';
import { type CurrencyRow, insertAccount, insertCurrency, selectCurrency } from './queries.js';

const maxCurrencies = 1000;
/** Metals and units of account. ISO 4217 gives them no minor unit, which the library lists as 0 decimals. */
const withoutMinorUnit = [
  'XAG',
  'XAU',
  'XBA',
  'XBB',
  'XBC',
  'XBD',
  'XDR',
  'XPD',
  'XPT',
  'XSU',
  'XTS',
  'XUA',
  'XXX',
];
/** Added to the standard after the library's list. */
const additions = [
  { code: 'XAD', digits: 2, currency: 'Arab Accounting Dinar' },
  { code: 'XCG', digits: 2, currency: 'Caribbean Guilder' },
];
const standard = new Map(
  [...isoCurrencies.data, ...additions]
    .filter(({ code }) => !withoutMinorUnit.includes(code))
    .map((entry) => [entry.code, entry]),
);

export function createAsset(call: Call, request: CreateAssetRequest): Promise<CurrencyRow> {
  const { organizationId } = call.caller;
  const details = { code: normalizeCode(request.code), decimals: request.decimals, name: request.name };
  const id = newId();
  return call.commit({ resource: `asset/${id}`, details }, async (trx) => {
    const asset =
      !standard.has(details.code) &&
      (await addCurrency(trx, { id, organization_id: organizationId, is_asset: true, ...details }));
    if (!asset)
      throw new ApiError(
        'ALREADY_EXISTS',
        `There is a currency ${details.code} already. Choose another code.`,
      );
    await requireWithinCap(trx, 'currencies', organizationId, maxCurrencies);
    return asset;
  });
}

/** Gives an asset, or one of ISO 4217's currencies, which it notes at its first use. */
export async function useCurrency(
  trx: Transaction,
  organization_id: string,
  asked: string,
): Promise<CurrencyRow> {
  const code = normalizeCode(asked);
  const known = await selectCurrency(trx, organization_id, code);
  if (known) return known;
  const listed = standard.get(code);
  if (!listed)
    throw invalidField(
      'currency',
      `is ${quote(asked)}, which is no currency of ISO 4217 with a minor unit. An admin can define it with CreateAsset.`,
      'CURRENCY_UNKNOWN',
    );
  const currency = {
    id: newId(),
    organization_id,
    code,
    decimals: listed.digits,
    name: listed.currency,
    is_asset: false,
  };
  return (await addCurrency(trx, currency)) ?? useCurrency(trx, organization_id, code);
}

/** With its outside account. Gives `undefined` if the code is taken. */
async function addCurrency(
  trx: Transaction,
  values: Omit<CurrencyRow, 'created_at'>,
): Promise<CurrencyRow | undefined> {
  const currency = await insertCurrency(trx, values);
  const { organization_id, code, decimals } = values;
  if (currency)
    await insertAccount(trx, {
      id: newId(),
      organization_id,
      name: `Outside ${code}`,
      currency: code,
      decimals,
    });
  return currency;
}
