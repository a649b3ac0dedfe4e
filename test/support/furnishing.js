import { randomUUID } from 'node:crypto';
import { ProviderType } from 'mandate/gen/mandate/identity/v1/provider_pb';
import { vi } from 'vitest';
import { outcome, publish } from './calls.js';
import { eur } from './ledger.js';
import { ask } from './models.js';
import { pluginOf, upload } from './plugins.js';
import { actFor, createTenant } from './tenant.js';

/** An address that this node refuses, so that no random call leaves it. */
export const refusedUrl = 'http://127.0.0.1:9';
export const sourceFields = { name: 'furnished', location: { case: 'box', value: {} } };
export const appFields = { name: 'furnished', framework: 1, mode: 1, pluginPids: ['mandate.knowledge'] };
export const stepsOf = (appId, more) => [{ key: 'furnished', appId, prompt: 'Hi', ...more }];
export const ruleFields = { fieldName: 'furnished', pattern: '(furnished)', scope: 1, level: 1 };
export const fileFields = { filename: 'furnished', content: Buffer.from('It is furnished.') };
const name = 'furnished';

/** By the API's areas. Each makes one of all that it has, and gives their ids. `need` furnishes others first. */
const areas = {
  async identity({ admin, agent }) {
    const { group } = await admin.group.createGroup({ name });
    await admin.group.addGroupMembers({ id: group.id, userIds: [agent.userId] });
    const { identityProvider } = await admin.identityProvider.createIdentityProvider({
      name,
      type: ProviderType.GATEWAY_LOGIN,
      secret: randomUUID(),
      settings: { allowedAddresses: ['192.0.2.1'] },
    });
    const { role } = await admin.role.createRole({ name, permissions: ['signals:read'] });
    return { groupId: group.id, providerId: identityProvider.id, roleId: role.id };
  },
  async limits({ admin, agent: { consumerId } }) {
    return {
      limitId: (await admin.rateLimit.createRateLimit({ consumerId, perMonth: 1_000_000n })).rateLimit.id,
    };
  },
  async signals({ agent }) {
    await publish(agent, name, 1);
  },
  async access({ admin, agent, allow, need }) {
    const [{ groupId }, permissions] = [await need('identity', 'signals'), ['signals:read']];
    const policy = await allow(permissions, 'resource.id == "furnished" && has(request.body.id)');
    const forAdmin = await actFor(admin, agent, [...permissions, 'models:call']);
    await forAdmin.signalChannels.listChannels({});
    const { delegation } = await admin.delegation.createDelegation({
      consumerId: agent.consumerId,
      groupId,
      permissions,
    });
    return { policyId: policy.id, consentId: forAdmin.granted.id, delegationId: delegation.id };
  },
  audit: ({ need }) => need('access'),
  async entities({ admin }) {
    const { entity } = await admin.entity.createEntity({ name, schema: {} });
    const { record } = await admin.record.createRecord({ entityId: entity.id, data: { furnished: [1] } });
    return { entityId: entity.id, recordId: record.id };
  },
  async ledger({ admin }) {
    const open = async () => (await admin.ledger.createAccount({ name, currency: 'EUR' })).account.id;
    const [accountId, payeeId] = [await open(), await open()];
    await admin.ledger.deposit({ accountId, value: eur('100') });
    const { hold } = await admin.ledger.createHold({ accountId, value: eur('50') });
    return { accountId, payeeId, holdId: hold.id };
  },
  async vault({ admin }) {
    const { credentialType } = await admin.credentialType.createCredentialType({
      name,
      fields: [{ name: 'type', kind: 1 }],
    });
    const { credential } = await admin.credential.createCredential({ name, type: name, data: {} });
    return { credentialTypeId: credentialType.id, credentialId: credential.id };
  },
  async modelConfigs({ admin, modelUrl }) {
    const { modelConfig } = await admin.modelConfig.createModelConfig({
      name,
      provider: 'openai_compatible',
      baseUrl: modelUrl,
      defaultModel: name,
    });
    const { price } = await admin.price.setPrice({
      model: name,
      inputUsdPerMillion: '1',
      outputUsdPerMillion: '1',
    });
    return { modelConfigId: modelConfig.id, priceId: price.id };
  },
  async models({ admin, agent, need }) {
    const { consentId } = await need('modelConfigs', 'access', 'vault');
    const { budget } = await admin.budget.createBudget({ limitUsd: '1' });
    await outcome(agent.under(consentId).model.generate(ask('Hi')));
    return { budgetId: budget.id };
  },
  async knowledge({ admin }) {
    const collectionId = (await admin.collection.createCollection({ name })).collection.id;
    const { rule } = await admin.rule.createRule({ collectionId, ...ruleFields });
    const { file } = await admin.file.uploadFile({ collectionId, ...fileFields });
    return { collectionId, ruleId: rule.id, fileId: file.id };
  },
  async sources({ admin }) {
    const { credential } = await admin.credential.createCredential({
      name: 'account',
      type: 'box_account',
      data: { client_id: name, base_url: refusedUrl, token_url: refusedUrl },
    });
    const { source } = await admin.source.createSource({
      ...sourceFields,
      everyone: true,
      credentialId: credential.id,
    });
    const { sync } = await admin.source.syncSource({ id: source.id });
    return { accountCredentialId: credential.id, sourceId: source.id, syncId: sync.id };
  },
  async documents({ admin, addAgent }) {
    const reviewer = await addAgent(['reviewer']);
    const { space } = await admin.document.createSpace({ name, reviewerUserIds: [reviewer.userId] });
    const { template } = await admin.template.createTemplate({ name });
    const { document } = await admin.document.createDocument({ spaceId: space.id, title: name });
    await admin.document.submitDocument({ id: document.id });
    await reviewer.document.requestChanges({ id: document.id, comment: 'More.' });
    const { notifications } = await admin.notification.listNotifications({});
    return {
      spaceId: space.id,
      templateId: template.id,
      documentId: document.id,
      notificationId: notifications[0].id,
    };
  },
  async plugins({ admin, need }) {
    await need('vault');
    return {
      pluginId: (await upload(admin, pluginOf('export const furnished = (args) => args;', { pid: name }))).id,
    };
  },
  async agents({ admin, need }) {
    const { modelConfigId } = await need('modelConfigs');
    const { app } = await admin.app.createApp({ ...appFields, modelConfigId });
    const { centralPoint } = await admin.centralPoint.createCentralPoint({ name, appId: app.id });
    return { appId: app.id, pointId: centralPoint.id };
  },
  async workflows({ admin, need }) {
    const steps = stepsOf((await need('agents')).appId, { needsApproval: true });
    return { recipeId: (await admin.recipe.createRecipe({ name, steps })).recipe.id };
  },
  /** It waits for an approval. */
  async runs({ admin, need }) {
    const runId = (await admin.recipe.runRecipe({ id: (await need('workflows')).recipeId })).run.id;
    const waiting = async () => (await admin.run.listStepApprovals({ runId })).approvals[0];
    return { runId, stepApprovalId: (await vi.waitUntil(waiting, 30_000)).id };
  },
};

export const allAreas = Object.keys(areas);

/** An organization with an admin and an agent. `need` adds one of everything that some areas have, and gives all ids so far. */
export async function createHouse(node, modelUrl = refusedUrl) {
  const tenant = await createTenant(node);
  const [admin, agent] = [await tenant.addPerson(['admin']), await tenant.addAgent()];
  const { consumerId, userId, keyId } = agent;
  const ids = { organizationId: tenant.id, consumerId, userId, keyId, adminId: admin.userId };
  const missing = new Set(allAreas);
  async function need(...wanted) {
    for (const area of wanted) if (missing.delete(area)) Object.assign(ids, await areas[area](house));
    return ids;
  }
  const house = { ...tenant, admin, agent, ids, modelUrl, need };
  return house;
}
