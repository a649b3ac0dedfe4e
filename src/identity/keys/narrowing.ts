import { ApiError } from '../../platform/errors.js';
import { Limit } from '../../rpc/authorization/limit.js';
import { findExcess } from '../../rpc/authorization/rights.js';
import type { Caller } from '../../rpc/caller.js';
import { checkPermissions, checkPrefixes, organizationPermissions } from '../roles/permissions.js';

/** Each is empty unless the key is narrowed by it. */
export interface Narrowing {
  readonly permissions: string[];
  readonly channel_prefixes: string[];
}

export function limitOf({ permissions, channel_prefixes }: Narrowing): Limit | undefined {
  if (permissions.length === 0 && channel_prefixes.length === 0) return undefined;
  return new Limit('key', {
    permissions: permissions.length > 0 ? permissions : organizationPermissions,
    channelPrefixes: channel_prefixes,
    resources: [],
  });
}

/** A narrowed key makes none that is wider, and passes its own bounds on where none are asked for. */
export function chooseNarrowing(
  { limit }: Caller,
  asked: { readonly permissions: readonly string[]; readonly channelPrefixes: readonly string[] },
): Narrowing {
  const orOwn = (list: string[], own: readonly string[] = []) => (list.length > 0 ? list : [...own]);
  const permissions = orOwn(checkPermissions(asked.permissions), limit?.scope.permissions);
  const prefixes = checkPrefixes(asked.channelPrefixes, orOwn(permissions, organizationPermissions));
  const narrowing = { permissions, channel_prefixes: orOwn(prefixes, limit?.scope.channelPrefixes) };
  const excess = limit && findExcess(limitOf(narrowing)?.rights ?? new Map(), limit.rights);
  if (!excess) return narrowing;
  throw new ApiError(
    'RIGHT_NOT_YOURS',
    `The calling key is narrowed, and cannot make one that has more of ${excess}.`,
    {
      metadata: { permission: excess },
    },
  );
}
