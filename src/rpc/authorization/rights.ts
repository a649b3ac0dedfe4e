import type { Resource } from './resource.js';

/** Permissions, each with the prefixes of the channels that it holds on. The prefix '' stands for everything. */
export type Rights = ReadonlyMap<string, readonly string[]>;

const everything = [''];

export function isForChannels(permission: string): boolean {
  return permission.startsWith('signals:');
}

/** @param channelPrefixes empty for all channels */
export function rightsOf(permissions: Iterable<string>, channelPrefixes: readonly string[] = []): Rights {
  const narrowed = channelPrefixes.length > 0 ? channelPrefixes : everything;
  return new Map([...permissions].map((name) => [name, isForChannels(name) ? narrowed : everything]));
}

export function unite(all: readonly Rights[]): Rights {
  if (all.length === 1 && all[0]) return all[0];
  const united = new Map<string, readonly string[]>();
  for (const rights of all) {
    for (const [name, prefixes] of rights)
      united.set(name, [...new Set([...(united.get(name) ?? []), ...prefixes])]);
  }
  return united;
}

export function intersect(ours: Rights, theirs: Rights): Rights {
  const common = new Map<string, readonly string[]>();
  for (const [name, these] of ours) {
    const those = theirs.get(name) ?? [];
    const prefixes = [
      ...these.filter((prefix) => beginsWithAny(prefix, those)),
      ...those.filter((prefix) => beginsWithAny(prefix, these)),
    ];
    if (prefixes.length > 0) common.set(name, prefixes);
  }
  return common;
}

/** Gives a permission in which `asked` goes beyond `held`. */
export function findExcess(asked: Rights, held: Rights): string | undefined {
  for (const [name, prefixes] of asked) {
    if (!prefixes.every((prefix) => beginsWithAny(prefix, held.get(name) ?? []))) return name;
  }
  return undefined;
}

/** @param resource `undefined` to ask whether it holds on anything */
export function holdsOn(rights: Rights, permission: string, resource: Resource | undefined): boolean {
  const prefixes = rights.get(permission);
  if (!prefixes || !resource) return prefixes !== undefined;
  return beginsWithAny(resource.type === 'channel' ? resource.id : '', prefixes);
}

function beginsWithAny(text: string, prefixes: readonly string[]): boolean {
  return prefixes.some((prefix) => text.startsWith(prefix));
}
