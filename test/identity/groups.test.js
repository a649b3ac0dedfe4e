import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { outcome } from '../support/calls.js';
import { sharedNode } from '../support/fixtures.js';
import { createTenant } from '../support/tenant.js';

test('groups are made, renamed and deleted, and a name is one group’s', async () => {
  const { group: groups } = (await createTenant(sharedNode)).system;
  const { group } = await groups.createGroup({ name: 'Sales', description: 'Sells' });
  const { group: other } = await groups.createGroup({ name: 'Support' });
  expect(await outcome(groups.createGroup({ name: 'Sales' }))).toBe('ALREADY_EXISTS');
  expect(await outcome(groups.updateGroup({ id: other.id, name: 'Sales' }))).toBe('ALREADY_EXISTS');
  await groups.updateGroup({ id: group.id, name: 'Field sales' });
  expect((await groups.listGroups({ name: 'Field sales' })).groups).toMatchObject([
    { id: group.id, description: 'Sells' },
  ]);
  await groups.deleteGroup({ id: group.id });
  expect((await groups.listGroups({})).groups).toEqual([other]);
});

test('members are added all or none, and leave with their membership', async () => {
  const { system, addPerson, addAgent } = await createTenant(sharedNode);
  const [ana, bot] = [await addPerson(), await addAgent()];
  const { id } = (await system.group.createGroup({ name: 'Sales' })).group;
  const members = async () => (await system.user.listUsers({ groupId: id })).users.map((user) => user.id);
  expect(await outcome(system.group.addGroupMembers({ id, userIds: [ana.userId, randomUUID()] }))).toBe(
    'NOT_FOUND',
  );
  expect(await members()).toEqual([]);

  const { group } = await system.group.addGroupMembers({ id, userIds: [ana.userId, bot.userId, ana.userId] });
  expect([group.memberCount, await members()]).toEqual([2, [ana.userId, bot.userId]]);
  expect((await ana.profile.getProfile({})).profile.groupIds).toEqual([id]);
  await system.group.removeGroupMembers({ id, userIds: [ana.userId] });
  expect((await system.group.listGroups({ userId: ana.userId })).groups).toEqual([]);
  await system.user.deleteUser({ id: bot.userId });
  expect(await members()).toEqual([]);
});
