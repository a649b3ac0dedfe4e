import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeWith, forTest, servers } from '../support/fixtures.js';
import { startHttpServer } from '../support/http-server.js';
import { startNode } from '../support/node.js';
import { mandate } from '../support/operations.js';
import { makeFolder } from '../support/programs.js';
import { startRedis } from '../support/redis-server.js';
import { s3Env } from '../support/s3.js';
import { startSmtp } from '../support/smtp.js';
import { createStores } from '../support/stores.js';

async function examine(env) {
  const { lines, error } = await mandate(env, 'doctor');
  const at = (wanted) =>
    Object.fromEntries(
      lines.filter(({ level }) => level === wanted).map(({ subject, message }) => [subject, message]),
    );
  return { error, ok: at('ok'), warnings: at('warning'), faults: at('fault') };
}

test('before the first start it finds no fault, and makes nothing', async () => {
  const MANDATE_DATA_DIR = join((await forTest(makeFolder())).path, 'new');
  const { ok, ...rest } = await examine({
    MANDATE_DATA_DIR,
    ...(await forTest(startSmtp())).env,
    MANDATE_LOG_LEVL: 'warn',
  });
  expect(rest).toEqual({
    faults: {},
    warnings: { Settings: expect.stringContaining('Did you mean MANDATE_LOG_LEVEL?') },
  });
  expect([Object.keys(ok).length, existsSync(MANDATE_DATA_DIR)]).toEqual([7, false]);
});

test('it names every fault with its cure', async () => {
  expect((await examine({ MANDATE_HTTP_PORT: 'x', REDIS_URL: 'redis+sentinel://a,b' })).faults).toEqual({
    Settings: expect.stringMatching(/REDIS_URL must end with the primary's name.*MANDATE_HTTP_PORT/s),
  });
  const { env } = await forTest(createStores({ migrated: true }));
  const node = await forTest(startNode(env));
  expect(await examine({ ...env, ...node.ports })).toMatchObject({
    error: undefined,
    ok: { Ports: expect.stringContaining(node.httpUrl) },
  });
  if (env.REDIS_URL)
    expect((await examine({ ...env, MANDATE_REDIS_PREFIX: 'other' })).faults).toEqual({
      Redis: expect.stringContaining('Another node runs'),
    });
  await node.stop();
  const smtp = await forTest(startSmtp());
  const readOnly = await forTest(
    startHttpServer(({ method }, response) => response.writeHead(method === 'HEAD' ? 200 : 403).end()),
  );
  const wrong = {
    ...smtp.env,
    ...s3Env(readOnly.url),
    MANDATE_SMTP_URL: smtp.env.MANDATE_SMTP_URL.replace('p%40ss', 'wrong'),
    MANDATE_HTTP_PORT: new URL(readOnly.url).port,
    MANDATE_ENCRYPTION_KEYS: `${env.DATABASE_URL ? 'test' : 'embedded'}:${Buffer.alloc(32).toString('base64')}`,
  };
  const { error, faults } = await examine({ ...env, ...wrong });
  expect({ error, faults }).toEqual({
    error: 'Faults to mend: 4.',
    faults: {
      Ports: expect.stringContaining('Choose another MANDATE_HTTP_PORT'),
      Database: expect.stringContaining('another key by that id'),
      Files: expect.stringContaining('Allow s3:PutObject'),
      Mail: expect.stringContaining('the login in MANDATE_SMTP_URL'),
    },
  });
});

describeWith([servers, 'redis-server'], 'with servers', () => {
  test('it warns of what is pending or can lose data', async () => {
    const redis = await forTest(startRedis({ config: ['maxmemory 100mb', 'maxmemory-policy allkeys-lru'] }));
    const { env } = await forTest(createStores());
    expect(await examine({ ...env, REDIS_URL: redis.url })).toMatchObject({
      ok: { Database: expect.stringContaining('Migrations that the next start applies') },
      warnings: {
        Redis: expect.stringContaining('noeviction'),
        Files: expect.stringContaining('MANDATE_S3_BUCKET'),
      },
    });
    await redis.command('ACL', 'SETUSER', 'default', '-eval');
    expect((await examine({ ...env, REDIS_URL: redis.url })).faults).toEqual({
      Redis: expect.stringContaining('needs scripts'),
    });
  });
});
