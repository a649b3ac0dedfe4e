// Each cap on how many there can be of something, at its true figure. Copies of one row fill all but the last place.
import { randomUUID } from 'node:crypto';
import { ProviderType } from 'mandate/gen/mandate/identity/v1/provider_pb';
import { expect, test } from 'vitest';
import { outcome, range } from '../support/calls.js';
import { describeWith, forSuite, servers } from '../support/fixtures.js';
import { appFields, createHouse, refusedUrl, stepsOf } from '../support/furnishing.js';
import { startModelServer } from '../support/models.js';
import { startNode } from '../support/node.js';
import { createStores, query } from '../support/stores.js';

const permissions = ['signals:read'];
const price = { inputUsdPerMillion: '1', outputUsdPerMillion: '1' };

/** By table: the cap, how the API adds one, the area that this needs, and the column that tells rows apart. */
const caps = {
  roles: [1000, ({ role }, name) => role.createRole({ name })],
  groups: [50_000, ({ group }, name) => group.createGroup({ name })],
  identity_providers: [
    50,
    ({ identityProvider }, name) =>
      identityProvider.createIdentityProvider({
        name,
        type: ProviderType.GATEWAY_LOGIN,
        secret: randomUUID(),
        settings: { allowedAddresses: ['192.0.2.1'] },
      }),
  ],
  policies: [
    200,
    ({ policy }, name) => policy.createPolicy({ name, effect: 1, permissions, condition: 'false' }),
  ],
  consents: [
    1000,
    ({ consent }, _, { consumerId }) => consent.createConsent({ consumerId, permissions }),
    '',
    'purpose',
  ],
  channel_attributes: [
    1000,
    ({ policy }, name) => policy.setAttributes({ resource: `channel/${name}`, attributes: { a: 1 } }),
    '',
    'channel_name',
  ],
  settings: [100, ({ setting }, name) => setting.setWebUiProperty({ name: `webui_${name}`, value: 'a' })],
  entities: [200, ({ entity }, name) => entity.createEntity({ name, schema: {} })],
  currencies: [1000, ({ ledger }, name) => ledger.createAsset({ code: name.toUpperCase() }), '', 'code'],
  credential_types: [
    100,
    ({ credentialType }, name) =>
      credentialType.createCredentialType({ name, fields: [{ name: 'a', kind: 1 }] }),
  ],
  credentials: [
    1000,
    ({ credential }, name) =>
      credential.createCredential({ name, type: 'openai_api', data: { api_key: 'sk-of-a-test' } }),
  ],
  model_configs: [
    200,
    ({ modelConfig }, name) =>
      modelConfig.createModelConfig({
        name,
        provider: 'openai_compatible',
        baseUrl: refusedUrl,
        defaultModel: 'a',
      }),
  ],
  model_settings: [
    100,
    ({ modelSetting }, purpose) => modelSetting.setModelSettings({ purpose, settings: { temperature: 1 } }),
    '',
    'purpose',
  ],
  model_aliases: [
    1000,
    ({ modelAccess }, name) => modelAccess.setModelAlias({ name, model: 'furnished' }),
    'modelConfigs',
  ],
  prices: [1000, (admin, model) => admin.price.setPrice({ model, ...price }), '', 'model'],
  budgets: [8, ({ budget }) => budget.createBudget({ limitUsd: '1' })],
  collections: [1000, ({ collection }, name) => collection.createCollection({ name })],
  templates: [500, ({ template }, name) => template.createTemplate({ name })],
  spaces: [1000, ({ document }, name) => document.createSpace({ name })],
  apps: [2000, ({ app }, name) => app.createApp({ ...appFields, name }), 'modelConfigs'],
  central_points: [
    1000,
    ({ centralPoint }, name, { appId }) => centralPoint.createCentralPoint({ name, appId }),
    'agents',
  ],
  conversations: [10_000, ({ chat }, message, { appId }) => chat.chat({ appId, message }), 'agents', 'title'],
  recipes: [
    1000,
    ({ recipe }, name, { appId }) => recipe.createRecipe({ name, steps: stepsOf(appId) }),
    'agents',
  ],
};

describeWith([servers], 'an organization', () => {
  const suite = forSuite(async (keep) => {
    const [{ env }, model] = [await keep(createStores({ migrated: true })), await keep(startModelServer())];
    return {
      url: env.DATABASE_URL,
      model,
      node: await keep(startNode({ ...env, MANDATE_OUTBOUND_ALLOW: model.address })),
    };
  });

  async function fill(table, organizationId, total, column) {
    const stored = await query(
      suite.url,
      "select column_name as name from information_schema.columns where table_name = $1 and is_generated = 'NEVER'",
      [table],
    );
    const names = stored.map(({ name }) => `"${name}"`);
    const values = names.map(
      (name) => ({ '"id"': 'gen_random_uuid()', [`"${column}"`]: `${name} || n` })[name] ?? name,
    );
    const own = `${table} where organization_id = $1`;
    await query(
      suite.url,
      `insert into ${table} (${names}) select ${values} from (select * from ${own} order by ctid desc limit 1) as last,
        generate_series(1, $2 - (select count(*) from ${own})) as n`,
      [organizationId, total],
    );
  }

  test.for(Object.entries(caps))(
    'gets the last of its %s, and none of many more',
    async ([table, [cap, add, area, column = 'name']]) => {
      const { id, admin, need } = await createHouse(suite.node, suite.model.url);
      const ids = await need(area);
      await add(admin, 'first', ids);
      await fill(table, id, cap - 1, column);
      await add(admin, 'final', ids);
      const more = await Promise.all(range(0, 8).map((n) => outcome(add(admin, `more${n}`, ids))));
      expect(new Set(more)).toEqual(new Set(['CAP_REACHED']));
    },
  );
});
