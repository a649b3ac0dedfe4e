import { randomUUID } from 'node:crypto';
import { UserKind, UserStatus } from 'mandate/gen/mandate/identity/v1/user_pb';
import { expect, test } from 'vitest';
import { openTail, outcome, publish, refusal } from '../support/calls.js';
import { sharedNode } from '../support/fixtures.js';
import { createTenant } from '../support/tenant.js';

test('an email is one account, however it is typed', async () => {
  const { system } = await createTenant(sharedNode);
  const email = `${randomUUID()}@example.com`;
  const { user } = await system.user.createUser({
    email: ` ${email.toUpperCase()} `,
    name: 'Ana',
    roles: ['editor', 'editor'],
  });
  expect(user).toMatchObject({
    email,
    name: 'Ana',
    roles: ['editor'],
    kind: UserKind.PERSON,
    status: UserStatus.ACTIVE,
  });
  expect((await system.user.getUser({ id: user.id })).user).toEqual(user);
  expect(await outcome(system.user.createUser({ email }))).toBe('ALREADY_EXISTS');
  expect((await refusal(system.user.createUser({ email: 'ana' }))).fields).toEqual(['email']);
  expect(
    (await refusal(system.user.createUser({ email: `b${email}`, roles: ['member', 'owner'] }))).fields,
  ).toEqual(['roles[1]']);
});

test('of two organizations that add one email at once, one invites', async () => {
  const email = `${randomUUID()}@example.com`;
  const tenants = [await createTenant(sharedNode), await createTenant(sharedNode)];
  const users = (await Promise.all(tenants.map(({ system }) => system.user.createUser({ email })))).map(
    ({ user }) => user,
  );
  expect(users[0].id).toBe(users[1].id);
  expect(users.map(({ status }) => status).sort()).toEqual([UserStatus.ACTIVE, UserStatus.INVITED]);
});

test('an existing account joins only by accepting', async () => {
  const [home, other] = [await createTenant(sharedNode), await createTenant(sharedNode)];
  const [ana, host] = [await home.addPerson(), await other.addAgent()];
  const { user } = await other.system.user.createUser({ email: ana.email, roles: ['reviewer'] });
  const makeKey = () =>
    outcome(other.system.consumer.createApiKey({ consumerId: host.consumerId, userId: ana.userId }));
  const write = () => outcome(publish(host, 'c', 1, { toUserId: ana.userId }));
  expect([user.status, await makeKey(), await write()]).toEqual([
    UserStatus.INVITED,
    'INVITATION_PENDING',
    'NOT_FOUND',
  ]);

  expect((await ana.user.listInvitations({})).invitations).toMatchObject([
    { organizationId: other.id, roles: ['reviewer'] },
  ]);
  await ana.user.acceptInvitation({ organizationId: other.id });
  expect([await makeKey(), await write()]).toEqual(['OK', 'OK']);
  expect((await ana.user.listInvitations({})).invitations).toEqual([]);

  await other.system.user.deleteUser({ id: ana.userId });
  expect((await ana.auth.whoAmI({})).organizationId).toBe(home.id);
});

test("service accounts' names are unique in an organization", async () => {
  const { system } = await createTenant(sharedNode);
  await system.user.createServiceAccount({ name: 'bot' });
  const { user } = await system.user.createServiceAccount({ name: 'other' });
  await system.user.createUser({ email: `${randomUUID()}@example.com`, name: 'bot' });
  expect(await outcome(system.user.createServiceAccount({ name: 'bot' }))).toBe('ALREADY_EXISTS');
  expect(await outcome(system.user.updateUser({ id: user.id, name: 'bot' }))).toBe('ALREADY_EXISTS');
  expect(
    (await refusal(system.user.updateUser({ id: user.id, updateMask: { paths: ['name'] } }))).fields,
  ).toEqual(['name']);
  expect((await system.user.listUsers({ name: 'bot' })).users).toHaveLength(2);
  expect((await system.user.listUsers({ name: 'bot', kind: UserKind.PERSON })).users).toHaveLength(1);
});

test('a change of roles holds at once, and ends a stream that it no longer allows', async () => {
  const tenant = await createTenant(sharedNode);
  const [agent] = [await tenant.addAgent(), await tenant.addPerson(['admin'])];
  const tail = await openTail(agent, { channelName: 'c' });
  await tenant.system.user.updateUser({ id: agent.userId, roles: ['admin'] });
  expect(await outcome(agent.audit.listEvents({}))).toBe('OK');
  await publish(agent, 'c', 1);
  expect(await tail.until(1)).toEqual([1]);

  await tenant.system.user.updateUser({ id: agent.userId, updateMask: { paths: ['roles'] } });
  expect(await outcome(tail.failure())).toBe('PERMISSION_MISSING');
  expect((await agent.auth.whoAmI({})).permissions).toEqual([]);
});

test('removing a member ends their keys and streams, and frees their email', async () => {
  const tenant = await createTenant(sharedNode);
  const person = await tenant.addPerson();
  const tail = await openTail(person, { channelName: 'c' });
  await tenant.system.user.deleteUser({ id: person.userId });
  expect(await outcome(tail.failure())).toBe('CREDENTIAL_INVALID');
  expect((await tenant.system.user.createUser({ email: person.email })).user.status).toBe(UserStatus.ACTIVE);
  expect(await outcome(person.auth.whoAmI({}))).toBe('CREDENTIAL_INVALID');
});
