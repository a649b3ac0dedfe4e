import type { Database, Transaction } from '../../platform/database/database.js';
import { invalidField, quote } from '../../platform/errors.js';
import { type Rights, rightsOf, unite } from '../../rpc/authorization/rights.js';
import { builtInRoleNames, permissionsOfBuiltIn } from './permissions.js';
import { holdRolesNamed, selectRolesNamed } from './queries.js';

const builtInRights: ReadonlyMap<string, Rights> = new Map(
  builtInRoleNames.map((name) => [name, rightsOf(permissionsOfBuiltIn(name))]),
);

export function isBuiltIn(name: string): boolean {
  return builtInRights.has(name);
}

/** What these roles give together. */
export async function loadRights(
  db: Database,
  organizationId: string,
  names: readonly string[],
): Promise<Rights> {
  const custom = names.every(isBuiltIn) ? [] : await selectRolesNamed(db, organizationId, names);
  return unite([
    ...names.flatMap((name) => builtInRights.get(name) ?? []),
    ...custom.map((role) => rightsOf(role.permissions, role.channel_prefixes)),
  ]);
}

/** Those of these names that are roles. They stay as they are until the commit. */
export async function keepRoles(trx: Transaction, organizationId: string | null, names: readonly string[]) {
  const custom =
    !organizationId || names.every(isBuiltIn) ? [] : await holdRolesNamed(trx, organizationId, names);
  return [...new Set(names)].filter((name) => isBuiltIn(name) || custom.some((role) => role.name === name));
}

/** Refuses a role that does not exist, and drops repeats. */
export async function checkRoles(
  trx: Transaction,
  organizationId: string | null,
  names: readonly string[],
  field = 'roles',
): Promise<string[]> {
  const known = await keepRoles(trx, organizationId, names);
  for (const [index, name] of names.entries()) {
    if (known.includes(name)) continue;
    const custom = organizationId ? ', and those that CreateRole has made' : '';
    throw invalidField(
      `${field}[${index}]`,
      `is ${quote(name)}; the roles are ${builtInRoleNames.join(', ')}${custom}.`,
    );
  }
  return known;
}
