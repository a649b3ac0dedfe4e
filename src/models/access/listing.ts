import { isPermitted } from '../../rpc/authorization/authorize.js';
import type { Call } from '../../rpc/call.js';
import { findNamed, outletsOf } from '../choosing/names.js';
import type { Models } from '../models.js';
import type { Setup } from '../setup.js';
import { isListed } from './limits.js';

/** Gives the names of the central points at which the caller may chat. */
export type ListPoints = (call: Call) => Promise<string[]>;

export const appPrefix = 'app/';

/** A config that is named `app` keeps the names that begin so. */
export function namesApps({ configs }: Setup): boolean {
  return !configs.some(({ name }) => `${name}/` === appPrefix);
}

export async function listModels(models: Models, call: Call, listPoints: ListPoints) {
  const setup = await models.setups.get(call.caller.organizationId);
  const [outlets, lists] = [
    outletsOf(setup, models.config.models),
    await models.limits.of(setup, call.caller),
  ];
  const names = new Set([
    ...outlets.flatMap(({ name, defaultModel }) => (defaultModel ? [name, `${name}/${defaultModel}`] : [])),
    ...setup.aliases.keys(),
    ...lists.flat(),
  ]);
  const usable = [...names].flatMap((name) => {
    const [outlet, named] = findNamed(setup, outlets, name) ?? [];
    if (!outlet || outlet.config?.disabled || named === '*') return [];
    const target = { name: outlet.name, model: named || outlet.defaultModel };
    return lists.every((list) => isListed(setup, outlets, list, target))
      ? { name, provider: outlet.provider.name }
      : [];
  });
  return {
    models: isPermitted(call, 'models:call') ? usable : [],
    appNames: namesApps(setup) ? (await listPoints(call)).map((name) => appPrefix + name) : [],
  };
}
