import type { Config } from '../../platform/config/config.js';
import { getProvider, type Provider } from '../providers/catalogue.js';
import type { ConfigRow, Setup } from '../setup.js';

/** What a name can begin with: a config, or a provider whose key the operator has put in the environment. */
export interface Outlet {
  readonly name: string;
  readonly provider: Provider;
  readonly defaultModel: string;
  readonly config?: ConfigRow;
}

/** The default comes first. */
export function outletsOf(
  { configs, mayUseOperatorKeys }: Setup,
  { operatorKeys, defaultModel }: Config['models'],
): Outlet[] {
  const own = configs
    .toSorted(
      (a, b) => Number(a.disabled) - Number(b.disabled) || Number(b.is_default) - Number(a.is_default),
    )
    .map((config) => ({
      name: config.name,
      provider: getProvider(config.provider),
      defaultModel: config.default_model,
      config,
    }));
  if (!mayUseOperatorKeys) return own;
  const [chosen = '', model = ''] = splitName(defaultModel ?? '');
  const ofOperator = [...operatorKeys]
    // AWS's variables are often there for something else.
    .filter(([name, data]) => name !== 'bedrock' || data.api_key || name === chosen)
    .sort(([a], [b]) => Number(b === chosen) - Number(a === chosen))
    .map(([name, data], index) => {
      const provider = getProvider(name);
      const named = index === 0 && (name === chosen ? model : defaultModel);
      return { name, provider, defaultModel: named || (!data.base_url && provider.smallModel) || '' };
    });
  const disabled = own.filter(({ config }) => config.disabled);
  const isFree = ({ name }: Outlet) => !configs.some((config) => config.name === name);
  return [...own.slice(0, own.length - disabled.length), ...ofOperator.filter(isFree), ...disabled];
}

/** What an alias, or a name that begins with an outlet's, leads to. The model is empty for the outlet's default. */
export function findNamed(
  { aliases }: Setup,
  outlets: readonly Outlet[],
  name: string,
): [outlet: Outlet, model: string] | undefined {
  const [start, model] = splitName(aliases.get(name) ?? name);
  const outlet = outlets.find((each) => each.name === start);
  return outlet && [outlet, model];
}

export function splitName(name: string): [start: string, rest: string] {
  const slash = name.indexOf('/');
  return slash < 0 ? [name, ''] : [name.slice(0, slash), name.slice(slash + 1)];
}
