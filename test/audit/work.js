// Each of these calls every RPC that changes something in one feature.

import { Decision } from 'mandate/gen/mandate/agents/v1/conversation_pb';
import { Complexity } from 'mandate/gen/mandate/workflows/v1/run_pb';
import { onTestFinished } from 'vitest';
import { call, createDesk } from '../support/agents.js';
import { createOffice, doc } from '../support/documents.js';
import { forTest } from '../support/fixtures.js';
import { serveMcp } from '../support/mcp.js';
import { pluginOf, tryTool, upload } from '../support/plugins.js';
import { password } from '../support/sign-in.js';
import { openSource, standIns } from '../support/sources/sources.js';
import { createAgent } from '../support/tenant.js';
import { createWorkshop, finished } from '../support/workflows.js';

export async function syncSources(node) {
  const dropbox = standIns.find(({ kind }) => kind === 'dropbox');
  const { system, service, source, credentialId, start } = await openSource(
    { onTestFinished },
    node,
    dropbox,
    () => {},
  );
  await fetch((await system.connection.connectCredential({ id: credentialId })).authorizationUrl);
  await system.source.updateSource({ id: source.id, name: 'Renamed' });
  service.intercept = () => ({ status: 503 });
  await system.source.cancelSync({ id: (await start()).id });
  await system.source.deleteSource({ id: source.id });
}

export async function writeDocuments(node) {
  const { admin, author, reviewer, space, create, save, publish } = await createOffice(node);
  const { template } = await admin.template.createTemplate({ name: 'x', markdown: password });
  await admin.template.updateTemplate({ id: template.id, name: 'y' });
  await admin.template.deleteTemplate({ id: template.id });
  await admin.document.updateSpace({ id: space.id, name: 'Renamed' });
  await admin.document.deleteSpace({ id: (await admin.document.createSpace({ name: 'x' })).space.id });
  const { id } = await create({ title: password });
  await save({ id }, doc(password));
  await author.document.restoreVersion({ id, version: 1, baseVersion: 2 });
  await admin.document.updateDocument({ id, reviewerUserIds: [reviewer.userId] });
  await author.document.submitDocument({ id });
  await author.document.withdrawDocument({ id });
  await author.document.submitDocument({ id });
  await reviewer.document.requestChanges({ id, comment: password });
  await publish({ id });
  await author.notification.markNotificationsRead({ all: true });
  await admin.document.deleteDocument({ id });
  await admin.document.undeleteDocument({ id });
}

export async function keepPlugins(node) {
  const [admin, { url }] = [await createAgent(node, ['admin']), await forTest(serveMcp({ ping() {} }))];
  await upload(admin, pluginOf('export const ping = () => 1;'));
  await tryTool(admin, 'test', 'ping', { password });
  const { id } = (await admin.plugin.addMcpServer({ pid: 'crm', url, secret: password })).plugin;
  await admin.plugin.refreshMcpServer({ id });
  await admin.plugin.updatePlugin({ id, disabled: true });
  await admin.plugin.deletePlugin({ id });
  await admin.plugin.purgePlugin({ id });
}

export async function runApps(node) {
  const { system, ana, model, addApp, ask } = await createDesk(node, forTest);
  const { id } = await addApp();
  await system.app.updateApp({ id, pluginPids: ['mandate.ledger'] });
  model.script.planner = [call('list_accounts')];
  const { approvalId, conversationId } = await ask({ id }, { message: password });
  await ana.conversation.decideApproval({ id: approvalId, decision: Decision.DENY });
  await ana.conversation.deleteConversation({ id: conversationId });
  const { centralPoint } = await system.centralPoint.createCentralPoint({ name: 'web', appId: id });
  await system.centralPoint.updateCentralPoint({ id: centralPoint.id, name: 'site' });
  await system.centralPoint.deleteCentralPoint({ id: centralPoint.id });
  for (const verb of ['load', 'reload', 'unload', 'suspend', 'resume', 'delete', 'purge'])
    await system.app[`${verb}App`]({ id });
}

export async function runWorkflows(node) {
  const { ana, editor, addRecipe, parked, disapprove } = await createWorkshop(node, forTest);
  const { id } = await addRecipe([{ key: 'a', prompt: `${password} {input.x}`, needsApproval: true }]);
  await editor.recipe.updateRecipe({ id, description: password });
  const { run } = await ana.recipe.runRecipe({ id, inputs: { x: password } });
  await ana.run.cancelRun({ id: run.id });
  await ana.run.resumeRun({ id: run.id });
  await disapprove((await parked(run))[0]);
  await finished(ana, run);
  await ana.run.deleteRun({ id: run.id });
  await editor.recipe.deleteRecipe({ id });
  await finished(
    ana,
    (await ana.run.startRun({ goal: password, options: { complexity: Complexity.ATOM } })).run,
  );
  await ana.memory.deleteMemory({ id: (await ana.memory.listMemories({})).memories[0].id });
}
