import { invalidField, quote } from '../platform/errors.js';

const member = ['consumers:read', 'keys:own', 'organizations:read', 'signals:publish', 'signals:read'];
const admin = [
  ...member,
  'audit:read',
  'consumers:write',
  'groups:read',
  'groups:write',
  'keys:manage',
  'limits:read',
  'limits:write',
  'organizations:write',
  'providers:read',
  'providers:write',
  'signals:manage',
  'users:read',
  'users:write',
];

const builtInRoles = new Map([
  ['admin', admin],
  ['editor', member],
  ['reviewer', member],
  ['member', member],
]);

/** What a system admin has, in every organization. No role has `system:manage`. */
export const allPermissions: ReadonlySet<string> = new Set([...admin, 'system:manage']);

export function permissionsOf(roles: readonly string[]): ReadonlySet<string> {
  return new Set(roles.flatMap((role) => builtInRoles.get(role) ?? []));
}

/** Sorted, and without the system's. */
export function permissionsInOrganization(permissions: ReadonlySet<string>): string[] {
  return [...permissions].filter((permission) => permission !== 'system:manage').sort();
}

export function isRole(name: string): boolean {
  return builtInRoles.has(name);
}

/** Refuses a role that does not exist, and drops repeats. */
export function checkRoles(roles: readonly string[], field = 'roles'): string[] {
  for (const [index, role] of roles.entries()) {
    if (isRole(role)) continue;
    throw invalidField(
      `${field}[${index}]`,
      `is ${quote(role)}; the roles are ${[...builtInRoles.keys()].join(', ')}.`,
    );
  }
  return [...new Set(roles)];
}
