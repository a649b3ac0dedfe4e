import { checkPermission, organizationPermissions } from '../../identity/index.js';

/** The permissions that a policy names: by name, as `signals:*`, or as `*`. */
export function expand(patterns: readonly string[]): string[] {
  return organizationPermissions.filter((name) => patterns.some((pattern) => matches(pattern, name)));
}

/** Refuses one that names no permission. Gives them sorted, and each once. */
export function checkPatterns(patterns: readonly string[]): string[] {
  for (const [index, pattern] of patterns.entries()) {
    if (expand([pattern]).length === 0) checkPermission(pattern, `permissions[${index}]`);
  }
  return [...new Set(patterns)].sort();
}

function matches(pattern: string, name: string): boolean {
  return pattern === name || pattern === '*' || pattern === name.replace(/:.*/, ':*');
}
