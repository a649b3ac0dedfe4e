// Renews what CI holds later changes to: the image of the API, and a backup with something of every feature.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { appFields, createHouse } from '../test/support/furnishing.js';
import { startModelServer } from '../test/support/models.js';
import { startNode } from '../test/support/node.js';
import { mandate } from '../test/support/operations.js';
import { readAsJson, releaseKeys, releasesPath } from '../test/support/releases.js';
import { addLogin } from '../test/support/sign-in.js';
import { createStores } from '../test/support/stores.js';
import { createTenant } from '../test/support/tenant.js';
import { root, run } from './checkout.js';

const name = readdirSync(join(root, 'src/platform/database/migrations')).sort().at(-1).slice(0, 4);
const [stores, model] = [await createStores({ embedded: true }), await startModelServer()];
const env = {
  ...stores.env,
  ...releaseKeys,
  OPENAI_BASE_URL: model.url,
  MANDATE_DEFAULT_MODEL: 'openai/big',
  MANDATE_OUTBOUND_ALLOW: model.address,
};
const node = await startNode(env);
try {
  const kept = { ...(await furnish()), run: await beginRun() };
  const { error } = await mandate(env, 'backup', join(releasesPath, `${name}.tar.gz`));
  if (error) throw new Error(error);
  writeFileSync(join(releasesPath, `${name}.json`), JSON.stringify(kept));
  run('biome', ['format', '--write', releasesPath]);
  run('buf', ['build', '--exclude-source-info', '--output', join(releasesPath, 'api.binpb.gz')]);
} finally {
  await node.stop('SIGKILL');
  model.stop();
  await stores.remove();
}

/** It reads only what time does not change. */
async function furnish() {
  const { admin, system, need } = await createHouse(node, model.url);
  const ids = await need(
    'limits',
    'entities',
    'ledger',
    'models',
    'knowledge',
    'sources',
    'documents',
    'plugins',
    'workflows',
  );
  const { email } = await addLogin(node, system);
  await admin.modelAccess.setModelAlias({ name: 'fast', model: 'furnished' });
  const { conversationId } = await admin.chat.chat({ appId: ids.appId, message: 'Hi' });
  while (!(await admin.file.getFile({ id: ids.fileId })).file.chunkCount) await sleep(50);
  const byId = {
    'user.getUser': ids.userId,
    'group.getGroup': ids.groupId,
    'role.getRole': ids.roleId,
    'policy.getPolicy': ids.policyId,
    'identityProvider.getIdentityProvider': ids.providerId,
    'rateLimit.getRateLimit': ids.limitId,
    'record.getRecord': ids.recordId,
    'ledger.getAccount': ids.accountId,
    'ledger.getHold': ids.holdId,
    'credential.revealCredential': ids.accountCredentialId,
    'budget.getBudget': ids.budgetId,
    'file.getFileContent': ids.fileId,
    'collection.getCollection': ids.collectionId,
    'document.getDocument': ids.documentId,
    'template.getTemplate': ids.templateId,
    'conversation.getConversation': conversationId,
    'recipe.getRecipe': ids.recipeId,
  };
  const reads = [
    ...Object.entries(byId).map(([method, id]) => [method, { id }]),
    ['delegation.listDelegations', {}],
    ['audit.listEvents', { action: 'CreateConsent' }],
    ['usage.listUsage', {}],
    ['modelAccess.listModelAliases', {}],
    ['rule.listRules', { collectionId: ids.collectionId }],
    ['plugin.tryTool', { pid: 'furnished', tool: 'furnished', arguments: { a: 1 } }],
  ];
  for (const read of reads) read.push(await readAsJson(admin, ...read));
  return { secret: admin.secret, email, ids, reads };
}

/** On the operator's model, which the test stands in for. The backup finds it in its second step. */
async function beginRun() {
  const { system, addPerson } = await createTenant(node);
  await system.modelSetting.allowOperatorKeys({ allowed: true });
  const admin = await addPerson(['admin']);
  const { app } = await admin.app.createApp({ ...appFields, mode: 3 });
  const isInSecond = new Promise((resolve) => {
    model.act = (reply, { messages }) =>
      messages.at(-1).content.startsWith('second') ? resolve() : reply.answer('Before');
  });
  const steps = [
    ['first', 'first'],
    ['second', 'second {steps.first}'],
  ].map(([key, prompt]) => ({ key, prompt, appId: app.id }));
  const started = await admin.run.startRun({ steps });
  await isInSecond;
  return { secret: admin.secret, id: started.run.id };
}
