// Each cap on how many there can be of something, at its true figure. Copies of one row fill all but the last place.
import { randomUUID } from 'node:crypto';
import { ProviderType } from 'mandate/gen/mandate/identity/v1/provider_pb';
import { expect, test } from 'vitest';
import { burst, outcome, range } from '../../support/calls.js';
import { describeWith, forSuite, ownNode, servers } from '../../support/fixtures.js';
import { appFields, createHouse, refusedUrl, sourceFields, stepsOf } from '../../support/furnishing.js';
import { startModelServer } from '../../support/models.js';
import { adminKey } from '../../support/node.js';
import { pluginOf, upload } from '../../support/plugins.js';
import { fillWithCopies } from '../../support/rows.js';
import { query } from '../../support/stores.js';
import { connect } from '../../support/tenant.js';

const permissions = ['signals:read'];
const price = { inputUsdPerMillion: '1', outputUsdPerMillion: '1' };

/** By table: the cap, how the API adds one, the area that this needs, and the column that tells rows apart. */
const caps = {
  roles: [1000, ({ role }, name) => role.createRole({ name })],
  groups: [50_000, ({ group }, name) => group.createGroup({ name })],
  identity_providers: [
    50,
    ({ identityProvider }, name, { scope }) =>
      identityProvider.createIdentityProvider({
        name,
        type: ProviderType.GATEWAY_LOGIN,
        secret: randomUUID(),
        settings: { allowedAddresses: ['192.0.2.1'] },
        ...scope,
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
  settings: [
    100,
    ({ setting }, name, { scope }) =>
      setting.setWebUiProperty({ ...scope, name: `webui_${name}`, value: 'a' }),
  ],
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
  delegations: [
    1000,
    ({ delegation }, _, { consumerId, groupId }) =>
      delegation.createDelegation({ consumerId, groupId, permissions }),
    'identity',
  ],
  plugins: [1000, (admin, pid) => upload(admin, pluginOf('export const a = () => 1;', { pid })), '', 'pid'],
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
  const model = forSuite((keep) => keep(startModelServer()));
  const node = forSuite((keep) => ownNode({ MANDATE_OUTBOUND_ALLOW: model.address }, keep));
  const openHouse = () => createHouse(node, model.url);
  const fill = (...given) => fillWithCopies(node.databaseUrl, ...given);

  /** What comes of the last that fits, and then of eight more at once. */
  async function overfill(add) {
    const last = await outcome(add('final'));
    return [last, ...Object.keys(await burst(8, (n) => add(`more${n}`)))];
  }
  const capped = ['OK', 'CAP_REACHED'];

  test.for(Object.entries(caps))(
    'gets the last of its %s, and none of many more',
    async ([table, [cap, add, area, column = 'name']]) => {
      const { id, admin, need } = await openHouse();
      const ids = await need(area);
      await add(admin, 'first', ids);
      await fill(table, `organization_id = '${id}'`, cap - 1, { [column]: `"${column}" || n` });
      expect(await overfill((name) => add(admin, name, ids))).toEqual(capped);
    },
  );

  test.for([
    ['identity_providers', { system: true, settings: { allowedAddresses: ['192.0.2.1'] } }],
    ['settings', { global: true }],
  ])('leaves the system as many %s of its own', async ([table, { settings, ...flags }]) => {
    const scope = {
      ...flags,
      ...(settings && { settings: { ...settings, homeOrganizationId: (await openHouse()).id } }),
    };
    const [[cap, add], system] = [caps[table], connect(node, adminKey)];
    await add(system, 'first', { scope });
    await fill(table, 'organization_id is null', cap - 1, { name: 'name || n' });
    expect(await overfill((name) => add(system, name, { scope }))).toEqual(capped);
  });

  test('gives its last group to only one of many who ask at once', async () => {
    const { id, admin } = await openHouse();
    const add = (name) => outcome(admin.group.createGroup({ name }));
    await add('first');
    await fill('groups', `organization_id = '${id}'`, 49_999, { name: 'name || n' });
    const outcomes = await Promise.all(range(0, 16).map((n) => add(`more${n}`)));
    expect(outcomes.filter((each) => each === 'OK')).toHaveLength(1);
  });

  test("gets the last of a member's accounts", async () => {
    const { admin } = await openHouse();
    const add = (name) => admin.ledger.createAccount({ name, currency: 'EUR' });
    await add('first');
    await fill('accounts', `owner_user_id = '${admin.userId}'`, 9999);
    expect(await overfill(add)).toEqual(capped);
  });

  test('gets the last of its model limits', async () => {
    const { id, admin, addGroup, need } = await openHouse();
    await Promise.all([need('modelConfigs'), addGroup([])]);
    const own = `organization_id = '${id}'`;
    await fill('groups', own, 9999, { name: 'name || n' });
    await query(
      node.databaseUrl,
      `insert into model_limits select id, organization_id, null, id, '{furnished}' from groups where ${own}`,
    );
    const add = async () =>
      admin.modelAccess.setModelLimit({ groupId: (await addGroup([])).id, models: ['furnished'] });
    expect(await overfill(add)).toEqual(capped);
  });

  test('gets the last of its sources', async () => {
    const { id, admin, need } = await openHouse();
    const { accountCredentialId: credentialId } = await need('sources');
    await fill('collections', `organization_id = '${id}'`, 199, { name: 'name || n' });
    await fill('sources', `organization_id = '${id}'`, 199, {
      collection_id: "(left(collection_id::text, 19) || '0000-' || lpad(to_hex(n), 12, '0'))::uuid",
    });
    const add = (name) => admin.source.createSource({ ...sourceFields, name, everyone: true, credentialId });
    expect(await overfill(add)).toEqual(capped);
  });

  test("gets the last of a conversation's messages", async () => {
    const { admin, need } = await openHouse();
    const request = { appId: (await need('agents')).appId, message: 'Hi' };
    const { conversationId } = await admin.chat.chat(request);
    await query(node.databaseUrl, 'update conversations set message_count = 1998 where id = $1', [
      conversationId,
    ]);
    expect(await overfill(() => admin.chat.chat({ ...request, conversationId }))).toEqual(capped);
  });
});
