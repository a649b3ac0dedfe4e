import { KeyLevel, SettingLevel } from 'mandate/gen/mandate/models/v1/model_settings_pb';
import { expect, test } from 'vitest';
import { outcome } from '../support/calls.js';
import { forSuite, forTest, ownNode, sharedNode } from '../support/fixtures.js';
import { apiKey, ask, createCustomer, startModelServer } from '../support/models.js';
import { adminKey } from '../support/node.js';
import { mandateBin, run } from '../support/programs.js';
import { connect, createTenant } from '../support/tenant.js';

const suite = forSuite(async (keep) => {
  const [operators, server] = [await keep(startModelServer()), await keep(startModelServer())];
  const env = {
    OPENAI_BASE_URL: operators.url,
    OPENAI_API_KEY: 'the-operators-key',
    MANDATE_DEFAULT_MODEL: 'local',
    MANDATE_OUTBOUND_ALLOW: server.address,
    MANDATE_DEVELOPMENT_CREDENTIALS: 'on',
  };
  return { operators, server, node: await ownNode(env, keep) };
});

test("the first organization chats on the operator's server, and another once it is allowed, at the operator's price", async () => {
  const { node, operators } = suite;
  expect(await connect(node, adminKey).model.generate(ask('Hi'))).toMatchObject({
    text: 'Hello',
    source: { model: 'local' },
  });
  expect(operators.requests[0].headers.authorization).toBe('Bearer the-operators-key');
  const { system, addPerson } = await createTenant(node);
  const admin = await addPerson(['admin']);
  expect([
    await outcome(admin.model.generate(ask('Hi'))),
    await outcome(admin.modelSetting.allowOperatorKeys({ allowed: true })),
  ]).toEqual(['MODEL_NOT_CONFIGURED', 'PERMISSION_MISSING']);
  await system.modelSetting.allowOperatorKeys({ allowed: true });
  const { price } = await system.price.setPrice({
    model: 'local',
    inputUsdPerMillion: '0',
    outputUsdPerMillion: '1000',
  });
  await admin.price.setPrice({ model: 'local', inputUsdPerMillion: '0', outputUsdPerMillion: '0' });
  expect(await outcome(admin.price.deletePrice({ id: price.id }))).toBe('SET_BY_SYSTEM_ADMIN');
  expect((await admin.model.generate(ask('Hi'))).usage.costUsd).toBe('0.020000000');
  expect((await admin.usage.listUsage({})).records).toMatchObject([{ ownKey: false }]);
  const { modelConfig } = await admin.modelConfig.createModelConfig({
    name: 'own',
    provider: 'openai',
    defaultModel: 'local',
  });
  await system.price.setPrice({
    model: 'local',
    modelConfigId: modelConfig.id,
    inputUsdPerMillion: '0',
    outputUsdPerMillion: '0',
  });
  expect((await admin.model.generate(ask('Hi', { model: 'own' }))).usage.costUsd).toBe('0.020000000');
  await admin.credential.createCredential({ name: 'openai', type: 'openai_api', data: { api_key: apiKey } });
  expect((await admin.modelSetting.resolveModel({ model: 'openai' })).keyLevel).toBe(KeyLevel.VARIABLE);
  const elsewhere = { name: 'mine', provider: 'openai', defaultModel: 'local', baseUrl: suite.server.url };
  expect(await outcome(admin.modelConfig.createModelConfig(elsewhere))).toBe('INVALID_FIELD');
});

test('a key is looked for level by level', async () => {
  const { system, addPerson } = await createTenant(suite.node);
  const admin = await addPerson(['admin']);
  const { id } = (
    await admin.modelConfig.createModelConfig({ name: 'main', provider: 'openai', defaultModel: 'gpt-4o' })
  ).modelConfig;
  const add = async (name, more, client = admin) =>
    (await client.credential.createCredential({ name, type: 'openai_api', data: { api_key: name }, ...more }))
      .credential.id;
  let appCredentialId;
  const steps = [
    ['VARIABLE', () => system.modelSetting.allowOperatorKeys({ allowed: true })],
    ['TYPE', () => add('of the platform', { platform: true }, system), false],
    ['DEVELOPMENT', () => add('trial', { environment: 'development' })],
    ['TYPE', () => add('any')],
    ['PROVIDER_NAME', () => add('OpenAI')],
    ['ENVIRONMENT_NAME', () => add('production_openai_api')],
    [
      'NAMED',
      async () => [
        await add('chosen'),
        await admin.modelSetting.setModelSettings({
          purpose: 'chat',
          settings: { credentialName: 'chosen' },
        }),
      ],
    ],
    [
      'ORGANIZATION',
      async () => admin.modelSetting.setProviderSettings({ credentialId: await add('for all') }),
    ],
    [
      'ORGANIZATION_PROVIDER',
      async () =>
        admin.modelSetting.setProviderSettings({ provider: 'openai', credentialId: await add('for one') }),
    ],
    [
      'APP',
      async () => {
        appCredentialId = await add('of an app');
      },
    ],
    ['CONFIG', () => admin.modelConfig.updateModelConfig({ id, apiKey })],
  ];
  expect(await outcome(admin.modelSetting.resolveModel({}))).toBe('MODEL_NOT_CONFIGURED');
  for (const [level, step, isOwn = level !== 'VARIABLE'] of steps) {
    await step();
    const { keyLevel, ownKey } = await admin.modelSetting.resolveModel({ appCredentialId });
    expect([KeyLevel[keyLevel], ownKey]).toEqual([level, isOwn]);
  }
});

test('a development credential serves only where that is switched on', async () => {
  const admin = await (await createTenant(sharedNode)).addPerson(['admin']);
  await admin.modelConfig.createModelConfig({ name: 'main', provider: 'groq', defaultModel: 'm' });
  await admin.credential.createCredential({
    name: 'groq',
    type: 'groq_api',
    environment: 'development',
    data: { api_key: 'k' },
  });
  expect(await outcome(admin.modelSetting.resolveModel({}))).toBe('MODEL_NOT_CONFIGURED');
});

test('settings cascade from global to node, and reach the provider', async () => {
  const { admin, system, agent } = await createCustomer(suite.node, suite.server);
  const purpose = 'planning';
  const resolve = async (more) => {
    const { model, modelLevel, settings } = await admin.modelSetting.resolveModel({ purpose, ...more });
    return [model, SettingLevel[modelLevel], settings.temperature, settings.maxOutputTokens];
  };
  expect(await resolve()).toEqual(['big', 'DEFAULT', undefined, 0]);
  const global = { purpose, global: true, settings: { model: 'g', temperature: 1, maxOutputTokens: 50 } };
  expect(await outcome(admin.modelSetting.setModelSettings(global))).toBe('SET_BY_SYSTEM_ADMIN');
  await system.modelSetting.setModelSettings(global);
  expect(await resolve()).toEqual(['g', 'GLOBAL', 1, 50]);
  await admin.modelSetting.setModelSettings({ purpose, settings: { model: 'main/o', temperature: 0 } });
  expect(await resolve()).toEqual(['o', 'ORGANIZATION', 0, 50]);
  expect(await resolve({ appSettings: { model: 'a' }, nodeSettings: { maxOutputTokens: 9 } })).toEqual([
    'a',
    'APP',
    0,
    9,
  ]);
  expect(await resolve({ appSettings: { model: 'a' }, nodeSettings: { model: 'n' } })).toEqual([
    'n',
    'NODE',
    0,
    50,
  ]);
  await agent.model.generate(ask('Hi', { purpose }));
  expect(suite.server.requests.at(-1).json).toMatchObject({ model: 'o', temperature: 0, max_tokens: 50 });
});

test('a name is split at its first slash, an unknown vendor goes to OpenRouter, and a fallback can be set', async () => {
  const { admin } = await createCustomer(suite.node, suite.server);
  const resolve = async (model) => {
    const reply = await admin.modelSetting.resolveModel({ model });
    return `${reply.provider} ${reply.model} ${reply.fallbackModel}`.trim();
  };
  expect(await Promise.all(['main', 'main/a/b', 'gpt-4o', 'qwen/coder'].map(resolve))).toEqual(
    ['big', 'a/b', 'gpt-4o', 'qwen/coder'].map((model) => `openai_compatible ${model}`),
  );
  await admin.modelConfig.createModelConfig({
    name: 'router',
    provider: 'openrouter',
    apiKey,
    defaultModel: 'x/y',
  });
  expect(await resolve('qwen/coder')).toBe('openrouter qwen/coder router/meta-llama/llama-3.1-70b-instruct');
  await admin.modelSetting.setProviderSettings({ provider: 'openrouter', fallbackModel: 'main/small' });
  expect(await resolve('router')).toBe('openrouter x/y main/small');
  expect(await outcome(resolve('main/../files'))).toBe('INVALID_FIELD');
});

test('a config keeps its key in the vault and at its address; disabled, it serves only what named it before', async () => {
  const { admin, agent, config } = await createCustomer(suite.node, suite.server);
  const { id, credentialId } = config;
  const configs = admin.modelConfig;
  await admin.modelSetting.setModelSettings({ purpose: 'chat', settings: { model: 'main' } });
  const refused = [
    [
      () => configs.createModelConfig({ name: 'main', provider: 'groq', defaultModel: 'm' }),
      'ALREADY_EXISTS',
    ],
    [() => configs.createModelConfig({ name: 'a/b', provider: 'groq', defaultModel: 'm' }), 'INVALID_FIELD'],
    [() => configs.updateModelConfig({ id, baseUrl: 'https://example.com' }), 'SECRET_NEEDED_AGAIN'],
    [() => configs.updateModelConfig({ id, provider: 'openai' }), 'SECRET_NEEDED_AGAIN'],
    [() => configs.updateModelConfig({ id, apiKey: 'two\nlines' }), 'INVALID_FIELD'],
    [() => admin.credential.deleteCredential({ id: credentialId }), 'STORED_CREDENTIAL_IN_USE'],
    [() => configs.deleteModelConfig({ id }), 'MODEL_CONFIG_IN_USE'],
  ];
  for (const [attempt, reason] of refused) expect(await outcome(attempt())).toBe(reason);
  await configs.updateModelConfig({ id, name: 'renamed', disabled: true, apiKey: 'a-newer-key' });
  expect([
    await outcome(agent.model.generate(ask('Hi'))),
    await outcome(agent.model.generate(ask('Hi', { model: 'renamed' }))),
  ]).toEqual(['OK', 'MODEL_CONFIG_DISABLED']);
  expect([
    suite.server.requests.at(-1).headers.authorization,
    (await agent.model.listModels({})).models,
  ]).toEqual(['Bearer a-newer-key', []]);
  expect((await admin.audit.listEvents({ action: 'UseCredential' })).events).toMatchObject([
    { resource: `credential/${credentialId}`, userId: agent.userId },
  ]);
  await admin.credential.updateCredential({ id: credentialId, disabled: true });
  expect(await outcome(agent.model.generate(ask('Hi')))).toBe('STORED_CREDENTIAL_DISABLED');
  await admin.modelSetting.setModelSettings({ purpose: 'chat' });
  await configs.deleteModelConfig({ id });
  expect((await admin.credential.listCredentials({})).credentials).toEqual([]);
  const { events } = await admin.audit.listEvents({ resource: `credential/${credentialId}` });
  expect(events.map(({ action }) => action).filter((action) => action.endsWith('Config'))).toEqual([
    'DeleteModelConfig',
    'UpdateModelConfig',
    'CreateModelConfig',
  ]);
});

test('what a fallback or a purpose names cannot be deleted, and a fallback follows a new name', async () => {
  const { admin, config, addAgent, addRole } = await createCustomer(suite.node, suite.server, {
    fallbackModel: 'Spare key/m',
  });
  const { credential } = await admin.credential.createCredential({
    name: 'Groq',
    type: 'groq_api',
    data: { api_key: apiKey },
  });
  await admin.modelSetting.setModelSettings({ purpose: 'chat', settings: { credentialName: 'groq' } });
  expect(await outcome(admin.credential.deleteCredential({ id: credential.id }))).toBe(
    'STORED_CREDENTIAL_IN_USE',
  );
  const spare = { name: 'Spare key', provider: 'groq', defaultModel: 'm', credentialId: credential.id };
  const manager = await addAgent([await addRole(['models:manage'])]);
  expect(await outcome(manager.modelConfig.createModelConfig(spare))).toBe('PERMISSION_MISSING');
  const { id } = (await admin.modelConfig.createModelConfig(spare)).modelConfig;
  expect(await outcome(admin.modelConfig.deleteModelConfig({ id }))).toBe('MODEL_CONFIG_IN_USE');
  await admin.modelConfig.updateModelConfig({ id, name: 'Réserve' });
  expect((await admin.modelConfig.getModelConfig({ id: config.id })).modelConfig.fallbackModel).toBe(
    'Réserve/m',
  );
  expect((await admin.modelSetting.resolveModel({ model: 'Réserve' })).provider).toBe('groq');
});

test.for(['openai', 'anthropic', 'google', 'huggingface', 'xai', 'openrouter', 'groq'])(
  'the default fallback of %s has a price',
  async (provider) => {
    const admin = await (await createTenant(sharedNode)).addAgent(['admin']);
    await admin.modelConfig.createModelConfig({ name: 'main', provider, apiKey, defaultModel: 'm' });
    await admin.modelConfig.createModelConfig({
      name: 'openai',
      provider: 'openai',
      apiKey,
      defaultModel: 'm',
    });
    const { fallbackModel } = await admin.modelSetting.resolveModel({});
    expect(fallbackModel).toMatch(/^main\//);
    expect(
      Number((await admin.modelSetting.resolveModel({ model: fallbackModel })).rates.outputUsdPerMillion),
    ).toBeGreaterThan(0);
  },
);

test('the commands add a model after testing its key, set a budget and show the usage', async () => {
  const admin = await (await createTenant(suite.node)).addAgent(['admin']);
  const mandate = async (line, input) => {
    const { stdout, stderr } = await run(process.execPath, [mandateBin, ...line.split(' ')], {
      input,
      env: { MANDATE_URL: suite.node.httpUrl, MANDATE_API_KEY: admin.secret },
    });
    return stdout + stderr;
  };
  const unlisted = await forTest(startModelServer());
  const add = (url) =>
    mandate(
      `models add local --provider openai_compatible --model big --base-url ${url} --input-price 0 --output-price 1000`,
      `${apiKey}\r\n`,
    );
  expect(await add(unlisted.url)).toContain(
    `Start the server with MANDATE_OUTBOUND_ALLOW=${unlisted.address}`,
  );
  expect(await add(suite.server.url)).toBe('Added. Call it as the model "local".\n');
  expect(suite.server.requests.at(-1)).toMatchObject({
    url: '/models',
    headers: { authorization: `Bearer ${apiKey}` },
  });
  await mandate('budgets create 5 --per month');
  await admin.model.generate(ask('Hi'));
  expect(await mandate('usage --by model')).toMatch(/openai_compatible\/big +1 +10 +20 +0.02\n/);
  expect(await mandate('budgets list')).toMatch(/organization +5.00 +0.02/);
});

test('a plan limits the configs', async () => {
  const { organization } = await connect(sharedNode, adminKey).organization.createOrganization({
    name: 'Small',
    plan: 'free',
  });
  const { modelConfig } = connect(sharedNode, adminKey, organization.id);
  const outcomes = [];
  for (const name of ['a', 'b', 'c'])
    outcomes.push(
      await outcome(modelConfig.createModelConfig({ name, provider: 'groq', defaultModel: 'm' })),
    );
  expect(outcomes).toEqual(['OK', 'OK', 'PLAN_LIMIT_REACHED']);
});
