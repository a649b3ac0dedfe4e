import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { equals, getOption } from '@bufbuild/protobuf';
import { reasonOf, services } from 'mandate';
import { access } from 'mandate/gen/mandate/api/v1/options_pb';
import { ProviderType, SignInMethod } from 'mandate/gen/mandate/identity/v1/provider_pb';
import { expect, test } from 'vitest';
import { outcome, publish } from '../support/calls.js';
import { forTest, ownNode, sharedNode } from '../support/fixtures.js';
import { createBank, eur } from '../support/ledger.js';
import { collect, createCustomer, startModelServer } from '../support/models.js';
import { adminKey } from '../support/node.js';
import { clientSecret, newPerson, startProvider } from '../support/provider.js';
import {
  anyone,
  logIn,
  newEmail,
  otherPassword,
  password,
  signInThrough,
  tokenOf,
} from '../support/sign-in.js';
import { connect, createTenant } from '../support/tenant.js';
import { keepPlugins, runApps, runWorkflows, syncSources, writeDocuments } from './work.js';

/** These only begin or carry on what another RPC records, or have no organization yet to be recorded in. */
const unrecorded = [
  'LinkIdentity',
  'RedeemSignInCode',
  'Refresh',
  'Register',
  'RequestPasswordReset',
  'StartSingleSignOn',
  'Visit',
];

async function changeRecords(node) {
  const { id, system, ...tenant } = await createTenant(node);
  const { userId, consumerId, keyId } = await tenant.addAgent();
  const guest = await (await createTenant(node)).addPerson();
  await system.user.createUser({ email: guest.email });
  await guest.user.acceptInvitation({ organizationId: id });
  await system.user.confirmUserEmail({ id: guest.userId });
  await system.user.updateUser({ id: userId, name: 'Renamed' });
  await system.organization.updateOrganization({ id, name: 'Renamed' });
  await system.organization.suspendOrganization({ id });
  await system.organization.resumeOrganization({ id });
  const { rateLimit } = await system.rateLimit.createRateLimit({ consumerId, perDay: 1n });
  await system.rateLimit.updateRateLimit({ id: rateLimit.id, perDay: 2n });
  await system.rateLimit.resetCounters({ consumerId });
  await system.rateLimit.deleteRateLimit({ id: rateLimit.id });
  await publish(system, 'c', 1);
  await system.signal.deleteChannel({ channelName: 'c' });
  await system.consumer.updateConsumer({ id: consumerId, name: 'Renamed' });
  await system.consumer.revokeApiKey({ id: keyId });
  await system.consumer.deleteConsumer({ id: consumerId });
  const { group } = await system.group.createGroup({ name: 'Sales' });
  await system.group.updateGroup({ id: group.id, name: 'Renamed' });
  await system.group.addGroupMembers({ id: group.id, userIds: [userId] });
  await system.group.removeGroupMembers({ id: group.id, userIds: [userId] });
  await system.group.deleteGroup({ id: group.id });
  await system.user.deactivateUser({ id: userId });
  await system.user.reactivateUser({ id: userId });
  await system.user.deleteUser({ id: userId });
  const doomed = await createTenant(node);
  await system.organization.suspendOrganization({ id: doomed.id });
  await system.organization.deleteOrganization({ id: doomed.id });
  await collect(system.backup.createBackup({}));
}

async function changeAccess(node) {
  const tenant = await createTenant(node);
  const [ana, agent] = [await tenant.addPerson(['admin']), await tenant.addAgent()];
  const { role } = await ana.role.createRole({ name: 'x' });
  await ana.role.updateRole({ id: role.id, description: 'x' });
  await ana.role.deleteRole({ id: role.id });
  const [{ consumerId }, { email }, permission] = [agent, ana, 'signals:read'];
  const terms = { consumerId, permissions: [permission] };
  const policy = await tenant.allow([permission], 'true');
  await ana.consent.createPolicyConsent({ consumerId, permission, resource: 'channel/c' });
  await ana.policy.updatePolicy({ id: policy.id, name: 'x' });
  await ana.policy.deletePolicy({ id: policy.id });
  await ana.policy.setAttributes({ resource: 'channel/c' });
  const { consent } = await ana.consent.createConsent(terms);
  await agent.consent.exchangeConsent({ id: consent.id });
  await ana.consent.revokeConsent({ id: consent.id });
  for (const answer of [ana.consent.acceptConsent, ana.consent.rejectConsent])
    await answer({
      id: (await agent.consent.requestConsent({ email, permissions: [permission] })).consent.id,
    });
  await ana.consent.createCallerToken({ url: 'https://example.com' });
  const { delegation } = await ana.delegation.createDelegation({
    ...terms,
    groupId: (await tenant.addGroup([ana])).id,
  });
  await agent.delegation.obtainConsent({ email });
  await ana.delegation.setDelegationOptOut({ consumerId, optedOut: true });
  await ana.delegation.deleteDelegation({ id: delegation.id });
}

async function changeEntitiesAndSettings(node) {
  const { entity: entities, record: records, setting, plan: plans } = connect(node, adminKey);
  const { entity } = await entities.createEntity({ name: 'x', schema: {} });
  await entities.updateEntity({ id: entity.id, name: 'y' });
  const { record } = await records.createRecord({ entityId: entity.id, data: { password } });
  await records.updateRecord({ id: record.id, data: { password } });
  await records.deleteRecord({ id: record.id });
  await entities.deleteEntity({ id: entity.id });
  await setting.setSetting({ name: 'consents.max_ttl_seconds', value: '9' });
  await setting.resetSetting({ name: 'consents.max_ttl_seconds' });
  await setting.setWebUiProperty({ name: 'webui_x' });
  await setting.deleteWebUiProperty({ name: 'webui_x' });
  const { plan } = await plans.createPlan({ name: 'x' });
  await plans.updatePlan({ id: plan.id, maxApps: 1 });
  await plans.deletePlan({ id: plan.id });
}

async function moveMoney(node) {
  const { ledger, open } = await createBank(node);
  await ledger.createAsset({ code: 'POINTS' });
  const [accountId, toAccountId, value] = [await open(undefined, '9'), await open(), eur('1')];
  await ledger.withdraw({ accountId, value });
  await ledger.transfer({ fromAccountId: accountId, toAccountId, value });
  const holdId = (await ledger.createHold({ accountId, value: eur('3') })).hold.id;
  await ledger.capture({ holdId, toAccountId, value });
  await ledger.settle({ captures: [{ holdId, toAccountId, value }] });
  await ledger.release({ holdId });
}

async function keepSecrets(node) {
  const { credentialType: types, credential: vault, keyring } = connect(node, adminKey);
  const type = (await types.createCredentialType({ name: 'own', fields: [{ name: 'token', kind: 2 }] }))
    .credentialType;
  await types.updateCredentialType({ id: type.id, icon: 'key' });
  const { id } = (await vault.createCredential({ name: 'own', type: 'own', data: { token: password } }))
    .credential;
  await vault.updateCredential({ id, data: { token: otherPassword } });
  await vault.revealCredential({ id });
  await vault.deleteCredential({ id });
  await types.deleteCredentialType({ id: type.id });
  await keyring.rotateSecrets({});
}

async function setUpModels(node) {
  const {
    modelConfig: configs,
    modelSetting: settings,
    price: prices,
    budget: budgets,
    auth,
  } = connect(node, adminKey);
  const { id } = (
    await configs.createModelConfig({ name: 'main', provider: 'groq', apiKey: password, defaultModel: 'm' })
  ).modelConfig;
  await configs.updateModelConfig({ id, apiKey: otherPassword });
  const { modelAccess } = connect(node, adminKey);
  await modelAccess.setModelAlias({ name: 'fast', model: 'main' });
  await modelAccess.deleteModelAlias({ name: 'fast' });
  await configs.deleteModelConfig({ id });
  await settings.setModelSettings({ purpose: 'chat', settings: { temperature: 1 } });
  await settings.setProviderSettings({ provider: 'groq', fallbackModel: 'none' });
  await settings.allowOperatorKeys({});
  await prices.deletePrice({
    id: (await prices.setPrice({ model: 'm', inputUsdPerMillion: '1', outputUsdPerMillion: '1' })).price.id,
  });
  const { budget } = await budgets.createBudget({ limitUsd: '1' });
  await budgets.updateBudget({ id: budget.id, limitUsd: '2' });
  await budgets.deleteBudget({ id: budget.id });
  await budgets.setBudgetGroup({ userId: (await auth.whoAmI({})).userId });
}

async function limitModels(node) {
  const { admin, agent } = await createCustomer(node, await forTest(startModelServer()));
  await admin.modelAccess.setModelLimit({ apiKeyId: agent.keyId, models: ['main'] });
  for await (const { output } of agent.protocol.respond({ bodyJson: '{"input": "Hi"}' }))
    await agent.protocol.deleteStoredResponse({ id: JSON.parse(output.events[0].dataJson).id });
}

async function keepFiles(node) {
  const { collection: collections, file: files, rule: rules } = connect(node, adminKey);
  const collectionId = (await collections.createCollection({ name: 'x' })).collection.id;
  await collections.updateCollection({ id: collectionId, name: 'y' });
  const { rule } = await rules.createRule({ collectionId, fieldName: 'x', pattern: 'x' });
  await rules.updateRule({ id: rule.id, pattern: 'y' });
  await rules.refreshRules({ collectionId });
  await rules.deleteRule({ id: rule.id });
  const { id } = (
    await files.uploadFile({ filename: password, content: Buffer.from(password), collectionId })
  ).file;
  await files.updateFile({ id, description: password });
  await files.reprocessFile({ id });
  await files.deleteFile({ id });
  await collections.deleteCollection({ id: collectionId });
  await files.uploadLargeFile(Readable.from([{ part: { filename: 'x' } }]));
}

async function signInWithPasswords(node) {
  const [system, guest, email] = [connect(node, adminKey), anyone(node), newEmail()];
  await guest.registration.register({ email: newEmail(), password });
  const [{ id }] = (await system.registration.listRegistrations({})).registrations;
  const verification = await system.registration.createVerificationLink({ id });
  await guest.registration.verifyEmail({ token: tokenOf(verification.link), password });
  const { user, invitationLink } = await system.user.inviteUser({ email });
  await guest.registration.redeemInvitation({ token: tokenOf(invitationLink), newPassword: otherPassword });
  await system.user.setUserPassword({ id: user.id, newPassword: password });
  const { consumer } = await system.consumer.createConsumer({ name: 'App' });
  await guest.auth.directLogin({ username: email, password, consumerKey: consumer.id });
  const login = await logIn(node, email);
  await login.profile.updateProfile({ username: 'ana' });
  const other = await createTenant(node);
  await other.system.user.inviteUser({ email });
  await login.user.acceptInvitation({ organizationId: other.id });
  await login.user.leaveOrganization({ organizationId: other.id });
  await login.auth.exchangeToken({ audience: 'hrm' });
  await login.auth.logout({});

  const { link } = await system.user.createPasswordLink({ username: 'admin' });
  await guest.auth.resetPassword({ token: tokenOf(link), newPassword: otherPassword });
  await system.auth.changePassword({ currentPassword: otherPassword, newPassword: password });
  const change = await system.profile.changeEmail({ email: newEmail(), currentPassword: password });
  await guest.registration.verifyEmail({ token: tokenOf(change.link), password });
  await system.profile.requestEmailVerification({});
  await system.auth.rotateSigningKey({});
}

async function signInWithProviders(node) {
  const [providers, idp] = [connect(node, adminKey).identityProvider, await forTest(startProvider())];
  const add = async (name, type, settings, secret) => {
    const request = { name, type, secret, system: true, settings: { issuer: idp.issuer, ...settings } };
    return (await providers.createIdentityProvider(request)).identityProvider.id;
  };
  await add('issuer', ProviderType.JWT_ISSUER, { audience: 'mandate' });
  const id = await add('company', ProviderType.OIDC, { clientId: 'mandate' }, clientSecret);
  await providers.setSignInMethod({ method: SignInMethod.OUTSIDE_JWT, enabled: true });
  idp.claims = newPerson();
  await anyone(node).auth.exchangeOutsideToken({ token: await idp.sign(idp.claims) });
  await (await signInThrough(node, id)).call('ProfileService/SetPassword', { newPassword: password });
  const { profile } = await logIn(node, idp.claims.email);
  await profile.unlinkIdentity({ id: (await profile.getProfile({})).profile.identities[0].id });
  await providers.updateIdentityProvider({ id, disabled: true });
  await providers.deleteIdentityProvider({ id });
}

/** Sends each call that needs a credential twice, with one idempotency key, and notes what came of the second. */
const sendingTwice = (repeats) => (next) => async (request) => {
  if (getOption(request.method, access).public || request.stream) return next(request);
  request.header.set('idempotency-key', randomUUID());
  const first = await next(request);
  const isSame = ({ header, message }) =>
    header.has('idempotency-replay') && equals(request.method.output, message, first.message);
  repeats.set(request.method.name, await next(request).then(isSame, reasonOf));
  return first;
};

test('every RPC that changes something does so once for a key and leaves an event, and none holds a secret', async () => {
  const node = await ownNode({ MANDATE_SIGN_UP: 'open', MANDATE_OUTBOUND_ALLOW: '127.0.0.1' });
  const repeats = new Map();
  node.interceptors = [sendingTwice(repeats)];
  for (const part of [
    signInWithPasswords,
    signInWithProviders,
    changeAccess,
    changeEntitiesAndSettings,
    moveMoney,
    keepSecrets,
    setUpModels,
    limitModels,

    keepFiles,
    syncSources,
    writeDocuments,
    keepPlugins,
    runApps,
    runWorkflows,
    changeRecords,
  ])
    await part(node);
  const changing = Object.values(services)
    .flatMap(({ methods }) => methods.map(({ name }) => name))
    .filter(
      (name) =>
        !/^(Get|List|Test|Check|Export|Verify(?=Ledger)|WhoAmI|Fetch|Subscribe|Tail|Watch|Publish|Resolve|Generate|Stream|Embed|Search|Count|Download|Preview|Compare|SendMessage|Respond|Converse)/.test(
          name,
        ) && !unrecorded.includes(name),
    );
  const ofServer = ['Initialize', 'SetAdminKey', 'ProvisionUser', 'LinkByEmail', 'UseCredential'];
  const { events } = await connect(node, adminKey, '__all__').audit.listEvents({ pageSize: 1000 });
  const actions = events.filter(({ details }) => !details.visit).map(({ action }) => action);
  expect([actions[0], actions.at(-1)]).toEqual(['CreateBackup', 'Initialize']);
  expect([...new Set(actions)].sort()).toEqual([...changing, ...ofServer].sort());
  expect(events.filter(({ action, userId }) => !userId && !ofServer.includes(action))).toEqual([]);
  const withSecrets =
    'ChangeEmail CreateApiKey CreateCallerToken CreatePasswordLink CreateUser CreateVerificationLink ExchangeConsent ExchangeToken InviteUser RequestEmailVerification RevealCredential';
  const unusual = [...repeats].filter(([name, result]) => changing.includes(name) && result !== true);
  expect(Object.fromEntries(unusual)).toEqual({
    ...Object.fromEntries(withSecrets.split(' ').map((name) => [name, 'ALREADY_EXISTS'])),
    Logout: 'CREDENTIAL_REVOKED',
    // It stores nothing, and hands the key to the tool.
    TryTool: false,
  });
  const details = JSON.stringify(events.map((event) => event.details));
  for (const secret of [password, otherPassword, clientSecret, 'mdo_', 'mdg_', 'argon2'])
    expect(details).not.toContain(secret);
});

test('an event says who did what, and a refused change leaves none', async () => {
  const admin = await (await createTenant(sharedNode)).addAgent(['admin']);
  const { user } = await admin.user.createServiceAccount(
    { name: 'bot', roles: ['member'] },
    { headers: { 'x-request-id': 'r-1' } },
  );
  expect(await outcome(admin.user.createServiceAccount({ name: 'bot' }))).toBe('ALREADY_EXISTS');
  expect((await admin.audit.listEvents({ userId: admin.userId })).events).toMatchObject([
    {
      action: 'CreateServiceAccount',
      resource: `user/${user.id}`,
      effectiveUserId: admin.userId,
      consumerId: admin.consumerId,
      consentId: '',
      requestId: 'r-1',
      address: '127.0.0.1',
      details: { name: 'bot', roles: ['member'] },
    },
  ]);
});

test('filters combine, and pages go from new to old', async () => {
  const tenant = await createTenant(sharedNode);
  const admin = await tenant.addAgent(['admin']);
  await admin.consumer.updateConsumer({ id: admin.consumerId, name: 'Renamed' });
  const list = (filter) => admin.audit.listEvents(filter);
  const actions = async (filter) => (await list(filter)).events.map(({ action }) => action);
  expect(await actions({ resource: 'consumer' })).toEqual(['UpdateConsumer', 'CreateConsumer']);
  expect(await actions({ resource: `consumer/${admin.consumerId}`, action: 'CreateConsumer' })).toEqual([
    'CreateConsumer',
  ]);
  expect(await actions({ resource: `consumer/${randomUUID()}` })).toEqual([]);
  expect(await actions({ resource: 'consumer', consumerId: admin.consumerId })).toEqual(['UpdateConsumer']);

  const { events } = await list({});
  const time = events[1].createTime;
  expect([...(await actions({ startTime: time })), ...(await actions({ endTime: time }))]).toEqual(
    await actions({}),
  );
  expect(await actions({ startTime: time })).toContain('CreateApiKey');
  expect(await actions({ endTime: time })).toContain('CreateOrganization');
  const first = await list({ pageSize: 2 });
  expect([...first.events, ...(await list({ pageToken: first.nextPageToken })).events]).toEqual(events);
});
