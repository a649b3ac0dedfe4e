import { create } from '@bufbuild/protobuf';
import {
  type CreateCredentialTypeRequest,
  type CredentialField,
  type CredentialType,
  CredentialTypeSchema,
  FieldKind,
} from '../../../gen/mandate/vault/v1/credential_type_pb.js';
import { requireWithinCap } from '../../platform/database/caps.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { lockName } from '../../platform/database/locks.js';
import { ApiError, invalidField, notFound, quote } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { isSecret, readValue } from '../credentials/data.js';
import { builtInTypes } from './built-in.js';
import { deleteType, selectTypes, upsertType } from './queries.js';
import { placeholdersOf } from './template.js';

const maxTypes = 100;

/** @param organizationId null for the platform, which has only the built-in types */
export async function findType(
  db: Database,
  organizationId: string | null,
  name: string,
): Promise<CredentialType> {
  // An organization's own first: a later release may bring one of the same name.
  const [own] = organizationId ? await selectTypes(db, organizationId, { name }) : [];
  const type = own ?? builtInTypes.get(name);
  if (type) return type;
  throw invalidField(
    'type',
    `is ${quote(name)}. ListCredentialTypes has the types; the built-in ones are ${[...builtInTypes.keys()].join(', ')}.`,
  );
}

export function createType(
  call: Call,
  { $typeName, ...request }: CreateCredentialTypeRequest,
): Promise<CredentialType> {
  const { organizationId } = call.caller;
  const { name } = request;
  const type = create(CredentialTypeSchema, { ...request, id: newId(), fields: checkFields(request) });
  const taken = () =>
    new ApiError('ALREADY_EXISTS', `There is a credential type named ${quote(name)} already.`);
  if (builtInTypes.has(name)) throw taken();
  return call.commit({ resource: `credential_type/${type.id}`, details: { name } }, async (trx) => {
    await upsertType(trx, organizationId, type).catch(onViolation({ credential_types_name_unique: taken }));
    await requireWithinCap(trx, 'credential_types', organizationId, maxTypes);
    return type;
  });
}

export function changeType(
  call: Call,
  id: string,
  changes: Partial<Pick<CredentialType, 'displayName' | 'category' | 'description' | 'icon' | 'disabled'>>,
): Promise<CredentialType> {
  return call.commit({ resource: `credential_type/${id}`, details: changes }, async (trx) => {
    const type = { ...(await lockType(trx, call, id)), ...changes };
    await upsertType(trx, call.caller.organizationId, type);
    return type;
  });
}

export function removeType(call: Call, id: string): Promise<void> {
  const inUse = () =>
    new ApiError('CREDENTIAL_TYPE_IN_USE', 'Credentials have this type. Delete them first, or disable it.');
  return call.commit({ resource: `credential_type/${id}` }, async (trx) => {
    await lockType(trx, call, id);
    await deleteType(trx, call.caller.organizationId, id).catch(
      onViolation({ credentials_type_exists: inUse }),
    );
  });
}

async function lockType(trx: Transaction, { caller }: Call, id: string): Promise<CredentialType> {
  await lockName(trx, `credential_type/${id}`);
  const [type] = await selectTypes(trx, caller.organizationId, { id });
  if (!type) throw notFound('credential_type', id);
  return type;
}

/** Gives the fields, with each that can say where a secret goes marked as an address. */
function checkFields({
  fields,
  test,
}: Pick<CreateCredentialTypeRequest, 'fields' | 'test'>): CredentialField[] {
  const inUrl = placeholdersOf(test?.url ?? '');
  const unknown = [...inUrl, ...(test?.headers ?? []).flatMap(placeholdersOf)].find(
    (name) => !fields.some((field) => field.name === name),
  );
  if (unknown) throw invalidField('test', `names {${unknown}}, which is no field.`);
  return fields.map((field, index) => {
    const path = `fields[${index}]`;
    const address = field.address || field.kind === FieldKind.URL || inUrl.includes(field.name);
    if (fields.findIndex(({ name }) => name === field.name) < index)
      throw invalidField(`${path}.name`, 'is that of an earlier field.');
    if (field.options.length > 0 !== (field.kind === FieldKind.OPTION))
      throw invalidField(`${path}.options`, 'are needed for FIELD_KIND_OPTION, and only for that.');
    if (isSecret(field) && (address || field.defaultValue))
      throw invalidField(
        path,
        "is a secret, so it can have no default, and be no address or part of the test's URL.",
      );
    if (field.defaultValue) readValue(field, field.defaultValue, `${path}.default_value`);
    return { ...field, address };
  });
}
