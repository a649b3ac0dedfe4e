// The pool that the job engine and the features share. No call can make its statements fail or vary at will.
import { expect, test } from 'vitest';
import { DataFolder } from '../../dist/src/platform/data-folder.js';
import { openEmbedded } from '../../dist/src/platform/database/embedded.js';
import { createLog } from '../../dist/src/platform/log.js';
import { range } from '../support/calls.js';
import { forSuite } from '../support/fixtures.js';
import { createStores } from '../support/stores.js';

const suite = forSuite(async (keep) => {
  const { env } = await keep(createStores({ embedded: true }));
  const { pool, close } = await openEmbedded(new DataFolder(env.MANDATE_DATA_DIR), createLog('warn'));
  await keep({ stop: close });
  return { pool };
});
const answerOf = async (text, ...values) => Object.values((await suite.pool.query(text, values)).rows[0])[0];

test('a statement that fails does not fail those that wait behind it', async () => {
  const results = await Promise.allSettled([
    ...[3, 0, 2].map((divisor) => answerOf('select 6 / $1::int', divisor)),
    answerOf('selec $1', 1),
    answerOf('select 6 / $1::int', 'x'),
    answerOf('select 6 / $1::int', 1),
  ]);
  expect(results.map(({ value, reason }) => value ?? reason.code)).toEqual([
    2,
    '22012',
    3,
    '42601',
    '22P02',
    6,
  ]);
});

test('a transaction whose client is dropped is rolled back', async () => {
  const client = await suite.pool.connect();
  await client.query('begin; create table half (n integer)');
  client.release(true);
  expect(await answerOf("select to_regclass('half')")).toBeNull();
});

test('more statements than are kept prepared each give their own answer, and leave no more behind', async () => {
  for (const n of [...range(0, 500), ...range(0, 500).reverse()])
    expect(await answerOf(`select $1::int + ${n}`, 1000)).toBe(1000 + n);
  expect(await answerOf('select count(*)::int from pg_prepared_statements')).toBe(400);
});

test('a quick statement keeps its plan, and a slow one does not', async () => {
  const hasGeneralPlan = async (text, seconds) => {
    for (const _ of range(0, 12)) await answerOf(text, seconds);
    return answerOf('select generic_plans > 0 from pg_prepared_statements where statement = $1', text);
  };
  await expect.poll(() => hasGeneralPlan('select pg_sleep($1) as quick', 0)).toBe(true);
  expect(await hasGeneralPlan('select pg_sleep($1) as slow', 0.03)).toBe(false);
});
