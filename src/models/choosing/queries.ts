import type { Insertable } from 'kysely';
import type { ModelSettings, ProviderSettings } from '../../../gen/database.js';
import type { Transaction } from '../../platform/database/database.js';

/** @param values `undefined` to remove them */
export async function replacePurposeSettings(
  trx: Transaction,
  organization_id: string | null,
  purpose: string,
  values: Omit<Insertable<ModelSettings>, 'purpose'> | undefined,
): Promise<void> {
  await trx
    .deleteFrom('model_settings')
    .where((eb) => eb.and({ organization_id, purpose }))
    .execute();
  if (values)
    await trx
      .insertInto('model_settings')
      .values({ ...values, organization_id, purpose })
      .execute();
}

/** @param values `undefined` to remove them */
export async function replaceProviderSettings(
  trx: Transaction,
  organization_id: string | null,
  provider: string,
  values: Omit<Insertable<ProviderSettings>, 'provider'> | undefined,
): Promise<void> {
  await trx
    .deleteFrom('provider_settings')
    .where((eb) => eb.and({ organization_id, provider }))
    .execute();
  if (values)
    await trx
      .insertInto('provider_settings')
      .values({ ...values, organization_id, provider })
      .execute();
}

export async function replaceOperatorGrant(
  trx: Transaction,
  organization_id: string,
  allowed: boolean,
): Promise<void> {
  await trx
    .insertInto('operator_key_grants')
    .values({ organization_id, allowed })
    .onConflict((conflict) => conflict.column('organization_id').doUpdateSet({ allowed }))
    .execute();
}
