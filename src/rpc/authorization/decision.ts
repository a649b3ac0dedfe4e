import { quote } from '../../platform/errors.js';
import type { Caller } from '../caller.js';
import type { Finding, Question } from './policies.js';
import { nameOf, type Resource } from './resource.js';
import { holdsOn } from './rights.js';

export interface Decision {
  readonly isAllowed: boolean;
  readonly permission: string;
  readonly ground: Finding['ground'] | 'role' | 'not_given' | 'outside_key' | 'outside_consent';
  readonly policy?: Finding['policy'];
  readonly failedAt?: string;
}

/** The one function that decides whether a caller has a permission. */
export function decide({ rights, limit, policies }: Caller, question: Question): Decision {
  const { permission, resource } = question;
  if (limit && !limit.covers(permission, resource))
    return { isAllowed: false, permission, ground: `outside_${limit.kind}` };
  const isByRole = holdsOn(rights, permission, resource);
  const finding = (isByRole || policies?.offers(permission)) && policies?.judge(question, !isByRole);
  if (finding) return { isAllowed: finding.ground === 'policy_allows', permission, ...finding };
  return { isAllowed: isByRole, permission, ground: isByRole ? 'role' : 'not_given' };
}

/** False only if `decide` would refuse, whatever the resource and the request. It evaluates no condition. */
export function isWithinReach({ rights, limit, policies }: Caller, permission: string): boolean {
  if (limit && !limit.covers(permission, undefined)) return false;
  return rights.has(permission) || policies?.offers(permission) === true;
}

/** A decision as a sentence. */
export function explain(
  { ground, permission, policy, failedAt }: Decision,
  resource: Resource | undefined,
): string {
  const right = resource?.id ? `${permission} on ${nameOf(resource)}` : permission;
  const name = quote(policy?.name ?? '');
  switch (ground) {
    case 'role':
      return `A role gives ${right}.`;
    case 'policy_allows':
      return `The policy ${name} allows ${right}.`;
    case 'not_given':
      return `No role or policy gives ${right}.`;
    case 'outside_key':
      return `The API key is narrowed, and does not cover ${right}.`;
    case 'outside_consent':
      return `The consent does not cover ${right}.`;
    case 'policy_denies':
      return `The policy ${name} denies ${right}.`;
    case 'policy_failed':
      return `The policy ${name} denies ${right}, because its condition failed at ${failedAt}.`;
  }
}

/** A decision as an error's metadata, or an audit event's details. */
export function groundsOf({ permission, ground, policy, failedAt }: Decision): Record<string, string> {
  return {
    permission,
    ground,
    ...(policy && { policy_id: policy.id, policy: policy.name }),
    ...(failedAt && { failed_at: failedAt }),
  };
}
