import { invalidField, quote } from '../platform/errors.js';

const member = ['consumers:read', 'keys:own', 'organizations:read', 'signals:publish', 'signals:read'];
const admin = [
  ...member,
  'audit:read',
  'consumers:write',
  'keys:manage',
  'limits:read',
  'limits:write',
  'organizations:write',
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

/** Refuses a role that does not exist, and drops repeats. */
export function checkRoles(roles: readonly string[]): string[] {
  for (const [index, role] of roles.entries()) {
    if (builtInRoles.has(role)) continue;
    throw invalidField(
      `roles[${index}]`,
      `is ${quote(role)}; the roles are ${[...builtInRoles.keys()].join(', ')}.`,
    );
  }
  return [...new Set(roles)];
}
