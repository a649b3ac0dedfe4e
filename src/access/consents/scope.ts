import { checkPermissions, checkPrefixes } from '../../identity/index.js';
import { invalidField } from '../../platform/errors.js';
import type { Scope } from '../../rpc/authorization/limit.js';
import { nameOf } from '../../rpc/authorization/resource.js';
import { type Rights, rightsOf } from '../../rpc/authorization/rights.js';
import { parseResource } from '../resources.js';

/** A scope as consents and delegations store it. */
export type StoredScope = {
  permissions: string[];
  resources: string[];
  channel_prefixes: string[];
};

export function scopeOf(stored: StoredScope & { account_ids: string[] }): Scope {
  const { permissions, resources, channel_prefixes, account_ids } = stored;
  return { permissions, resources, channelPrefixes: channel_prefixes, accountIds: account_ids };
}

/** Refuses what names nothing, or could never hold. */
export function checkScope(asked: Scope): StoredScope {
  const permissions = checkPermissions(asked.permissions);
  const channel_prefixes = checkPrefixes(asked.channelPrefixes, permissions);
  const resources = asked.resources.map((name, index) => {
    const resource = parseResource(name, `resources[${index}]`);
    const isOutside =
      channel_prefixes.length > 0 && !channel_prefixes.some((prefix) => resource.id.startsWith(prefix));
    if (resource.type === 'channel' && isOutside)
      throw invalidField(
        `resources[${index}]`,
        'is a channel outside channel_prefixes. Add it to those instead.',
      );
    return nameOf(resource);
  });
  return { permissions, resources: [...new Set(resources)].sort(), channel_prefixes };
}

/** The least rights that cover a scope. */
export function rightsCovering({ permissions, resources, channel_prefixes }: StoredScope): Rights {
  if (channel_prefixes.length > 0 || resources.length === 0) return rightsOf(permissions, channel_prefixes);
  const channels = resources
    .filter((name) => name.startsWith('channel/'))
    .map((name) => name.slice('channel/'.length));
  return rightsOf(permissions, channels);
}
