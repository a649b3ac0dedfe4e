import { nameOf, type Resource } from './resource.js';
import { holdsOn, type Rights, rightsOf } from './rights.js';

/** What a consent or a narrowed key lists. */
export interface Scope {
  readonly permissions: readonly string[];
  /** Empty for all channels. */
  readonly channelPrefixes: readonly string[];
  /** Empty for all resources. A channel under one of the prefixes counts as named. */
  readonly resources: readonly string[];
  /** The only accounts for the ledger's permissions, if any are given. They count as named too. */
  readonly accountIds?: readonly string[];
}

/** The most that a caller can do, whatever roles and policies give. */
export class Limit {
  readonly rights: Rights;
  readonly #resources: ReadonlySet<string>;

  constructor(
    readonly kind: 'key' | 'consent',
    readonly scope: Scope,
  ) {
    this.rights = rightsOf(scope.permissions, scope.channelPrefixes);
    this.#resources = new Set(scope.resources);
  }

  get namesResources(): boolean {
    return this.#resources.size > 0;
  }

  /** @param resource `undefined` to ask whether it covers the permission on anything */
  covers(permission: string, resource: Resource | undefined): boolean {
    if (!holdsOn(this.rights, permission, resource)) return false;
    if (!resource) return true;
    const { accountIds } = this.scope;
    // A new account and an asset are nobody's money.
    if (
      accountIds?.length &&
      permission.startsWith('ledger:') &&
      permission !== 'ledger:open' &&
      resource.type === 'account'
    )
      return accountIds.includes(resource.id);
    if (!this.namesResources) return true;
    const isUnderPrefix =
      resource.type === 'channel' &&
      this.scope.channelPrefixes.some((prefix) => resource.id.startsWith(prefix));
    return (
      isUnderPrefix || this.#resources.has(nameOf(resource)) || this.#resources.has(resource.parent ?? '')
    );
  }
}
