import { fromJson, type JsonValue, toJsonString } from '@bufbuild/protobuf';
import {
  type CredentialType,
  CredentialTypeSchema,
} from '../../../gen/mandate/vault/v1/credential_type_pb.js';
import type { Database, Transaction } from '../../platform/database/database.js';

/** An organization's own types, oldest first. */
export async function selectTypes(
  db: Database,
  organizationId: string,
  filter: { id?: string; name?: string } = {},
): Promise<CredentialType[]> {
  const rows = await db
    .selectFrom('credential_types')
    .select('definition')
    .where((eb) => eb.and({ organization_id: organizationId, ...filter }))
    .orderBy('id')
    .execute();
  return rows.map(({ definition }) =>
    fromJson(CredentialTypeSchema, definition as JsonValue, { ignoreUnknownFields: true }),
  );
}

export async function upsertType(
  trx: Transaction,
  organization_id: string,
  type: CredentialType,
): Promise<void> {
  const definition = toJsonString(CredentialTypeSchema, type);
  await trx
    .insertInto('credential_types')
    .values({ id: type.id, organization_id, name: type.name, definition })
    .onConflict((conflict) => conflict.column('id').doUpdateSet({ definition }))
    .execute();
}

export async function deleteType(trx: Transaction, organization_id: string, id: string): Promise<void> {
  await trx
    .deleteFrom('credential_types')
    .where((eb) => eb.and({ organization_id, id }))
    .execute();
}
