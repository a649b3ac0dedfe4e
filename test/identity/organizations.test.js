import { expect, test } from 'vitest';
import { openSubscription, outcome, publish, refusal } from '../support/calls.js';
import { openNode } from '../support/fixtures.js';
import { createAgent, createTenant } from '../support/tenant.js';

test('an admin sees and renames their own, and a system admin lists all', async () => {
  const tenant = await createTenant(openNode);
  const admin = await tenant.addAgent(['admin']);
  const name = `Robert'); -- <b>${'😀'.repeat(184)}`;
  const { organization } = await admin.organization.updateOrganization({ id: tenant.id, name });
  expect(organization).toMatchObject({ id: tenant.id, name, suspended: false });
  expect((await admin.organization.getOrganization({ id: tenant.id })).organization).toEqual(organization);
  expect((await admin.organization.listOrganizations({})).organizations).toEqual([organization]);
  const { organizations } = await tenant.system.organization.listOrganizations({ pageSize: 1000 });
  expect(organizations[0].name).toBe('Default');
  expect(organizations).toContainEqual(organization);

  const tooLong = await refusal(admin.organization.updateOrganization({ id: tenant.id, name: `${name}x` }));
  expect(tooLong.message).toBe('name has 201 characters; the limit is 200.');
  expect((await refusal(admin.organization.updateOrganization({ id: tenant.id, name: ' ' }))).fields).toEqual(
    ['name'],
  );
});

test('suspension stops calls and streams, keeps the data, and can be undone', async () => {
  const tenant = await createTenant(openNode);
  const [admin, bystander] = [await tenant.addAgent(['admin']), await createAgent(openNode)];
  await publish(admin, 'c', 1);
  const stream = await openSubscription(admin, 'c');
  await tenant.system.organization.suspendOrganization({ id: tenant.id });
  expect(await outcome(stream.failure())).toBe('ORGANIZATION_SUSPENDED');
  expect(await outcome(publish(admin, 'c', 2))).toBe('ORGANIZATION_SUSPENDED');
  expect(await outcome(publish(bystander, 'c', 2))).toBe('OK');
  expect((await tenant.system.signalChannels.fetch({ channelName: 'c' })).totalCount).toBe(1n);
  await tenant.system.organization.resumeOrganization({ id: tenant.id });
  expect((await publish(admin, 'c', 2)).channelMessageCount).toBe(2n);
});
