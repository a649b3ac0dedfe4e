import { Origin, View } from 'mandate/gen/mandate/settings/v1/setting_pb';
import { describe, expect, test } from 'vitest';
import { outcome, publish, range, refusal } from '../support/calls.js';
import { forSuite, ownNode } from '../support/fixtures.js';
import { adminKey } from '../support/node.js';
import { anyone, logIn, newEmail, password, tokenOf } from '../support/sign-in.js';
import { actFor, connect, createTenant } from '../support/tenant.js';

// Global values are the whole installation's.
const node = forSuite((keep) =>
  ownNode(
    { MANDATE_SIGN_UP: 'open', MANDATE_WEBUI_TITLE: 'Configured', MANDATE_WEBUI_LOGO_URL: '/logo.svg' },
    keep,
  ),
);

test("an organization's value goes before the global one, and that before the default", async () => {
  const tenant = await createTenant(node);
  const [admin, agent] = [await tenant.addPerson(['admin']), await tenant.addAgent()];
  const name = 'consents.default_ttl_seconds';
  const state = async () => {
    const { value, origin } = (await admin.setting.listSettings({})).settings.find(
      (setting) => setting.name === name,
    );
    return [value, Origin[origin], (await actFor(admin, agent, ['signals:read'])).granted.ttlSeconds];
  };
  expect(await state()).toEqual(['3600', 'CONFIG', 3600]);
  await tenant.system.setting.setSetting({ name, value: '600', global: true });
  expect(await state()).toEqual(['600', 'GLOBAL', 600]);
  await admin.setting.setSetting({ name, value: ' 60 ' });
  expect(await state()).toEqual(['60', 'ORGANIZATION', 60]);
  await admin.setting.setSetting({ name: 'consents.max_ttl_seconds', value: '30' });
  expect(await state()).toEqual(['60', 'ORGANIZATION', 30]);
  expect((await refusal(actFor(admin, agent, ['signals:read'], { ttlSeconds: 31 }))).message).toContain(
    'consents.max_ttl_seconds',
  );
  expect((await admin.setting.resetSetting({ name })).setting).toMatchObject({
    value: '600',
    origin: Origin.GLOBAL,
  });

  expect(await outcome(admin.setting.resetSetting({ name, global: true }))).toBe('PERMISSION_MISSING');
  for (const [request, field] of [
    [{ name: 'nope' }, 'name'],
    [{ name, value: 'long' }, 'value'],
    [{ name: 'sign_up.plan' }, 'global'],
  ])
    expect((await refusal(admin.setting.setSetting({ value: '1', ...request }))).fields).toEqual([field]);
});

describe('plans', () => {
  test('free and pro are there from the start', async () => {
    const { plans } = await (await (await createTenant(node)).addAgent()).plan.listPlans({});
    expect(plans.slice(0, 2).map(({ id, $typeName, ...terms }) => terms)).toEqual([
      { name: 'free', maxDocuments: 20, maxMembers: 5, maxApps: 3, maxModelConfigs: 2, metadataRules: false },
      { name: 'pro', maxMembers: 50, maxApps: 30, maxModelConfigs: 20, metadataRules: true },
    ]);
  });

  test('free holds an organization to five people, however they come and however many at once', async () => {
    const { organization } = await connect(node, adminKey).organization.createOrganization({
      name: 'Small',
      plan: 'free',
    });
    const system = connect(node, adminKey, organization.id);
    const add = (index) => system.user[index % 2 ? 'createUser' : 'inviteUser']({ email: newEmail() });
    const { user } = await add(1);
    const results = await Promise.all(range(0, 10).map((index) => outcome(add(index))));
    expect(results.sort()).toEqual([...Array(4).fill('OK'), ...Array(6).fill('PLAN_LIMIT_REACHED')]);
    await system.user.createServiceAccount({ name: 'bot' });
    await system.user.deactivateUser({ id: user.id });
    await add(1);
    expect((await refusal(system.user.reactivateUser({ id: user.id }))).message).toContain(
      'plan, free, allows 5 members',
    );
    await system.organization.updateOrganization({ id: organization.id, emailDomains: ['small.example'] });
    expect(await outcome(signUp(newEmail('small.example')))).toBe('PLAN_LIMIT_REACHED');
    await system.organization.updateOrganization({ id: organization.id, plan: 'pro' });
    expect(await outcome(system.user.reactivateUser({ id: user.id }))).toBe('OK');
  });

  test('are edited and assigned by system admins only', async () => {
    const { id, system, addPerson } = await createTenant(node);
    const admin = await addPerson(['admin']);
    const { plan } = await system.plan.createPlan({ name: 'solo', maxMembers: 1 });
    expect((await system.organization.updateOrganization({ id, plan: 'solo' })).organization.plan).toBe(
      'solo',
    );
    const attempts = [
      admin.organization.updateOrganization({ id, plan: 'pro' }),
      admin.organization.updateOrganization({ id, updateMask: { paths: ['plan'] } }),
      admin.plan.updatePlan({ id: plan.id, maxMembers: 9 }),
    ];
    expect(await Promise.all(attempts.map(outcome))).toEqual(attempts.map(() => 'PERMISSION_MISSING'));
    expect([await outcome(addPerson()), await outcome(system.plan.deletePlan({ id: plan.id }))]).toEqual([
      'PLAN_LIMIT_REACHED',
      'PLAN_IN_USE',
    ]);
    await system.plan.updatePlan({ id: plan.id, updateMask: { paths: ['max_members'] } });
    expect(await outcome(addPerson())).toBe('OK');
    expect((await refusal(system.organization.updateOrganization({ id, plan: 'gold' }))).fields).toEqual([
      'plan',
    ]);
  });

  test('a setting gives one to those who sign up', async () => {
    const system = connect(node, adminKey);
    const { plan } = await system.plan.createPlan({ name: 'trial' });
    await system.setting.setSetting({ name: 'sign_up.plan', value: 'trial', global: true });
    expect(await outcome(system.plan.deletePlan({ id: plan.id }))).toBe('PLAN_IN_USE');
    const login = await signUp(newEmail());
    expect((await login.organization.getOrganization({ id: login.organizationId })).organization.plan).toBe(
      'trial',
    );
  });

  async function signUp(email) {
    const { registration } = connect(node, adminKey);
    await anyone(node).registration.register({ email, password });
    const { id } = (await registration.listRegistrations({})).registrations.find(
      (found) => found.email === email,
    );
    const { link } = await registration.createVerificationLink({ id });
    await anyone(node).registration.verifyEmail({ token: tokenOf(link), password });
    return logIn(node, email);
  }
});

test("anyone can read the web UI's properties, in each view", async () => {
  const { id: organizationId, system, addPerson } = await createTenant(node);
  const [admin, { setting }] = [await addPerson(['admin']), anyone(node)];
  await system.setting.setWebUiProperty({ name: 'webui_title', value: 'Stored', global: true });
  await admin.setting.setWebUiProperty({ name: 'webui_title', value: '<b>Ours</b>' });
  const list = async (request) =>
    (await setting.listWebUiProperties(request)).properties.map(
      ({ value, origin }) => `${value} ${Origin[origin]}`,
    );
  expect(await list({})).toEqual(['/logo.svg CONFIG', 'Stored GLOBAL']);
  expect(await list({ view: View.ACTIVE, organizationId })).toEqual([
    '/logo.svg CONFIG',
    '<b>Ours</b> ORGANIZATION',
  ]);
  expect(await list({ view: View.DATABASE })).toEqual(['Stored GLOBAL']);
  expect(await list({ view: View.CONFIG, organizationId })).toEqual([
    '/logo.svg CONFIG',
    'Configured CONFIG',
  ]);
  expect(await outcome(setting.getWebUiProperty({ name: 'webui_logo_url' }))).toBe('NOT_FOUND');
  expect((await setting.getWebUiProperty({ name: 'webui_logo_url', active: true })).property.value).toBe(
    '/logo.svg',
  );
  expect(
    await outcome(setting.getWebUiProperty({ name: 'consents.default_ttl_seconds', active: true })),
  ).toBe('NOT_FOUND');
  expect(await outcome(admin.setting.deleteWebUiProperty({ name: 'webui_title', global: true }))).toBe(
    'PERMISSION_MISSING',
  );
  await admin.setting.deleteWebUiProperty({ name: 'webui_title' });
  expect(await list({ view: View.DATABASE, organizationId })).toEqual(['Stored GLOBAL']);
});

test("an admin gets their organization's calls by method, and a system admin all", async () => {
  const [ours, theirs] = [await createTenant(node), await createTenant(node)];
  const admin = await ours.addAgent(['admin']);
  const ofPublish = async (client) =>
    (await client.statistics.getCallStatistics({})).methods.find(({ method }) => method.endsWith('/Publish'));
  await Promise.all(range(0, 150).map((index) => publish(admin, 'c', index)));
  expect(await ofPublish(admin)).toMatchObject({ callCount: 150n, errorCount: 0n });
  await outcome(publish(admin, 'sys.c', 1));
  await publish(theirs.system, 'c', 1);
  const figures = await ofPublish(admin);
  expect(figures).toMatchObject({ callCount: 151n, errorCount: 1n });
  const times = [0, figures.recentMedianMs, figures.recentP95Ms, figures.maxMs];
  expect(times.toSorted((a, b) => a - b)).toEqual(times);
  expect(figures.meanMs).toBeGreaterThan(0);
  expect((await ofPublish(connect(node, adminKey, '__all__'))).callCount).toBe(152n);
});
