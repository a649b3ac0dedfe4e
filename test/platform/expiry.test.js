import { expect, test } from 'vitest';
import { outcome } from '../support/calls.js';
import { describeWith, forTest, servers } from '../support/fixtures.js';
import { startNode } from '../support/node.js';
import { addLogin, anyone, password } from '../support/sign-in.js';
import { startSmtp } from '../support/smtp.js';
import { createStores, query } from '../support/stores.js';
import { connect, createTenant } from '../support/tenant.js';

describeWith([servers], 'what has expired', () => {
  test('is refused at once, and deleted later, with the records of old jobs', async () => {
    const [smtp, stores] = [await forTest(startSmtp()), await forTest(createStores())];
    const env = { ...stores.env, ...smtp.env };
    const sql = (text, values) => query(env.DATABASE_URL, text, values);
    let node = await forTest(startNode(env));
    const { system } = await createTenant(node);
    const [old, live] = [await addLogin(node, system), await addLogin(node, system)];
    await anyone(node).auth.requestPasswordReset({ email: old.email });
    const { token } = await smtp.take(old.email);
    await expect.poll(() => sql('select status from dbos.workflow_status')).toEqual([{ status: 'SUCCESS' }]);
    for (const table of ['logins', 'account_links'])
      await sql(`update ${table} set expires_at = now() where user_id = $1`, [old.userId]);
    expect(await outcome(anyone(node).auth.resetPassword({ token, newPassword: password }))).toBe(
      'LINK_INVALID',
    );
    await sql('update dbos.workflow_status set completed_at = completed_at - 86400001');
    await node.stop();

    node = await forTest(startNode(env));
    const tables = [
      'logins',
      'refresh_tokens',
      'account_links',
      'dbos.workflow_status',
      'dbos.workflow_input',
    ];
    const counts = () => Promise.all(tables.map(async (table) => (await sql(`select from ${table}`)).length));
    // The admin's first link is still live.
    await expect.poll(counts).toEqual([1, 1, 1, 0, 0]);
    expect(await outcome(connect(node, live.accessToken).auth.whoAmI({}))).toBe('OK');
  });
});
