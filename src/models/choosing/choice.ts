import { SettingLevel } from '../../../gen/mandate/models/v1/model_settings_pb.js';
import { ApiError, invalidField, quote } from '../../platform/errors.js';
import type { Errand } from '../../rpc/errand.js';
import type { Models } from '../models.js';
import { getProvider, ownAddressOf } from '../providers/catalogue.js';
import type { Setup } from '../setup.js';
import { findKey, type Key, type KeyHints, type KeySource } from './keys.js';
import { findNamed, type Outlet, outletsOf } from './names.js';
import { type AppScope, cascade, type Settings } from './settings.js';

/** A model, and the way to it. */
export interface Target extends Outlet {
  readonly model: string;
  readonly key: KeySource;
  /** It is the provider itself, and not a server that speaks like it. */
  readonly isAtOwnAddress: boolean;
}

/** What has been decided for a call before any provider is asked. */
export interface Choice {
  readonly setup: Setup;
  readonly purpose: string;
  readonly appId: string | undefined;
  readonly settings: Settings;
  readonly modelLevel: SettingLevel;
  readonly target: Target;
  findFallback(): Promise<Target | undefined>;
}

export const embeddingPurpose = 'embeddings';

export async function choose(
  models: Models,
  organizationId: string,
  asked: { model: string; purpose: string },
  app: AppScope = {},
): Promise<Choice> {
  const [setup, purpose] = [await models.setups.get(organizationId), asked.purpose || 'chat'];
  const settings = cascade(setup, purpose, app);
  const outlets = outletsOf(setup, models.config.models);
  const hints = { appCredentialId: app.credentialId, credentialName: settings.credentialName };
  const reach = (outlet: Outlet, model: string) => toTarget(models, setup, outlet, model, hints);

  const name = asked.model || settings.model;
  const [outlet, named] = findNamed(setup, outlets, name) ?? [
    await findUnnamed(models, setup, outlets, name, hints),
    name,
  ];
  if (asked.model && outlet.config?.disabled)
    throw new ApiError(
      'MODEL_CONFIG_DISABLED',
      `The model config ${quote(outlet.name)} is disabled. Name another, or ask an admin.`,
    );
  const isEmbedding = purpose === embeddingPurpose;
  // A config that is named alone may be one for embeddings.
  const target = await reach(
    outlet,
    named || (isEmbedding && !name ? (outlet.provider.embeddingModel ?? '') : outlet.defaultModel),
  );

  async function findFallback(): Promise<Target | undefined> {
    // Another model's vectors would not compare with this one's.
    if (isEmbedding) return undefined;
    const set =
      (!asked.model && settings.fallbackModel) || outlet.config?.fallback_model || fallbackOf(setup, outlet);
    // The operator's local server has none of OpenAI's models.
    const fallback = set || ((target.config || target.isAtOwnAddress) && outlet.provider.smallModel);
    if (!fallback || fallback === 'none') return undefined;
    const [other, model] = (set && findNamed(setup, outlets, set)) || [outlet, fallback];
    const found = await reach(other, model || other.defaultModel);
    return other === outlet && found.model === target.model ? undefined : found;
  }

  return {
    setup,
    purpose,
    appId: app.id,
    settings,
    modelLevel: asked.model ? SettingLevel.REQUEST : settings.modelLevel,
    target,
    findFallback,
  };
}

export async function openKey(
  { vault, outbound, config }: Models,
  call: Errand,
  { key, provider }: Target,
): Promise<Key> {
  const way = key.isOwn ? outbound.tenant : outbound.operator;
  if (key.credential) {
    // Again, since it may have been disabled while a retry waited.
    const { organization_id, id } = key.credential;
    return { ...vault.use(call, await vault.find(organization_id, id), 'models'), way };
  }
  const data = config.models.operatorKeys.get(provider.name) ?? {};
  return {
    data,
    secrets: [data.api_key, data.aws_secret_access_key, data.aws_session_token].flatMap(
      (secret) => secret ?? [],
    ),
    way,
  };
}

function isAtOwnAddress({ config }: Models, { provider }: Outlet, key: KeySource): boolean {
  const { base_url } = Object(key.credential?.shown_data ?? config.models.operatorKeys.get(provider.name));
  return !base_url || base_url === ownAddressOf(provider);
}

/** For a name that begins with no config's: OpenRouter for `vendor/model`, if it is set up, and else the default. */
async function findUnnamed(
  models: Models,
  setup: Setup,
  outlets: readonly Outlet[],
  name: string,
  hints: KeyHints,
): Promise<Outlet> {
  const enabled = outlets.filter(({ config }) => !config?.disabled);
  if (name.includes('/')) {
    const provider = getProvider('openrouter');
    const router = enabled.find((outlet) => outlet.provider === provider) ?? {
      name: provider.name,
      provider,
      defaultModel: '',
    };
    if (await findKey(models, setup, router, hints)) return router;
  }
  if (enabled[0]) return enabled[0];
  throw new ApiError(
    'MODEL_NOT_CONFIGURED',
    'The organization has no model config. An admin can add one with `mandate models add`.',
  );
}

async function toTarget(
  models: Models,
  setup: Setup,
  outlet: Outlet,
  model: string,
  hints: KeyHints,
): Promise<Target> {
  if (!model)
    throw new ApiError(
      'MODEL_NOT_CONFIGURED',
      `${quote(outlet.name)} has no default model for this. Name a model, or set one for the purpose.`,
    );
  // Some providers have it in the path, where it could lead a key to another of their APIs.
  if (/[^!-~]|[?#\\%]|(^|\/)\.\.?(\/|$)/.test(model))
    throw invalidField(
      'model',
      `is ${quote(model)}; a model's name is ASCII, with no space, '?', '#', '%', '\\' or '..'.`,
    );
  const key = await findKey(models, setup, outlet, hints);
  if (key) return { ...outlet, model, key, isAtOwnAddress: isAtOwnAddress(models, outlet, key) };
  throw new ApiError(
    'MODEL_NOT_CONFIGURED',
    `There is no key for ${quote(outlet.name)}. An admin can give the config one, or add a credential of the type ${outlet.provider.credentialType}.`,
  );
}

function fallbackOf({ providers, organizationId }: Setup, { provider }: Outlet): string | undefined {
  const setBy = (owner: string | null) =>
    providers.find((row) => row.provider === provider.name && row.organization_id === owner)?.fallback_model;
  return setBy(organizationId) || setBy(null);
}
