import { KeyLevel } from '../../../gen/mandate/models/v1/model_settings_pb.js';
import type { Way } from '../../platform/outbound/outbound.js';
import type { Candidate, CredentialRow, Owner, Unsealed } from '../../vault/index.js';
import type { Models } from '../models.js';
import type { Provider } from '../providers/catalogue.js';
import type { Setup } from '../setup.js';
import type { Outlet } from './names.js';

/** Where a call's key is. Without a credential, it is in the environment. */
export interface KeySource {
  readonly level: KeyLevel;
  readonly credential?: CredentialRow;
  readonly isOwn: boolean;
}

/** A key, ready to be sent. */
export interface Key extends Unsealed {
  readonly way: Way;
}

export interface KeyHints {
  readonly appCredentialId: string | undefined;
  readonly credentialName: string;
}

/** Looks in the order of `KeyLevel`. Each key brings its address with it, so none can be sent to another's. */
export async function findKey(
  models: Models,
  setup: Setup,
  { provider, config }: Outlet,
  hints: KeyHints,
): Promise<KeySource | undefined> {
  const { organizationId, providers, mayUseOperatorKeys } = setup;
  // The operator's own server has models that no key for the provider would reach.
  if (
    !config &&
    mayUseOperatorKeys &&
    provider.name === 'openai' &&
    models.config.models.operatorKeys.get('openai')?.base_url
  )
    return { level: KeyLevel.VARIABLE, isOwn: false };
  const setFor = (name: string) =>
    providers.find((row) => row.provider === name && row.organization_id)?.credential_id;
  const chosen = [
    [KeyLevel.CONFIG, config?.credential_id],
    [KeyLevel.APP, hints.appCredentialId],
    [KeyLevel.ORGANIZATION_PROVIDER, setFor(provider.name)],
    [KeyLevel.ORGANIZATION, setFor('')],
  ] as const;
  for (const [level, id] of chosen) {
    const credential = id ? await models.vault.find(organizationId, id) : undefined;
    if (credential?.type === provider.credentialType && !credential.type_id)
      return { level, credential, isOwn: true };
  }
  for (const owner of mayUseOperatorKeys ? [organizationId, null] : [organizationId]) {
    const found = await lookUp(models, setup, owner, provider, hints.credentialName);
    if (found) return found;
  }
  return mayUseOperatorKeys && models.config.models.operatorKeys.has(provider.name)
    ? { level: KeyLevel.VARIABLE, isOwn: false }
    : undefined;
}

async function lookUp(
  { vault, config }: Models,
  { configs }: Setup,
  owner: Owner,
  provider: Provider,
  named: string,
) {
  const { environment, usesDevelopmentKeys } = config.models;
  const isFree = ({ id }: Candidate) =>
    !configs.some((each) => each.owns_credential && each.credential_id === id);
  const candidates = (await vault.listUsable(owner, provider.credentialType)).filter(isFree);
  const found = chooseByName(candidates, environment, provider, named);
  const inDevelopment = usesDevelopmentKeys
    ? chooseByName(candidates, 'development', provider, named)
    : undefined;
  const { id, level } = found ?? { ...inDevelopment, level: KeyLevel.DEVELOPMENT };
  return id ? { level, credential: await vault.find(owner, id), isOwn: owner !== null } : undefined;
}

function chooseByName(
  all: readonly Candidate[],
  environment: string,
  { name, aliases = [] }: Provider,
  named: string,
) {
  const candidates = all.filter((candidate) => candidate.environment === environment);
  const plain = [name, ...aliases].flatMap((word) => [`${word}_api`, word]);
  const levels = [
    [KeyLevel.NAMED, [named.toLowerCase()]],
    [KeyLevel.ENVIRONMENT_NAME, plain.map((word) => `${environment}_${word}`)],
    [KeyLevel.PROVIDER_NAME, plain],
  ] as const;
  for (const [level, names] of levels) {
    for (const wanted of names) {
      const id = candidates.find((candidate) => candidate.name.toLowerCase() === wanted)?.id;
      if (id) return { id, level };
    }
  }
  return candidates[0] && { id: candidates[0].id, level: KeyLevel.TYPE };
}
