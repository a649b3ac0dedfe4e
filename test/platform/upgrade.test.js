import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { expect, test } from 'vitest';
import { outcome } from '../support/calls.js';
import { forTest } from '../support/fixtures.js';
import { adminKey, startNode } from '../support/node.js';
import { root } from '../support/programs.js';
import { anyone, logIn, password, tokenOf } from '../support/sign-in.js';
import { createStores, query } from '../support/stores.js';
import { connect } from '../support/tenant.js';

const migrations = join(root, 'src/platform/database/migrations');

/** Stores as a release left them. Its rows hold its migrations' checksums, so an edit to one of those fails too. */
async function restore(release) {
  const { env } = await forTest(createStores());
  const rows = readFileSync(join(root, `test/platform/releases/${release}.sql`), 'utf8');
  const script = [
    ...readdirSync(migrations)
      .filter((name) => name.slice(0, 4) <= release)
      .sort()
      .map((name) => readFileSync(join(migrations, name), 'utf8')),
    `delete from announcement_clock;
     create table mandate_migrations (version integer primary key, name text not null, checksum text not null,
       needs_version integer not null, applied_at timestamptz not null default now());`,
    rows,
  ].join('\n');
  if (env.DATABASE_URL) {
    await query(env.DATABASE_URL, script);
  } else {
    const database = await PGlite.create(join(env.MANDATE_DATA_DIR, 'database'));
    await database.exec(script);
    await database.close();
  }
  return { env, secret: /mdt_[\w-]{43}/.exec(rows)[0] };
}

test('a database from before passwords opens whole, and its people can be given one', async () => {
  const { env, secret } = await restore('0004');
  const node = await forTest(startNode(env));
  const ana = connect(node, secret);
  const { userId, organizationId, consumerId } = await ana.auth.whoAmI({});
  const system = connect(node, adminKey, organizationId);
  expect((await system.audit.listEvents({})).events).toMatchObject(Array(5).fill({ count: 1 }));
  expect((await system.user.listUsers({})).users).toMatchObject([
    { id: userId, name: 'Ana', roles: ['editor'] },
  ]);
  expect((await system.rateLimit.listRateLimits({ consumerId })).rateLimits).toMatchObject([
    { perDay: 1000n },
  ]);
  const { invitations } = await ana.user.listInvitations({});
  expect(await outcome(ana.user.acceptInvitation({ organizationId: invitations[0].organizationId }))).toBe(
    'OK',
  );

  const home = await connect(node, adminKey).consumer.listApiKeys({});
  expect([...home.apiKeys, ...(await ana.consumer.listApiKeys({})).apiKeys]).toMatchObject([
    { usesConsents: true, permissions: [] },
    { usesConsents: false, permissions: [] },
  ]);

  await system.user.setUserPassword({ id: userId, newPassword: password });
  expect(await logIn(node, 'ana@example.com')).toMatchObject({ userId, organizationId });
  await anyone(node).auth.resetPassword({ token: tokenOf(node.passwordLink), newPassword: password });
  expect(await outcome(logIn(node, 'admin'))).toBe('OK');
});
