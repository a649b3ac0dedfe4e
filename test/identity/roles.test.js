import { randomUUID } from 'node:crypto';
import { decodeJwt } from 'jose';
import { Effect } from 'mandate/gen/mandate/access/v1/policy_pb';
import { ProviderType } from 'mandate/gen/mandate/identity/v1/provider_pb';
import { describe, expect, test } from 'vitest';
import { openTail, outcome, publish, refusal } from '../support/calls.js';
import { openNode, sharedNode } from '../support/fixtures.js';
import { adminKey } from '../support/node.js';
import { addLogin, newEmail, password } from '../support/sign-in.js';
import { connect, createTenant } from '../support/tenant.js';

const gateway = (settings) => ({
  name: 'gateway',
  type: ProviderType.GATEWAY_LOGIN,
  secret: randomUUID(),
  settings: { allowedAddresses: ['192.0.2.1'], ...settings },
});

describe('a custom role', () => {
  test('is built from the catalogue, which is all that an admin has', async () => {
    const admin = await (await createTenant(sharedNode)).addPerson(['admin']);
    const catalogue = (await admin.role.listPermissions({})).permissions.map(({ name }) => name);
    expect((await admin.auth.whoAmI({})).permissions).toEqual(catalogue);
    const { role } = await admin.role.createRole({
      name: 'auditor',
      permissions: ['audit:read', 'audit:read'],
    });
    const { roles, builtInRoles } = await admin.role.listRoles({});
    expect([roles, role.permissions]).toEqual([[role], ['audit:read']]);
    expect(builtInRoles.map(({ name }) => name)).toEqual(['admin', 'editor', 'reviewer', 'member']);
    for (const name of ['auditor', 'Admin'])
      expect(await outcome(admin.role.createRole({ name }))).toBe('ALREADY_EXISTS');
    for (const permission of ['audit:write', 'system:manage', 'constructor'])
      expect((await refusal(admin.role.createRole({ name: 'x', permissions: [permission] }))).fields).toEqual(
        ['permissions[0]'],
      );
  });

  test("reaches a group's members, and a change to it or the group ends their streams", async () => {
    const { system, ...tenant } = await createTenant(sharedNode);
    const { role } = await system.role.createRole({
      name: 'eu',
      permissions: ['signals:read'],
      channelPrefixes: ['eu.'],
    });
    const ana = await tenant.addPerson([]);
    const group = await tenant.addGroup([ana], { roles: ['eu'] });
    expect(await outcome(openTail(ana, { channelName: 'us.1' }))).toBe('PERMISSION_MISSING');
    const first = await openTail(ana, { channelName: 'eu.1' });
    await system.role.updateRole({ id: role.id, channelPrefixes: ['us.'] });
    expect(await outcome(first.failure())).toBe('PERMISSION_MISSING');
    const second = await openTail(ana, { channelName: 'us.1' });
    await system.group.removeGroupMembers({ id: group.id, userIds: [ana.userId] });
    expect(await outcome(second.failure())).toBe('PERMISSION_MISSING');
  });

  test("is its organization's alone, and cannot be deleted while anything names it", async () => {
    const { system, ...tenant } = await createTenant(sharedNode);
    const { role } = await system.role.createRole({ name: 'x' });
    expect(await outcome((await createTenant(sharedNode)).addAgent(['x']))).toBe('INVALID_FIELD');
    const [{ userId }, group] = [await tenant.addAgent(['x']), await tenant.addGroup([], { roles: ['x'] })];
    const { identityProvider } = await system.identityProvider.createIdentityProvider(
      gateway({ defaultRoles: ['x'] }),
    );
    for (const [user, release] of [
      [`user/${userId}`, () => system.user.deleteUser({ id: userId })],
      [`group/${group.id}`, () => system.group.deleteGroup({ id: group.id })],
      [
        `provider/${identityProvider.id}`,
        () => system.identityProvider.deleteIdentityProvider({ id: identityProvider.id }),
      ],
    ]) {
      expect(await refusal(system.role.deleteRole({ id: role.id }))).toMatchObject({
        reason: 'ROLE_IN_USE',
        message: expect.stringContaining(user),
      });
      await release();
    }
    expect(await outcome(system.role.deleteRole({ id: role.id }))).toBe('OK');
  });
});

describe('a narrowed key', () => {
  test('has less than its user, and makes none that has more', async () => {
    const tenant = await createTenant(sharedNode);
    const ana = await tenant.addPerson(['member'], {
      permissions: ['keys:own', 'signals:publish'],
      channelPrefixes: ['a.'],
    });
    expect((await ana.auth.whoAmI({})).permissions).toEqual(['keys:own', 'signals:publish']);
    expect((await refusal(publish(ana, 'b', 1))).message).toContain('The API key is narrowed');
    expect(await outcome(ana.user.listInvitations({}))).toBe('CREDENTIAL_NARROWED');
    const make = (terms) => ana.consumer.createApiKey({ consumerId: ana.consumerId, ...terms });
    expect((await make({})).apiKey).toMatchObject({
      permissions: ['keys:own', 'signals:publish'],
      channelPrefixes: ['a.'],
    });
    expect((await make({ channelPrefixes: ['a.b'] })).apiKey.channelPrefixes).toEqual(['a.b']);
    for (const terms of [{ channelPrefixes: ['a'] }, { permissions: ['signals:read'] }])
      expect(await outcome(make(terms))).toBe('RIGHT_NOT_YOURS');
    const { consumer, consumerId } = await tenant.addPerson();
    expect(await outcome(consumer.createApiKey({ consumerId, permissions: ['audit:read'] }))).toBe(
      'RIGHT_NOT_YOURS',
    );
  });

  test("of a system admin's has no system rights", async () => {
    const system = connect(sharedNode, adminKey);
    const { consumerId } = await system.auth.whoAmI({});
    const { secret } = await system.consumer.createApiKey({ consumerId, channelPrefixes: ['a'] });
    expect(await outcome(connect(sharedNode, secret).organization.createOrganization({ name: 'x' }))).toBe(
      'PERMISSION_MISSING',
    );
    expect(await outcome(connect(sharedNode, secret, '__all__').user.listUsers({}))).toBe(
      'ORGANIZATION_MISMATCH',
    );
  });
});

describe('nobody hands out a right that they lack', () => {
  const managing = [
    'users:write',
    'groups:write',
    'roles:write',
    'keys:manage',
    'policies:write',
    'providers:write',
    'attributes:write',
  ];

  async function setUp() {
    const tenant = await createTenant(sharedNode);
    const own = await tenant.addRole([...managing, 'signals:read'], ['a.']);
    const cast = { ...tenant, own, desk: await tenant.addPerson([own]) };
    cast.lower = await tenant.addRole(['signals:read'], ['a.b']);
    cast.higher = [
      await tenant.addRole(['audit:read']),
      await tenant.addRole(['signals:read'], ['a']),
      'admin',
    ];
    await tenant.addAgent(['admin']);
    return cast;
  }

  const keyFor = (desk, { consumerId, userId }) => desk.consumer.createApiKey({ consumerId, userId });
  const routes = {
    CreateUser: ({ desk }, role) => desk.user.createUser({ email: newEmail(), roles: [role] }),
    InviteUser: ({ desk }, role) => desk.user.inviteUser({ email: newEmail(), roles: [role] }),
    CreateServiceAccount: ({ desk }, role) => desk.user.createServiceAccount({ name: role, roles: [role] }),
    UpdateUser: ({ desk, own }, role) => desk.user.updateUser({ id: desk.userId, roles: [own, role] }),
    CreateGroup: ({ desk }, role) => desk.group.createGroup({ name: role, roles: [role] }),
    UpdateGroup: async ({ desk, addGroup }, role) =>
      desk.group.updateGroup({ id: (await addGroup([])).id, roles: [role] }),
    AddGroupMembers: async ({ desk, addGroup }, role) =>
      desk.group.addGroupMembers({ id: (await addGroup([], { roles: [role] })).id, userIds: [desk.userId] }),
    CreateApiKey: async ({ desk, addAgent }, role) => keyFor(desk, await addAgent([role])),
    'CreateApiKey, by a group': async ({ desk, addAgent, addGroup }, role) => {
      const agent = await addAgent([]);
      await addGroup([agent], { roles: [role] });
      return keyFor(desk, agent);
    },
    SetUserPassword: async ({ desk, addPerson }, role) =>
      desk.user.setUserPassword({ id: (await addPerson([role])).userId, newPassword: password }),
    CreatePasswordLink: async ({ desk, addPerson }, role) =>
      desk.user.createPasswordLink({ username: (await addPerson([role])).email }),
    ConfirmUserEmail: async ({ desk, addPerson }, role) =>
      desk.user.confirmUserEmail({ id: (await addPerson([role])).userId }),
    ReactivateUser: async ({ desk, addPerson }, role) =>
      desk.user.reactivateUser({ id: (await addPerson([role])).userId }),
    DeleteUser: async ({ desk, addPerson }, role) =>
      desk.user.deleteUser({ id: (await addPerson([role])).userId }),
  };

  test.for(Object.keys(routes))('by %s', async (route) => {
    const cast = await setUp();
    for (const role of cast.higher) expect(await outcome(routes[route](cast, role))).toBe('RIGHT_NOT_YOURS');
    expect(await outcome(routes[route](cast, cast.lower))).toBe('OK');
  });

  test('by defining or changing a role', async () => {
    const { desk, system, own } = await setUp();
    const { id } = (await system.role.listRoles({})).roles.find(({ name }) => name === own);
    const attempts = [
      desk.role.createRole({ name: 'x', permissions: ['audit:read'] }),
      desk.role.createRole({ name: 'x', permissions: ['signals:read'] }),
      desk.role.updateRole({ id, permissions: ['audit:read', 'signals:read'] }),
      desk.role.updateRole({ id, updateMask: { paths: ['channel_prefixes'] } }),
    ];
    expect(await Promise.all(attempts.map(outcome))).toEqual(attempts.map(() => 'RIGHT_NOT_YOURS'));
    expect(
      await outcome(
        desk.role.createRole({ name: 'x', permissions: ['signals:read'], channelPrefixes: ['a.'] }),
      ),
    ).toBe('OK');
  });

  test("by a provider's settings", async () => {
    const { desk, system } = await setUp();
    expect(
      await outcome(desk.identityProvider.createIdentityProvider(gateway({ defaultRoles: ['admin'] }))),
    ).toBe('RIGHT_NOT_YOURS');
    const { id } = (await system.identityProvider.createIdentityProvider(gateway())).identityProvider;
    const update = (changes) => outcome(desk.identityProvider.updateIdentityProvider({ id, ...changes }));
    expect([
      await update({ secret: randomUUID() }),
      await update({ settings: { defaultRoles: ['admin'] } }),
      await update({ disabled: true }),
    ]).toEqual(['RIGHT_NOT_YOURS', 'RIGHT_NOT_YOURS', 'OK']);
  });

  test('by writing a policy, or lifting one', async () => {
    const { desk, deny } = await setUp();
    const allow = (permissions) =>
      desk.policy.createPolicy({ name: 'x', effect: Effect.ALLOW, permissions, condition: 'true' });
    for (const permissions of [['audit:read'], ['signals:read'], ['*']])
      expect(await outcome(allow(permissions))).toBe('RIGHT_NOT_YOURS');
    const { policy } = await allow(['users:write']);
    expect(await outcome(desk.policy.updatePolicy({ id: policy.id, permissions: ['users:*'] }))).toBe(
      'RIGHT_NOT_YOURS',
    );
    for (const { id } of [
      await deny(['audit:read'], 'false'),
      await deny(['users:write'], 'resource.id == "x"'),
    ]) {
      expect(await outcome(desk.policy.deletePolicy({ id }))).toBe('RIGHT_NOT_YOURS');
      expect(await outcome(desk.policy.updatePolicy({ id, disabled: true }))).toBe('RIGHT_NOT_YOURS');
    }
  });

  test('by changing what a policy reads, or becoming someone whom it favours', async () => {
    const { desk, allow, addAgent, addGroup, system } = await setUp();
    const [favoured, plain, group] = [
      await addAgent([]),
      await addAgent([]),
      await addGroup([], { name: 'audit' }),
    ];
    await system.consumer.updateConsumer({ id: favoured.consumerId, restricted: true });
    await allow(
      ['audit:read'],
      `"audit" in user.groups || has(user.attributes.audit) || user.email == "boss@example.org" || user.id == "${favoured.userId}" || consumer.id == "${favoured.consumerId}"`,
    );
    const attempts = [
      desk.group.addGroupMembers({ id: group.id, userIds: [desk.userId] }),
      desk.policy.setAttributes({ resource: `user/${plain.userId}`, attributes: { audit: 1 } }),
      desk.user.createUser({ email: 'boss@example.org' }),
      keyFor(desk, { ...plain, userId: favoured.userId }),
      keyFor(desk, { ...favoured, userId: desk.userId }),
    ];
    expect(await Promise.all(attempts.map(outcome))).toEqual(attempts.map(() => 'RIGHT_NOT_YOURS'));
    expect(await outcome(keyFor(desk, plain))).toBe('OK');
  });

  test('by becoming someone whom a denial spares', async () => {
    const { desk, deny, addAgent, lower } = await setUp();
    const agent = await addAgent([lower]);
    await deny(['signals:read'], 'resource.id == "a.b.everyone"');
    expect(await outcome(keyFor(desk, agent))).toBe('OK');
    await deny(['signals:read'], `user.id == "${desk.userId}" && resource.id == "a.b.pay"`);
    expect(await outcome(keyFor(desk, agent))).toBe('RIGHT_NOT_YOURS');
  });

  test('by becoming someone whom a policy compares with other resources', async () => {
    const { desk, system, deny, addAgent, lower } = await setUp();
    const [colleague, other] = [await addAgent([lower]), await addAgent([lower])];
    for (const [{ userId }, team] of [
      [desk, 'sales'],
      [colleague, 'sales'],
      [other, 'hr'],
    ])
      await system.policy.setAttributes({ resource: `user/${userId}`, attributes: { team } });
    await deny(['signals:read'], 'resource.attributes.team != user.attributes.team');
    expect([await outcome(keyFor(desk, colleague)), await outcome(keyFor(desk, other))]).toEqual([
      'OK',
      'RIGHT_NOT_YOURS',
    ]);
  });

  test("by a service's token, which lists only what holds everywhere", async () => {
    const { desk, deny } = await setUp();
    await deny(['users:write'], 'resource.id == "x"');
    const { permissions } = decodeJwt((await desk.auth.exchangeToken({ audience: 'crm' })).accessToken);
    expect(permissions).toEqual(managing.filter((name) => name !== 'users:write').sort());
  });

  test("by an admin's narrowed key", async () => {
    const tenant = await createTenant(sharedNode);
    const admin = await tenant.addPerson(['admin'], { permissions: ['users:write', 'keys:manage'] });
    expect(await outcome(admin.user.createServiceAccount({ name: 'x', roles: ['member'] }))).toBe(
      'RIGHT_NOT_YOURS',
    );
  });
});

describe('the last admin', () => {
  const ways = {
    deleted: ({ system, admin }) => system.user.deleteUser({ id: admin.userId }),
    deactivated: ({ system, admin }) => system.user.deactivateUser({ id: admin.userId }),
    demoted: ({ admin }) => admin.user.updateUser({ id: admin.userId, roles: ['member'] }),
    'let go': ({ id, admin }) => admin.user.leaveOrganization({ organizationId: id }),
  };

  test.for(Object.keys(ways))('cannot be %s until there is another, who is active', async (way) => {
    const tenant = await createTenant(sharedNode);
    const cast = { ...tenant, admin: await addLogin(sharedNode, tenant.system, ['admin']) };
    await tenant.system.user.inviteUser({ email: newEmail(), roles: ['admin'] });
    expect(await outcome(ways[way](cast))).toBe('LAST_ADMIN');
    await tenant.addGroup([await tenant.addPerson()], { roles: ['admin'] });
    expect(await outcome(ways[way](cast))).toBe('OK');
  });

  test('cannot be taken by way of their group', async () => {
    const { system, ...tenant } = await createTenant(sharedNode);
    const admin = await tenant.addPerson([]);
    const { id } = await tenant.addGroup([admin], { roles: ['admin'] });
    expect(await outcome(system.group.removeGroupMembers({ id, userIds: [admin.userId] }))).toBe(
      'LAST_ADMIN',
    );
    expect(await outcome(system.group.updateGroup({ id, roles: ['member'] }))).toBe('LAST_ADMIN');
    expect(await outcome(system.group.deleteGroup({ id }))).toBe('LAST_ADMIN');
  });

  test('is left when all step down at once', async () => {
    const tenant = await createTenant(sharedNode);
    const admins = await Promise.all([1, 2, 3, 4, 5].map(() => tenant.addPerson(['admin'])));
    const results = await Promise.all(admins.map((admin) => outcome(ways.demoted({ admin }))));
    expect(results.sort()).toEqual(['LAST_ADMIN', 'OK', 'OK', 'OK', 'OK']);
  });
});

test("a system admin's reading is audited: in the organization visited, and for __all__ in their own", async () => {
  const tenant = await createTenant(openNode);
  const admin = await tenant.addPerson(['admin']);
  const home = connect(openNode, adminKey);
  const { userId } = await home.auth.whoAmI({});
  await tenant.system.user.getUser({ id: admin.userId });
  await admin.user.getUser({ id: admin.userId });
  expect((await admin.audit.listEvents({ action: 'GetUser' })).events).toMatchObject([
    { userId, resource: `user/${admin.userId}`, details: { visit: tenant.id } },
  ]);
  await home.organization.getOrganization({ id: tenant.id });
  expect((await admin.audit.listEvents({ action: 'GetOrganization' })).events).toMatchObject([{ userId }]);
  const headers = { 'x-request-id': randomUUID() };
  await connect(openNode, adminKey, '__all__').group.listGroups({}, { headers });
  await home.group.listGroups({});
  const { events } = await home.audit.listEvents({ action: 'ListGroups' });
  expect(events.find(({ requestId }) => requestId === headers['x-request-id'])).toMatchObject({
    requestId: headers['x-request-id'],
    count: 1,
    details: { visit: '__all__' },
  });
});
