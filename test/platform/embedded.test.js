// The pool that the job engine and the features share. No call can make its statements fail or vary at will.
import { expect, onTestFinished, test } from 'vitest';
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

async function generalRunsOf(text, values) {
  for (const value of values) await answerOf(text, value);
  return answerOf('select generic_plans::int from pg_prepared_statements where statement = $1', text);
}

/** A run that other tests have kept from its core counts as slow, so each try has a text of its own. */
async function keepPlanned(text, value) {
  let [own, count] = [text, 0];
  const tryAnew = () => {
    own = `${text} as try${count++}`;
    return generalRunsOf(own, Array(8).fill(value));
  };
  await expect.poll(tryAnew).toBe(3);
  return own;
}

test('a statement that is always slow, or was once, keeps no plan', async () => {
  expect(await generalRunsOf('select pg_sleep($1)', Array(12).fill(0.03))).toBe(0);
  const text = await keepPlanned('select pg_sleep($1)', 0);
  expect(await generalRunsOf(text, [0.11, ...Array(12).fill(0)])).toBe(0);
});

test('a long list gets a plan of its own', async () => {
  const text = await keepPlanned('select 1 = any($1::int[])', [1]);
  expect(await generalRunsOf(text, [range(0, 101)])).toBe(3);
});

test('a kept statement that has failed is prepared anew', async () => {
  const client = await suite.pool.connect();
  onTestFinished(() => client.release());
  const read = async () => (await client.query('select * from grown where n = $1', [1])).rows;
  await client.query('create table grown as select 1 as n');
  await read();
  await client.query('alter table grown add m integer');
  await read().catch(() => {});
  expect(await read()).toEqual([{ n: 1, m: null }]);
});
