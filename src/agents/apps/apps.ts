import { create, type JsonObject, toJsonString } from '@bufbuild/protobuf';
import {
  type CreateAppRequest,
  Framework,
  Mode,
  Tier,
  type UpdateAppRequest,
} from '../../../gen/mandate/agents/v1/app_pb.js';
import { type ModeConfig, ModeConfigSchema } from '../../../gen/mandate/agents/v1/mode_config_pb.js';
import { requireWithinCap } from '../../platform/database/caps.js';
import type { Database } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { ApiError, invalidField, notFound, quote } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { requireWithinPlan } from '../../settings/index.js';
import type { Writing } from '../../vault/index.js';
import type { Agents } from '../agents.js';
import { selectPointOfApp } from '../points/queries.js';
import { appTopic, orderTopic } from '../pool/topics.js';
import { type Definition, define, withApp } from './definition.js';
import { pluginSettingsOf, storePluginSettings } from './plugin-settings.js';
import {
  type AppRow,
  countApps,
  deleteApp,
  insertApp,
  replaceAppModels,
  selectApp,
  updateApp,
} from './queries.js';
import { checkModeConfig, settingsOf } from './settings.js';

const maxApps = 2000;
const minNameLength = 5;

export const modesByFramework: ReadonlyMap<Framework, readonly Mode[]> = new Map([
  [Framework.LANGGRAPH, [Mode.SUPERVISOR, Mode.COORDINATOR, Mode.HANDOFF, Mode.GROUNDED]],
  [Framework.OPENAI_AGENTS, [Mode.SUPERVISOR, Mode.COORDINATOR, Mode.HANDOFF]],
]);

export async function createApp(agents: Agents, call: Call, request: CreateAppRequest): Promise<Definition> {
  const [framework, mode] = [
    String(Framework[request.framework]).toLowerCase(),
    String(Mode[request.mode]).toLowerCase(),
  ];
  const modes = modesByFramework.get(request.framework);
  if (!modes)
    throw invalidField(
      'framework',
      `is ${framework}, which Mandate does not run. Use langgraph or openai_agents.`,
      'FRAMEWORK_UNSUPPORTED',
    );
  if (!modes.includes(request.mode))
    throw invalidField(
      'mode',
      `is ${mode}, which ${framework} does not run. Use langgraph.`,
      'FRAMEWORK_UNSUPPORTED',
    );
  const blank = { ...blankApp(call.caller.organizationId), framework, mode };
  const definition = await check(agents, { ...blank, ...columnsOf(request) });
  return call.commit(describe, async (trx, announce) => {
    await insertApp(trx, toStored(blank));
    return store(agents, { trx, announce, caller: call.caller }, definition, request.pluginSettings, true);
  });
}

export async function changeApp(
  agents: Agents,
  call: Call,
  id: string,
  changes: Partial<UpdateAppRequest>,
): Promise<Definition> {
  const before = await getApp(agents.db, call, id);
  const definition = await check(agents, { ...before, ...columnsOf(changes) });
  return call.commit(describe, async (trx, announce) => {
    if ((await getApp(trx, call, id)).updated_at.getTime() !== before.updated_at.getTime())
      throw new ApiError('VERSION_CONFLICT', 'The app has just been changed by another call. Try again.');
    if (before.tier === 'hot' && definition.app.tier !== 'hot') announce(orderTopic('unload', before));
    return store(agents, { trx, announce, caller: call.caller }, definition, changes.pluginSettings, false);
  });
}

export function setStatus(
  agents: Agents,
  call: Call,
  id: string,
  status: 'active' | 'suspended' | 'deleted',
): Promise<AppRow> {
  return call.commit({ resource: `app/${id}`, details: { status } }, async (trx, announce) => {
    const before = await getApp(trx, call, id, { evenDeleted: status === 'active' });
    const point = status === 'deleted' && (await selectPointOfApp(trx, before));
    if (point)
      throw new ApiError(
        'APP_IN_USE',
        `The central point ${quote(point.name)} leads to the app. Point it elsewhere, or delete it, first.`,
      );
    // Another may have become the default meanwhile.
    const app = await updateApp(trx, before, {
      status,
      is_default: before.is_default && status !== 'deleted',
    });
    await settle(agents, { trx, announce, caller: call.caller }, app, before.status === 'deleted');
    return app;
  });
}

export function purgeApp({ toolbox }: Agents, call: Call, id: string): Promise<void> {
  return call.commit({ resource: `app/${id}` }, async (trx, announce) => {
    const app = await getApp(trx, call, id, { evenDeleted: true });
    if (app.status !== 'deleted')
      throw new ApiError('APP_NOT_DELETED', 'Only a deleted app can be purged. Delete it first.');
    for (const settings of pluginSettingsOf(app).values())
      await toolbox.dropSettings({ trx, announce, caller: call.caller }, settings);
    await deleteApp(trx, app);
    announce(appTopic(id));
  });
}

export async function getApp(
  db: Database,
  { caller }: Call,
  id: string,
  { evenDeleted = false } = {},
): Promise<AppRow> {
  const app = await selectApp(db, caller.organizationId, id);
  if (!app) throw notFound('app', id);
  return evenDeleted ? app : refuseDeleted(app);
}

export function refuseDeleted(app: AppRow): AppRow {
  if (app.status === 'deleted')
    throw new ApiError('APP_DELETED', 'The app has been deleted. An admin can bring it back with ResumeApp.');
  return app;
}

export function requireActive({ status }: AppRow): void {
  if (status !== 'active')
    throw new ApiError('APP_UNAVAILABLE', `The app is ${status}. An admin can resume it.`);
}

/** A supervisor over the organization's knowledge, with its model for chats. No plan counts it. */
export async function addDefaultApp(db: Database, organizationId: string): Promise<void> {
  await insertApp(db, toStored({ ...blankApp(organizationId), name: 'Knowledge', is_default: true }));
}

function blankApp(organization_id: string): AppRow {
  const now = new Date();
  return {
    id: newId(),
    organization_id,
    name: '',
    framework: 'langgraph',
    mode: 'supervisor',
    status: 'active',
    tier: 'demand',
    whoami: '',
    plugin_pids: ['mandate.knowledge'],
    model_config_id: null,
    mode_config: {},
    plugin_settings: {},
    is_default: false,
    created_at: now,
    updated_at: now,
  };
}

function toStored(app: AppRow) {
  return {
    ...app,
    mode_config: JSON.stringify(app.mode_config),
    plugin_settings: JSON.stringify(app.plugin_settings),
  };
}

function columnsOf(changes: Partial<Omit<UpdateAppRequest, '$typeName'>>): Partial<AppRow> {
  const { name, whoami, pluginPids, modelConfigId, tier, modeConfig } = changes;
  const toJson = (config: ModeConfig = create(ModeConfigSchema)) =>
    JSON.parse(toJsonString(ModeConfigSchema, config, { useProtoFieldName: true }));
  return {
    ...(name !== undefined && { name: name.trim() }),
    ...(whoami !== undefined && { whoami }),
    ...(pluginPids && { plugin_pids: [...new Set(pluginPids)] }),
    ...(modelConfigId !== undefined && { model_config_id: modelConfigId || null }),
    ...(tier !== undefined && { tier: tier === Tier.HOT ? 'hot' : 'demand' }),
    ...('modeConfig' in changes && { mode_config: toJson(modeConfig) }),
  };
}

function check(agents: Agents, app: AppRow): Promise<Definition> {
  if ([...app.name].length < minNameLength)
    throw invalidField('name', `needs at least ${minNameLength} characters.`);
  if (app.plugin_pids.length === 0) throw invalidField('plugin_pids', 'needs at least one item.');
  checkModeConfig(app);
  return define(agents, app);
}

async function store(
  agents: Agents,
  writing: Writing,
  definition: Definition,
  changes: JsonObject | undefined,
  isNew: boolean,
): Promise<Definition> {
  const plugin_settings = await storePluginSettings(agents.toolbox, writing, definition, changes ?? {});
  const app = await updateApp(writing.trx, definition.app, {
    ...toStored(definition.app),
    plugin_settings: JSON.stringify(plugin_settings),
  });
  await settle(agents, writing, app, isNew);
  return withApp(definition, app);
}

/** What follows from any change. @param isNew it has been made, or has come back */
async function settle(
  { config }: Agents,
  { trx, announce }: Writing,
  app: AppRow,
  isNew: boolean,
): Promise<void> {
  const { organization_id, id, status, tier } = app;
  const configIds =
    status === 'deleted' ? [] : Object.values(settingsOf(app).nodes).map(({ model }) => model.modelConfigId);
  await replaceAppModels(trx, app, configIds).catch(
    onViolation({
      app_models_config_exists: () =>
        new ApiError('NOT_FOUND', 'A model config that the app names has been deleted.'),
    }),
  );
  // It also takes the lock under which the hot ones are counted.
  await requireWithinCap(trx, 'apps', organization_id, maxApps);
  if (isNew)
    await requireWithinPlan(trx, organization_id, 'apps', () =>
      countApps(trx, organization_id, { is_default: false }),
    );
  const isHot = tier === 'hot' && status === 'active';
  if (isHot && (await countApps(trx, organization_id, { tier: 'hot' })) > config.agents.maxHotApps)
    throw new ApiError(
      'CAP_REACHED',
      `An organization can have ${config.agents.maxHotApps} hot apps. Let one load on demand.`,
    );
  announce(appTopic(id));
  if (isHot || status !== 'active') announce(orderTopic(isHot ? 'load' : 'unload', app));
}

function describe({ app: { id, name, framework, mode, plugin_pids, model_config_id, tier } }: Definition) {
  return { resource: `app/${id}`, details: { name, framework, mode, plugin_pids, model_config_id, tier } };
}
