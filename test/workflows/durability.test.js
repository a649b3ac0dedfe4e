import { setTimeout as sleep } from 'node:timers/promises';
import { timestampMs } from '@bufbuild/protobuf/wkt';
import { Decision } from 'mandate/gen/mandate/agents/v1/conversation_pb';
import { ExecutionMode } from 'mandate/gen/mandate/workflows/v1/definition_pb';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { call } from '../support/agents.js';
import { outcome, range } from '../support/calls.js';
import { describeWith, forSuite, forTest, servers } from '../support/fixtures.js';
import { startHttpServer } from '../support/http-server.js';
import { eur } from '../support/ledger.js';
import { reachingLoopback } from '../support/models.js';
import { startNode } from '../support/node.js';
import { pluginOf, upload } from '../support/plugins.js';
import { createStores, query } from '../support/stores.js';
import { actFor, connect } from '../support/tenant.js';
import {
  createWorkshop,
  eventsOf,
  finished,
  gate,
  inTurn,
  never,
  statusOf,
  stepsOf,
} from '../support/workflows.js';

const five = ['one', 'two', 'three', 'four', { key: 'five', prompt: 'five {steps.one}{steps.three}' }];

/** A node that comes back on its ports, so that its clients go on working. */
const site = forSuite(async (keep) => {
  const env = {
    ...(await keep(createStores({ migrated: true }))).env,
    ...reachingLoopback,
    MANDATE_STOP_TIMEOUT_SECONDS: '3',
  };
  let node = await keep(startNode(env));
  async function restart(signal, meanwhile) {
    await node.stop(signal);
    await meanwhile?.();
    node = await keep(startNode({ ...env, ...node.ports }));
  }
  return { node, env, restart };
});

test('after kill -9 the node finishes its runs, and pays for no finished step, stage or tool again', async () => {
  const { start, ana, system, model, work, prompts, addWorker, worker, parked, approve } =
    await createWorkshop(site.node, forTest);
  const bank = await forTest(startHttpServer((_, response) => bank.requests.length === 2 || response.end()));
  const code = `export const pay = async (_, { fetch, idempotencyKey }) => (await fetch('${bank.url}/' + idempotencyKey)).ok;`;
  await upload(system, pluginOf(code, { hosts: [bank.address] }));
  Object.assign(work, {
    three: inTurn(never, '3'),
    paying: ({ results }) => (results.length < 2 ? [call('pay')] : 'Paid.'),
  });
  Object.assign(model.script, {
    assessor: 'COMPLEX',
    decomposer: '["planned"]',
    optimizer: inTurn(never, '{}'),
  });
  const runs = [
    await start(five),
    await start([{ key: 'paying', appId: (await addWorker({ pluginPids: ['test'] })).id }]),
    (await ana.run.startRun({ goal: 'A goal', appIds: [worker.id] })).run,
    await start([{ key: 'guarded', needsApproval: true }]),
  ];
  const [approval] = await parked(runs[3]);
  await expect
    .poll(() => [prompts().includes('three'), bank.requests.length, model.by('optimizer').length])
    .toEqual([true, 2, 1]);
  await site.restart('SIGKILL');

  await approve(approval);
  const done = await Promise.all(runs.map((run) => finished(ana, run)));
  expect(done.map(({ output }) => output)).toEqual(['<five <one>3>', 'Paid.', '<planned>', '<guarded>']);
  const count = (prompt) => prompts().filter((each) => each === prompt).length;
  expect(['one', 'two', 'three', 'four', 'paying'].map(count)).toEqual([1, 1, 2, 1, 3]);
  expect(['assessor', 'decomposer', 'optimizer'].map((who) => model.by(who).length)).toEqual([1, 1, 2]);
  const [first, second, again] = bank.requests.map(({ url }) => url);
  expect([bank.requests.length, again, first === second]).toEqual([3, second, false]);
  expect(done[0].events.map(({ position }) => position)).toEqual(range(1, done[0].events.length + 1));
});

test('a stop lets a step end, gives up one that takes too long, and costs no retry', async () => {
  const { start, ana, work, prompts } = await createWorkshop(site.node, forTest);
  const { open: release, opened } = gate();
  Object.assign(work, { quick: () => opened, slow: inTurn(never, 'S') });
  const run = await start(['quick', 'slow', { key: 'next', dependsOn: ['quick'] }], {
    mode: ExecutionMode.PARALLEL,
    maxRetries: 0,
  });
  await expect.poll(prompts).toHaveLength(2);
  sleep(1000, 'Q').then(release);
  await site.restart('SIGTERM', () => expect(prompts()).toHaveLength(2));
  const done = await finished(ana, run);
  expect([
    statusOf(done),
    prompts()
      .map((each) => each.slice(0, 4))
      .sort(),
  ]).toEqual(['COMPLETED', ['next', 'quic', 'slow', 'slow']]);
});

describeWith([servers], 'with its database at hand', () => {
  const sql = (text, values) => query(site.env.DATABASE_URL, text, values);

  async function lock(table, id) {
    const client = new pg.Client({ connectionString: site.env.DATABASE_URL });
    await client.connect();
    onTestFinished(() => client.end());
    await client.query('begin');
    await client.query(`select from ${table} where id = $1 for no key update`, [id]);
    return () => client.query('rollback');
  }
  const blocked = "from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";

  /** A run whose approved transfer waits for its account. @param startAs gives who starts it */
  async function beginPaying(startAs = ({ ana }) => ana) {
    const shop = await createWorkshop(site.node, forTest);
    const { start, parked, approve, ana, system, addWorker, work } = shop;
    const openAccount = async (name) =>
      (await ana.ledger.createAccount({ name, currency: 'EUR' })).account.id;
    const [from, to] = [await openAccount('From'), await openAccount('To')];
    const received = async () => (await ana.ledger.getAccount({ id: to })).account.available;
    await system.ledger.deposit({ accountId: from, value: eur('100') });
    work.pay = ({ results }) =>
      results[0] ?? [
        call('transfer', { from_account_id: from, to_account_id: to, amount: '5', currency: 'EUR' }),
      ];
    const steps = [{ key: 'pay', appId: (await addWorker({ pluginPids: ['mandate.ledger'] })).id }];
    const run = await start(steps, {}, {}, await startAs(shop, [from, to]));
    const [approval] = await parked(run);
    const releaseAccount = await lock('accounts', from);
    await approve(approval);
    await expect.poll(() => sql(`select ${blocked}`)).toHaveLength(1);
    return { ...shop, run, received, releaseAccount };
  }

  const asAgent = async ({ ana, addAgent }, accountIds) =>
    actFor(ana, await addAgent(), ['runs:start', 'apps:chat', 'ledger:transfer'], {
      accountIds,
      totals: [eur('5')],
    });
  const age = ({ id }) =>
    sql(
      `update run_steps set journal = regexp_replace(journal, '"atMs":\\d+', '"atMs":0') where run_id = $1`,
      [id],
    );

  test.each([
    ['by its starter', undefined, undefined, '"5.00"'],
    ['by the person whose agent has started it', asAgent, undefined, 'may or may not have been done'],
    ['when its receipt may be gone', undefined, age, 'may or may not have been done'],
  ])(
    'a ledger step that is cancelled in its transfer pays once if it is resumed %s',
    async (_, startAs, meanwhile, told) => {
      const { ana, run, received, releaseAccount, resume } = await beginPaying(startAs);
      await ana.run.cancelRun({ id: run.id });
      await releaseAccount();
      await expect.poll(received).toBe('5.00');
      await meanwhile?.(run);
      expect([(await resume(run)).output, await received()]).toEqual([expect.stringContaining(told), '5.00']);
    },
  );

  test('a ledger step that is killed between its transfer and the record of it pays once', async () => {
    const { ana, run, received, releaseAccount } = await beginPaying();
    const releaseRun = await lock('runs', run.id);
    await releaseAccount();
    await expect.poll(received).toBe('5.00');
    await site.restart('SIGKILL', async () => {
      await sql(`select pg_terminate_backend(pid, 5000) ${blocked}`);
      await releaseRun();
      expect(
        (await sql('select journal from run_steps where run_id = $1', [run.id]))[0].journal,
      ).not.toContain('"failed"');
    });
    expect([(await finished(ana, run)).output, await received()]).toEqual([
      expect.stringContaining('"5.00"'),
      '5.00',
    ]);
  });

  test('a run whose job has given up fails, can be resumed, and is gone once its time is over', async () => {
    const { start, ana, work, prompts, resume, get } = await createWorkshop(site.node, forTest);
    work.b = inTurn(never, 'B');
    const run = await start(['a', 'b']);
    await expect.poll(prompts).toEqual(['a', 'b']);
    await site.restart('SIGKILL', () =>
      sql('update jobs set interruptions = 2 where id = (select job_id from runs where id = $1)', [run.id]),
    );
    const failed = await finished(ana, run);
    expect([statusOf(failed), failed.failure.message]).toEqual([
      'FAILED',
      expect.stringContaining('interrupted three times'),
    ]);
    expect([(await resume(failed)).output, prompts()]).toEqual(['B', ['a', 'b', 'b']]);
    await sql("update runs set expires_at = expires_at - interval '90 days 1 minute' where id = $1", [
      run.id,
    ]);
    expect(await outcome(get(run))).toBe('NOT_FOUND');
  });
});

describeWith([servers], 'on two nodes', () => {
  const pair = forSuite(async (keep) => {
    const env = {
      ...(await keep(createStores({ migrated: true }))).env,
      ...reachingLoopback,
      MANDATE_JOB_TAKEOVER_SECONDS: '3',
    };
    const start = () => keep(startNode(env));
    const first = await start();
    // It begins before there is a second node, so it is the first's.
    const shop = await createWorkshop(first, keep);
    shop.work.three = inTurn(never, '3');
    const run = await shop.start(five);
    while (!shop.prompts().includes('three')) await sleep(25);
    return { first, second: await start(), doomed: { ...shop, run } };
  });
  const open = async () => {
    const shop = await createWorkshop(pair.first, forTest);
    return { ...shop, elsewhere: connect(pair.second, shop.ana.secret) };
  };

  test('of two steps that wait, one that is approved on both nodes runs once, and the other waits on', async () => {
    const { start, parked, approve, get, ana, elsewhere, prompts } = await open();
    const run = await start(
      ['a', 'b'].map((key) => ({ key, needsApproval: true })),
      { mode: ExecutionMode.PARALLEL },
    );
    const approvals = await parked(run);
    const [a, b] = ['a', 'b'].map((key) => approvals.find(({ stepKey }) => stepKey === key));
    const outcomes = await Promise.all([ana, elsewhere].map((client) => outcome(approve(a, client))));
    expect(outcomes.sort()).toEqual(['APPROVAL_CLOSED', 'OK']);
    expect([await parked(run), stepsOf(await get(run)), prompts()]).toEqual([
      [b],
      { a: 'COMPLETED', b: 'WAITING' },
      ['a'],
    ]);
    await elsewhere.run.decideStepApproval({ id: b.id, decision: Decision.APPROVE });
    const [here, there] = await Promise.all([finished(ana, run), finished(elsewhere, run)]);
    expect([statusOf(here), eventsOf(here, 'STEP_APPROVED').length, there]).toEqual(['COMPLETED', 2, here]);
  });

  test('a cancel reaches the model call from either node', async () => {
    const { start, ana, elsewhere, work, model } = await open();
    work.a = never;
    const { id } = await start(['a']);
    for (const [count, client] of [elsewhere, ana, elsewhere].entries()) {
      await expect.poll(() => model.asked).toHaveLength(count + 1);
      await client.run.cancelRun({ id });
      await expect.poll(() => model.asked[count].request.isClosed).toBe(true);
      if (count < 2) await client.run.resumeRun({ id });
    }
  });

  test('each time of a schedule starts one run', async () => {
    const { addRecipe, editor } = await open();
    const { id } = await addRecipe(['a'], { schedule: { cron: '* * * * * *' } });
    const times = async () =>
      (await editor.run.listRuns({})).runs.map(({ scheduleTime }) => timestampMs(scheduleTime));
    await expect.poll(async () => (await times()).length).toBeGreaterThan(4);
    await editor.recipe.deleteRecipe({ id });
    expect([...new Set(await times())]).toEqual(await times());
  });

  test('a slow step stays with its live node, and after kill -9 the other finishes the run', async () => {
    const { ana, run, prompts, get } = pair.doomed;
    const began = timestampMs((await get(run)).steps[2].startTime);
    await sleep(began + 3 * 3000 - Date.now());
    expect(prompts()).toEqual(['one', 'two', 'three']);
    const watching = finished(connect(pair.second, ana.secret), run);
    await pair.first.stop('SIGKILL');
    expect([(await watching).output, prompts().slice(0, -1)]).toEqual([
      '<five <one>3>',
      ['one', 'two', 'three', 'three', 'four'],
    ]);
  });
});
