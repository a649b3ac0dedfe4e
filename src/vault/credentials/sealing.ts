import { sql } from 'kysely';
import type { CredentialType } from '../../../gen/mandate/vault/v1/credential_type_pb.js';
import { ApiError } from '../../platform/errors.js';
import type { Keyring } from '../../platform/secrets/keyring.js';
import type { SealedColumn } from '../../platform/secrets/rotation.js';
import { type CredentialData, splitSecrets } from './data.js';
import type { CredentialRow } from './queries.js';

type Row = Pick<CredentialRow, 'id' | 'organization_id'>;

const placeOf = ({ id, organization_id }: Row) => `credential/${id} of ${organization_id ?? 'the platform'}`;

export const sealedCredentials: SealedColumn = {
  table: 'credentials',
  column: 'sealed_data',
  place: sql`'credential/' || id || ' of ' || coalesce(organization_id::text, 'the platform')`,
};

/** The columns that hold a credential's data. */
export function sealData(keyring: Keyring, row: Row, type: CredentialType, data: CredentialData) {
  const { shown, secretFields } = splitSecrets(type, data);
  return {
    sealed_data: keyring.seal(JSON.stringify(data), placeOf(row)),
    shown_data: JSON.stringify(shown),
    secret_fields: secretFields,
  };
}

export function openData(keyring: Keyring, row: CredentialRow): CredentialData {
  const text = keyring.tryToOpen(row.sealed_data, placeOf(row));
  if (text !== undefined) return JSON.parse(text);
  throw new ApiError(
    'STORED_CREDENTIAL_UNREADABLE',
    `The credential ${row.id} cannot be decrypted: its row is damaged, or this node lacks its key. Ask the operator, or give all of its data again.`,
  );
}
