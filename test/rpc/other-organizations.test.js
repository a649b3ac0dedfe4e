import { randomUUID } from 'node:crypto';
import { getOption } from '@bufbuild/protobuf';
import { bounds } from 'mandate/gen/mandate/api/v1/options_pb';
import { ProviderType } from 'mandate/gen/mandate/identity/v1/provider_pb';
import { Complexity } from 'mandate/gen/mandate/workflows/v1/run_pb';
import { describe, expect, test, vi } from 'vitest';
import { call, startScriptedModel } from '../support/agents.js';
import { outcome } from '../support/calls.js';
import { forSuite, ownNode } from '../support/fixtures.js';
import {
  allAreas,
  appFields,
  createHouse,
  fileFields,
  ruleFields,
  sourceFields,
  stepsOf,
} from '../support/furnishing.js';
import { eur } from '../support/ledger.js';
import { collect } from '../support/models.js';
import { invoke, rpcs } from '../support/rpcs.js';
import { finished } from '../support/workflows.js';

describe("another organization's id", () => {
  const message = { payloadJson: '1' };
  const changeOfMembers = (own, groupId, userId) => ({
    id: { id: groupId, userIds: [own.userId] },
    user_ids: { id: own.groupId, userIds: [userId] },
  });
  const providerAtHomeIn = (homeOrganizationId) => ({
    name: 'taken',
    type: ProviderType.GATEWAY_LOGIN,
    secret: randomUUID(),
    settings: { allowedAddresses: ['192.0.2.1'], homeOrganizationId },
  });
  /** For each RPC, a request for each field that takes an id. A list's filter must match nothing, and all else be NOT_FOUND. */
  const permissions = ['signals:read'];
  const [permission] = permissions;
  const value = eur('1');
  const capturesOf = (own, their, toRequest) => ({
    hold_id: toRequest({ holdId: their.holdId, toAccountId: own.payeeId, value }),
    to_account_id: toRequest({ holdId: own.holdId, toAccountId: their.payeeId, value }),
  });
  const readersOf = (userId, groupId, toRequest) => ({
    reader_user_ids: toRequest({ readerUserIds: [userId] }),
    reader_group_ids: toRequest({ readerGroupIds: [groupId] }),
  });
  const uploadsOf = (collectionId, userId, groupId, toRequest) => ({
    collection_id: toRequest({ ...fileFields, collectionId }),
    ...readersOf(userId, groupId, (readers) => toRequest({ ...fileFields, ...readers })),
  });
  const stepsWith = (own, appId, userId, terms) => ({
    app_id: { ...terms, steps: stepsOf(appId) },
    approver_user_ids: {
      ...terms,
      steps: stepsOf(own.appId, { needsApproval: true, approverUserIds: [userId] }),
    },
  });
  const byId = (names, id, more) =>
    Object.fromEntries(names.split(' ').map((name) => [name, { id: { id, ...more } }]));
  const cases = (
    own,
    {
      organizationId,
      consumerId,
      userId,
      keyId,
      limitId,
      groupId,
      providerId,
      consentId,
      entityId,
      ...their
    },
  ) => ({
    ...byId('GetRole UpdateRole DeleteRole', their.roleId, { description: 'Taken' }),
    ...byId('GetPolicy UpdatePolicy DeletePolicy', their.policyId, { name: 'Taken' }),
    ...byId(
      'GetConsent AcceptConsent RejectConsent RevokeConsent ExchangeConsent ListConsentActivity',
      consentId,
    ),
    ...byId('DeleteDelegation', their.delegationId),
    ...byId('GetEntity UpdateEntity DeleteEntity', entityId, { name: 'Taken', deleteRecords: true }),
    ...byId('GetRecord UpdateRecord DeleteRecord', their.recordId, { data: {} }),
    ...byId('UpdatePlan DeletePlan', organizationId),
    ...byId('GetAccount', their.accountId),
    ...byId('UpdateCredentialType DeleteCredentialType', their.credentialTypeId, { disabled: true }),
    ...byId(
      'GetCredential UpdateCredential DeleteCredential RevealCredential TestCredential',
      their.credentialId,
      { disabled: true },
    ),
    ...byId('GetModelConfig DeleteModelConfig', their.modelConfigId),
    ...byId('DeletePrice', their.priceId),
    ...byId('UpdateBudget DeleteBudget', their.budgetId, { name: 'Taken' }),
    GetBudget: { id: { id: their.budgetId }, user_id: { id: own.budgetId, userId } },
    CreateBudget: Object.fromEntries(
      Object.entries({
        consumer_id: { consumerId },
        user_id: { userId },
        group_id: { groupId },
        app_id: { appId: their.appId },
      }).map(([field, subject]) => [field, { limitUsd: '1', ...subject }]),
    ),
    ...byId('GetStoredResponse DeleteStoredResponse', their.responseId),
    SetModelLimit: { api_key_id: { apiKeyId: keyId, models: ['furnished'] }, group_id: { groupId } },
    SetBudgetGroup: {
      api_key_id: { apiKeyId: keyId },
      user_id: { userId },
      group_id: { userId: own.userId, groupId },
    },
    CreateModelConfig: {
      credential_id: { name: 'Taken', provider: 'groq', defaultModel: 'm', credentialId: their.credentialId },
    },
    UpdateModelConfig: {
      id: { id: their.modelConfigId, name: 'Taken' },
      credential_id: { id: own.modelConfigId, credentialId: their.credentialId },
    },
    SetProviderSettings: { credential_id: { credentialId: their.credentialId } },
    ResolveModel: { app_credential_id: { appCredentialId: their.credentialId } },
    SetPrice: {
      model_config_id: {
        model: 'm',
        inputUsdPerMillion: '1',
        outputUsdPerMillion: '1',
        modelConfigId: their.modelConfigId,
      },
    },
    ...Object.fromEntries(
      ['ListUsage', 'GetUsageTotals'].map((name) => [
        name,
        { user_id: { userId: their.adminId }, consumer_id: { consumerId }, consent_id: { consentId } },
      ]),
    ),
    ...byId('GetCollection DeleteCollection', their.collectionId),
    ...byId('GetFile DownloadFile ReprocessFile PreviewFileDeletion DeleteFile', their.fileId),
    ...byId('UpdateRule DeleteRule', their.ruleId, { priority: 1 }),
    ...Object.fromEntries(
      ['CreateRule', 'ListRules', 'RefreshRules', 'CountValues', 'ListFiles', 'GetFileStatistics'].map(
        (name) => [name, { collection_id: { collectionId: their.collectionId, ...ruleFields } }],
      ),
    ),
    CreateCollection: readersOf(userId, groupId, (readers) => ({ name: 'Taken', ...readers })),
    UpdateCollection: {
      id: { id: their.collectionId, name: 'Taken' },
      ...readersOf(userId, groupId, (readers) => ({ id: own.collectionId, ...readers })),
    },
    UploadFile: uploadsOf(their.collectionId, userId, groupId, (request) => request),
    UploadLargeFile: uploadsOf(their.collectionId, userId, groupId, (part) => ({ part })),
    UpdateFile: {
      id: { id: their.fileId, filename: 'Taken' },
      ...readersOf(userId, groupId, (readers) => ({ id: own.fileId, ...readers })),
    },
    ...byId('GetSource DeleteSource SyncSource', their.sourceId),
    ...byId('GetSync CancelSync', their.syncId),
    ...byId('ConnectCredential', their.accountCredentialId),
    CreateSource: {
      credential_id: { ...sourceFields, everyone: true, credentialId: their.accountCredentialId },
      ...readersOf(userId, groupId, (readers) => ({
        ...sourceFields,
        credentialId: own.accountCredentialId,
        ...readers,
      })),
    },
    UpdateSource: {
      id: { id: their.sourceId, name: 'Taken' },
      credential_id: { id: own.sourceId, credentialId: their.accountCredentialId },
      ...readersOf(userId, groupId, (readers) => ({ id: own.sourceId, ...readers })),
    },
    ...byId('GetSpace DeleteSpace', their.spaceId),
    ...byId('GetTemplate UpdateTemplate DeleteTemplate', their.templateId, { name: 'Taken' }),
    ...byId(
      'GetDocument SaveDocument DeleteDocument UndeleteDocument ExportDocument ListVersions GetVersion CompareVersions RestoreVersion SubmitDocument WithdrawDocument ApproveDocument RequestChanges ListReviews',
      their.documentId,
      {
        title: 'Taken',
        comment: 'Taken',
        format: 1,
        version: 1,
        baseVersion: 1,
        fromVersion: 1,
        toVersion: 1,
      },
    ),
    CreateSpace: {
      parent_id: { name: 'Taken', parentId: their.spaceId },
      reviewer_user_ids: { name: 'Taken', reviewerUserIds: [userId] },
    },
    UpdateSpace: {
      id: { id: their.spaceId, name: 'Taken' },
      parent_id: { id: own.spaceId, parentId: their.spaceId },
      reviewer_user_ids: { id: own.spaceId, reviewerUserIds: [userId] },
    },
    CreateDocument: {
      space_id: { spaceId: their.spaceId },
      template_id: { spaceId: own.spaceId, templateId: their.templateId },
    },
    UpdateDocument: {
      id: { id: their.documentId, spaceId: own.spaceId },
      space_id: { id: own.documentId, spaceId: their.spaceId },
      reviewer_user_ids: { id: own.documentId, reviewerUserIds: [userId] },
      author_user_id: { id: own.documentId, authorUserId: userId },
    },
    ListDocuments: { space_id: { spaceId: their.spaceId }, author_user_id: { authorUserId: their.adminId } },
    MarkNotificationsRead: { ids: { ids: [their.notificationId] } },
    ...byId(
      'GetApp SuspendApp ResumeApp DeleteApp PurgeApp GetAppGraph LoadApp UnloadApp ReloadApp',
      their.appId,
    ),
    ...byId('GetCentralPoint DeleteCentralPoint', their.pointId),
    ...byId('GetConversation DeleteConversation', their.conversationId),
    ...byId('DecideApproval', their.approvalId, { decision: 1 }),
    CreateApp: { model_config_id: { ...appFields, modelConfigId: their.modelConfigId } },
    UpdateApp: {
      id: { id: their.appId, name: 'Taken' },
      model_config_id: { id: own.appId, modeConfig: { routerNode: { modelConfigId: their.modelConfigId } } },
    },
    ...Object.fromEntries(
      Object.entries({
        CreateCentralPoint: { name: 'taken', appId: own.appId },
        UpdateCentralPoint: { id: own.pointId },
      }).map(([name, terms]) => [
        name,
        {
          id: { id: their.pointId, name: 'taken' },
          app_id: { ...terms, appId: their.appId },
          service_account_user_id: { ...terms, serviceAccountUserId: userId, consumerId: own.consumerId },
          consumer_id: { ...terms, serviceAccountUserId: own.userId, consumerId },
        },
      ]),
    ),
    ...Object.fromEntries(
      ['Chat', 'StreamChat'].map((name) => [
        name,
        {
          app_id: { message: 'Hi', appId: their.appId },
          conversation_id: { message: 'Hi', conversationId: their.conversationId },
          approval_id: { approvalId: their.approvalId },
        },
      ]),
    ),
    ListConversations: { app_id: { appId: their.appId } },
    ...byId('GetRecipe DeleteRecipe RunRecipe GetRecipeInsights', their.recipeId),
    ...byId('GetRun GetRunStep WatchRun CancelRun ResumeRun DeleteRun', their.runId, {
      stepKey: 'furnished',
    }),
    ...byId('DecideStepApproval', their.stepApprovalId, { decision: 1 }),
    ...byId('DeleteMemory', their.memoryId),
    CreateRecipe: stepsWith(own, their.appId, userId, { name: 'Taken' }),
    UpdateRecipe: {
      id: { id: their.recipeId, name: 'Taken' },
      ...stepsWith(own, their.appId, userId, { id: own.recipeId }),
    },
    StartRun: {
      ...stepsWith(own, their.appId, userId),
      recipe_id: { recipeId: their.recipeId },
      app_ids: { goal: 'Hi', appIds: [their.appId] },
      model_config_id: { goal: 'Hi', modelConfigId: their.modelConfigId },
    },
    ListRuns: { recipe_id: { recipeId: their.recipeId } },
    ListStepApprovals: { run_id: { runId: their.runId } },
    ListMemories: { app_id: { appId: their.appId } },
    ListSyncs: { source_id: { sourceId: their.sourceId } },
    ListSyncErrors: { sync_id: { syncId: their.syncId } },
    GetFileContent: { id: { id: their.fileId } },
    Search: {
      collection_ids: { query: 'furnished', collectionIds: [their.collectionId] },
      file_ids: { query: 'furnished', fileIds: [their.fileId] },
      within_ids: { query: 'furnished', withinIds: [their.fileId, their.collectionId] },
    },
    ...byId('GetPlugin UpdatePlugin DeletePlugin PurgePlugin RefreshMcpServer', their.pluginId, {
      disabled: true,
    }),
    TryTool: { resource_id: { pid: 'mandate.knowledge', tool: 'read', resourceId: `file/${their.fileId}` } },
    ...byId('GetHold', their.holdId),
    ...Object.fromEntries(
      ['Deposit', 'Withdraw', 'CreateHold', 'ListHolds', 'GetStatement', 'ExportStatement'].map((name) => [
        name,
        { account_id: { accountId: their.accountId, value } },
      ]),
    ),
    CreateAccount: { owner_user_id: { name: 'Taken', currency: 'EUR', ownerUserId: userId } },
    ListAccounts: { owner_user_id: { ownerUserId: their.adminId } },
    Transfer: {
      from_account_id: { fromAccountId: their.accountId, toAccountId: own.payeeId, value },
      to_account_id: { fromAccountId: own.accountId, toAccountId: their.payeeId, value },
    },
    Capture: capturesOf(own, their, (capture) => capture),
    Settle: capturesOf(own, their, (capture) => ({ captures: [capture] })),
    Release: { hold_id: { holdId: their.holdId } },
    CreateRecord: { entity_id: { entityId, data: {} } },
    ListRecords: { entity_id: { entityId } },
    CreateConsent: {
      consumer_id: { consumerId, permissions },
      account_ids: {
        consumerId: own.consumerId,
        permissions: ['ledger:read'],
        accountIds: [their.accountId],
      },
    },
    CreatePolicyConsent: { consumer_id: { consumerId, permission, resource: 'channel/furnished' } },
    RequestConsent: {
      user_id: { userId, permissions },
      account_ids: { userId: own.userId, permissions: ['ledger:read'], accountIds: [their.accountId] },
    },
    ListConsents: { user_id: { userId: their.adminId }, consumer_id: { consumerId } },
    CreateDelegation: {
      consumer_id: { consumerId, groupId: own.groupId, permissions },
      group_id: { consumerId: own.consumerId, groupId, permissions },
    },
    SetDelegationOptOut: { consumer_id: { consumerId, optedOut: true } },
    CheckAccess: {
      user_id: { permission, userId },
      consumer_id: { permission, userId: own.userId, consumerId },
      api_key_id: { permission, apiKeyId: keyId },
      consent_id: { permission, consentId },
    },
    Publish: { to_user_id: { channelName: 'c', toUserId: userId, ...message } },
    PublishBatch: { to_user_id: { channelName: 'c', messages: [{ toUserId: userId, ...message }] } },
    ListEvents: {
      user_id: { userId },
      effective_user_id: { effectiveUserId: userId },
      consumer_id: { consumerId },
      consent_id: { consentId },
    },
    GetConsumer: { id: { id: consumerId } },
    UpdateConsumer: { id: { id: consumerId, name: 'Taken' } },
    DeleteConsumer: { id: { id: consumerId } },
    CreateApiKey: { consumer_id: { consumerId }, user_id: { consumerId: own.consumerId, userId } },
    ListApiKeys: { consumer_id: { consumerId }, user_id: { userId } },
    RevokeApiKey: { id: { id: keyId } },
    GetOrganization: { id: { id: organizationId } },
    UpdateOrganization: { id: { id: organizationId, name: 'Taken' } },
    SuspendOrganization: { id: { id: organizationId } },
    DeleteOrganization: { id: { id: organizationId } },
    ResumeOrganization: { id: { id: organizationId } },
    GetUser: { id: { id: userId } },
    UpdateUser: { id: { id: userId, roles: ['admin'] } },
    DeleteUser: { id: { id: userId } },
    ConfirmUserEmail: { id: { id: userId } },
    DeactivateUser: { id: { id: userId } },
    ReactivateUser: { id: { id: userId } },
    SetUserPassword: { id: { id: userId, newPassword: 'Taken-0ver' } },
    CreatePasswordLink: { id: { id: userId } },
    ListUsers: { group_id: { groupId } },
    GetGroup: { id: { id: groupId } },
    ListGroups: { user_id: { userId } },
    UpdateGroup: { id: { id: groupId, name: 'Taken' } },
    DeleteGroup: { id: { id: groupId } },
    AddGroupMembers: changeOfMembers(own, groupId, userId),
    RemoveGroupMembers: changeOfMembers(own, groupId, userId),
    CreateIdentityProvider: { home_organization_id: providerAtHomeIn(organizationId) },
    GetIdentityProvider: { id: { id: providerId } },
    UpdateIdentityProvider: {
      id: { id: providerId, disabled: true },
      home_organization_id: { id: own.providerId, settings: { homeOrganizationId: organizationId } },
    },
    DeleteIdentityProvider: { id: { id: providerId } },
    TestIdentityProvider: {
      id: { id: providerId },
      home_organization_id: { draft: providerAtHomeIn(organizationId) },
    },
    UnlinkIdentity: { id: { id: providerId } },
    CreateVerificationLink: { id: { id: userId } },
    LeaveOrganization: { organization_id: { organizationId } },
    AcceptInvitation: { organization_id: { organizationId } },
    CreateRateLimit: { consumer_id: { consumerId, perDay: 1n } },
    GetRateLimit: { id: { id: limitId } },
    ListRateLimits: { consumer_id: { consumerId } },
    UpdateRateLimit: { id: { id: limitId, perDay: 1n } },
    DeleteRateLimit: { id: { id: limitId } },
    GetActiveLimits: { consumer_id: { consumerId } },
    GetCounters: { consumer_id: { consumerId }, user_id: { consumerId: own.consumerId, userId } },
    ResetCounters: { consumer_id: { consumerId }, user_id: { consumerId: own.consumerId, userId } },
  });

  /** An organization's own provider takes no such id, whoever's it is. */
  const otherRefusals = { home_organization_id: 'INVALID_FIELD' };

  const idFields = (schema) =>
    schema.fields.flatMap((field) => {
      if (field.message) return field.message.typeName.startsWith('google.') ? [] : idFields(field.message);
      const isOurs =
        /(^|_)ids?$/.test(field.name) &&
        !['client_id', 'external_id', 'tool_call_id', 'highlight_chunk_ids', 'resource_id'].includes(
          field.name,
        ) &&
        schema.name !== 'ToolCall' &&
        !schema.file.name.endsWith('/location');
      return getOption(field, bounds).uuid || isOurs ? [field.name] : [];
    });
  // A public RPC has no organization of its own to stay in.
  const uses = rpcs
    .filter(({ rule }) => !rule.public)
    .flatMap((rpc) => [...new Set(idFields(rpc.method.input))].map((field) => ({ ...rpc, field })));

  const suite = forSuite(async (keep) => {
    const model = await keep(startScriptedModel());
    const node = await ownNode({ MANDATE_OUTBOUND_ALLOW: model.address }, keep);
    const [ours, theirs] = [await createHouse(node, model.url), await createHouse(node, model.url)];
    await ours.need(...allAreas.filter((area) => area !== 'plugins' && area !== 'runs'));
    await theirs.need(...allAreas);
    Object.assign(model.script, { planner: 'Hello.', optimizer: '{}' });
    const { run } = await theirs.admin.run.startRun({
      goal: 'Hi',
      options: { complexity: Complexity.SIMPLE },
    });
    await finished(theirs.admin, run);
    const [memory] = (await theirs.admin.memory.listMemories({})).memories;
    const answers = await collect(
      theirs.admin.protocol.respond({ bodyJson: '{"instructions":"Be brief.","input":"Hi"}' }),
    );
    const responseId = JSON.parse(answers.replies[0].output.events[0].dataJson).id;
    Object.assign(theirs.ids, { memoryId: memory.id, responseId });
    model.script.planner = [call('list_accounts')];
    await theirs.admin.app.updateApp({ id: theirs.ids.appId, pluginPids: ['mandate.ledger'] });
    const { conversationId, approvalId } = await theirs.admin.chat.chat({
      appId: theirs.ids.appId,
      message: 'Hi',
    });
    Object.assign(theirs.ids, { conversationId, approvalId });
    expect(approvalId).not.toBe('');
    // So that the filters of the audit log have something to find.
    await theirs.system.user.updateUser({ id: theirs.ids.userId, roles: ['admin'] });
    await theirs.agent.consumer.createConsumer({ name: 'Theirs' });
    for (const { admin, ids } of [ours, theirs]) {
      await vi.waitUntil(async () => (await admin.file.getFile({ id: ids.fileId })).file.chunkCount, 30_000);
      await vi.waitUntil(async () => (await admin.source.getSync({ id: ids.syncId })).sync.endTime, 30_000);
    }
    return { ours, theirs };
  });

  test.for(uses)('in $field of $name reaches nothing', async (use) => {
    const { ours, theirs } = suite;
    const request = cases(ours.ids, theirs.ids)[use.name]?.[use.field];
    expect(request, `Add a case for ${use.field} of ${use.name}`).toBeDefined();
    const before = await theirs.admin.audit.listEvents({});
    const isFilter = (field) => field.name === use.field && !getOption(field, bounds).required;
    if (
      /^(List|GetUsageTotals|GetFileStatistics|Search)/.test(use.name) &&
      use.method.input.fields.some(isFilter)
    ) {
      const items = (reply) => Object.values(reply).find(Array.isArray) ?? Object.keys(reply.countsByStatus);
      expect(items(await invoke(theirs.admin, use, request))).not.toEqual([]);
      expect(items(await invoke(ours.admin, use, request))).toEqual([]);
    } else {
      const isForSystem = use.rule.allOf.includes('system:manage');
      expect(await outcome(invoke(ours.admin, use, request))).toBe(
        isForSystem ? 'PERMISSION_MISSING' : (otherRefusals[use.field] ?? 'NOT_FOUND'),
      );
    }
    expect(await theirs.admin.audit.listEvents({})).toEqual(before);
  });
});
