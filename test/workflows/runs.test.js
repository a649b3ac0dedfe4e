import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { ExecutionMode, OnFailure } from 'mandate/gen/mandate/workflows/v1/definition_pb';
import { EventType } from 'mandate/gen/mandate/workflows/v1/event_pb';
import { Complexity, ErrorStrategy, RunStatus } from 'mandate/gen/mandate/workflows/v1/run_pb';
import { expect, test } from 'vitest';
import { search } from '../support/agents.js';
import { outcome, payloads, range, refusal } from '../support/calls.js';
import { forSuite, forTest, ownNode } from '../support/fixtures.js';
import { withKey } from '../support/ledger.js';
import { reachingLoopback } from '../support/models.js';
import { actFor } from '../support/tenant.js';
import {
  createWorkshop,
  eventsOf,
  finished,
  gate,
  inTurn,
  never,
  readAll,
  refuse,
  stagesOf,
  statusOf,
  stepsOf,
} from '../support/workflows.js';

const node = forSuite((keep) =>
  ownNode(
    { ...reachingLoopback, MANDATE_ORGANIZATION_RUNS_AT_ONCE: '2', MANDATE_ORGANIZATION_JOBS: '6' },
    keep,
  ),
);
const open = () => createWorkshop(node, forTest);
const running = ['runs:start', 'runs:read', 'apps:chat'];
const stubborn = { options: { errorStrategy: ErrorStrategy.RETRY } };

test('a late watcher gets the same events from the start, and they go to a channel without their texts', async () => {
  const { run, ana, editor } = await open();
  const done = await run(['a']);
  const told = done.events.map(({ type, phase, stage, stepKey }) =>
    `${EventType[type]} ${stepKey || stage || phase}`.trim(),
  );
  const stage = (name, ...inside) => [`STAGE_STARTED ${name}`, ...inside, `STAGE_COMPLETED ${name}`];
  const phase = (name, ...inside) => [`PHASE_STARTED ${name}`, ...inside.flat(), `PHASE_ENDED ${name}`];
  expect(told).toEqual([
    'RUN_STARTED',
    ...phase('execute', stage('execution', 'STEP_STARTED a', 'STEP_COMPLETED a')),
    ...phase('evaluate', stage('aggregation'), stage('learning')),
    ...phase('learn', stage('quality'), stage('response')),
    'RUN_COMPLETED',
  ]);
  expect(eventsOf(done, 'PHASE_STARTED')[1]).toMatchObject({
    phaseNumber: 2,
    phaseCount: 3,
    stages: ['aggregation', 'learning'],
  });
  expect(await finished(ana, done)).toEqual(done);
  const rest = await readAll(ana.run.watchRun({ id: done.id, afterPosition: told.length - 1 }));
  expect(rest).toMatchObject([{ event: { position: told.length } }, { run: { output: '<a>' } }]);

  const fetch = async (client) => (await client.signalChannels.fetch({ channelName: 'sys.runs' })).messages;
  await expect
    .poll(async () => payloads(await fetch(ana)).map(({ position }) => position))
    .toEqual(range(1, told.length + 1));
  const completed = (await fetch(ana)).filter(({ messageType }) => messageType === 'step.completed');
  expect(payloads(completed)).toEqual([{ run_id: done.id, position: 5, step_key: 'a' }]);
  expect(await fetch(editor)).toEqual([]);
});

test('a cancel reaches the model call, and the run can be resumed', async () => {
  const { start, ana, work, model, prompts, resume } = await open();
  work.b = inTurn(never, 'B');
  const { id } = await start(['a', 'b', 'c']);
  await expect.poll(prompts).toEqual(['a', 'b']);
  const watching = finished(ana, { id });
  expect([await outcome(ana.run.deleteRun({ id })), await outcome(ana.run.resumeRun({ id }))]).toEqual(
    Array(2).fill('RUN_NOT_ENDED'),
  );
  await sleep(300);
  const { run } = await ana.run.cancelRun({ id });
  expect([run.output, Math.min(run.durationMs, run.steps[1].durationMs) >= 300]).toEqual(['<a>', true]);
  expect([statusOf(run), stepsOf(run), stagesOf(run)]).toEqual([
    'CANCELLED',
    { a: 'COMPLETED', b: 'CANCELLED', c: 'PENDING' },
    { execution: 'CANCELLED' },
  ]);
  await expect.poll(() => model.asked[1].request.isClosed).toBe(true);
  await ana.run.cancelRun({ id });
  expect(eventsOf(await watching, 'RUN_CANCELLED')).toHaveLength(1);

  expect([statusOf(await resume(run)), prompts()]).toEqual(['COMPLETED', ['a', 'b', 'b', 'c']]);
  expect([await outcome(ana.run.cancelRun({ id })), await outcome(ana.run.resumeRun({ id }))]).toEqual(
    Array(2).fill('RUN_ENDED'),
  );
  await ana.run.deleteRun({ id });
  expect(await outcome(ana.run.getRun({ id }))).toBe('NOT_FOUND');
});

test('a failed run goes on from the failed step, with its retries anew, and once for two requests', async () => {
  const { run, ana, work, prompts } = await open();
  work.b = inTurn(refuse, refuse, refuse, 'B');
  const { id, ...failed } = await run(['a', 'b', { key: 'c', prompt: 'c {steps.a}{steps.b}' }], {
    maxRetries: 1,
  });
  expect([statusOf(failed), failed.output]).toEqual(['FAILED', '<a>']);
  const outcomes = await Promise.all([1, 2].map(() => outcome(ana.run.resumeRun({ id }))));
  expect(outcomes.filter((each) => each === 'OK')).toHaveLength(1);
  const done = await finished(ana, { id });
  expect([statusOf(done), done.failure, prompts()]).toEqual([
    'COMPLETED',
    undefined,
    ['a', 'b', 'b', 'b', 'b', 'c <a>B'],
  ]);
  expect(done.events.map(({ position }) => position)).toEqual(range(1, done.events.length + 1));
});

test('a result that was kept for a resume is dropped once its file cannot be read, also by who manages files', async () => {
  const { run, add, system, editor, addPerson, work, resume, model } = await open();
  const admin = await addPerson(['admin']);
  const { id } = await add('leave.md', 'Leave is cut in Nightjar.');
  const answer = inTurn(refuse, 'Done.');
  work.a = ({ results }) => (results.length > 0 ? answer() : [search]);
  const failed = await run(['a'], { maxRetries: 0 }, {}, admin);
  expect(model.asked.at(-1).results[0]).toContain('Nightjar');
  await system.file.updateFile({ id, readerUserIds: [editor.userId] });
  await resume(failed, {}, admin);
  expect(model.asked.at(-1).results).toEqual([expect.stringContaining('can no longer be read')]);
});

test("a run's spend limit holds, its refusal is not retried, and a resume can raise it", async () => {
  const { run, resume, prompts, system } = await open();
  const steps = [...'abcdefghijklmnopqrst'].map((key) => ({ key, onFailure: OnFailure.SKIP }));
  const failed = await run(steps, {}, { spendLimitUsd: '1', ...stubborn });
  expect([statusOf(failed), failed.failure.reason]).toEqual(['FAILED', 'BUDGET_EXCEEDED']);
  expect(failed.failure.message).toMatch(/run's spend limit has no room.*ResumeRun/);
  expect(Number(failed.usage.costUsd)).toBeLessThanOrEqual(1);
  expect([...eventsOf(failed, 'STEP_RETRYING'), ...eventsOf(failed, 'STAGE_RETRYING')]).toEqual([]);
  expect((await system.budget.listBudgets({})).budgets).toEqual([]);
  const done = await resume(failed, { spendLimitUsd: '5' });
  expect([statusOf(done), done.spendLimitUsd, prompts()]).toEqual([
    'COMPLETED',
    '5',
    steps.map(({ key }) => key),
  ]);
});

test("parallel steps take turns at a limit that holds only one call's worst case", async () => {
  const done = await (await open()).run(
    ['a', 'b', 'c'],
    { mode: ExecutionMode.PARALLEL, maxRetries: 0 },
    { spendLimitUsd: '3' },
  );
  expect([statusOf(done), done.usage.costUsd]).toEqual(['COMPLETED', '0.150000000']);
});

test("a run is held to its starter's budget and its consent's", async () => {
  const { run, ana, system, addAgent, prompts } = await open();
  const agent = await actFor(ana, await addAgent(), running, { spendLimitUsd: '0.001' });
  expect((await run(['a'], {}, {}, agent)).failure.message).toContain("consent's budget");
  await system.budget.createBudget({ limitUsd: '0.001', userId: ana.userId });
  expect([(await run(['a'])).failure.message, prompts()]).toEqual([
    expect.stringContaining("user's budget"),
    [],
  ]);
});

test('revoking the consent ends the call that is under way, and nothing is retried', async () => {
  const { start, ana, addAgent, work, model, prompts } = await open();
  work.a = never;
  const agent = await actFor(ana, await addAgent(), running);
  const run = await start(['a', 'b'], {}, stubborn, agent);
  await expect.poll(prompts).toEqual(['a']);
  await ana.consent.revokeConsent({ id: agent.granted.id });
  const done = await finished(ana, run);
  expect([statusOf(done), done.failure.reason, prompts()]).toEqual(['FAILED', 'CONSENT_REVOKED', ['a']]);
  await expect.poll(() => model.asked[0].request.isClosed).toBe(true);
});

test('each step has the rights of its moment', async () => {
  const { start, ana, addWorker, deny, work, prompts } = await open();
  const { open: release, opened } = gate();
  work.a = () => opened;
  const steps = ['a', { key: 'b', appId: (await addWorker()).id, onFailure: OnFailure.SKIP }];
  const run = await start(steps);
  await expect.poll(prompts).toEqual(['a']);
  await deny(['apps:chat'], `resource.id == "${steps[1].appId}"`);
  release('A');
  expect([(await finished(ana, run)).failure.reason, prompts()]).toEqual(['POLICY_DENIED', ['a']]);
  expect(await outcome(start(steps))).toBe('POLICY_DENIED');
});

test("a run is its user's own, an agent sees those of its consent, and a manager sees no texts", async () => {
  const { run, get, ana, editor, addAgent, addPerson, work } = await open();
  work.secret = refuse;
  const [agent, admin] = [await actFor(ana, await addAgent(), running), await addPerson(['admin'])];
  const own = await run(
    [
      { key: 'a', prompt: 'say {input.x}' },
      { key: 'b', prompt: 'secret' },
    ],
    { maxRetries: 0 },
    { name: 'Nightjar', inputs: { x: 'Nightjar' } },
  );
  const theirs = await run(['a'], {}, {}, agent);
  const list = async (client, filter = {}) => (await client.run.listRuns(filter)).runs.map(({ id }) => id);
  expect([await list(ana), await list(agent), await list(admin)]).toEqual([
    [theirs.id, own.id],
    [theirs.id],
    [],
  ]);
  expect(await list(admin, { everyone: true, status: RunStatus.FAILED })).toEqual([own.id]);
  expect(await outcome(list(editor, { everyone: true }))).toBe('PERMISSION_MISSING');
  const { id } = own;
  const reads = [
    get(own, editor),
    get(own, agent),
    editor.run.cancelRun({ id }),
    finished(admin, own),
    admin.run.getRunStep({ id, stepKey: 'a' }),
    admin.run.resumeRun({ id }),
  ];
  expect(await Promise.all(reads.map(outcome))).toEqual(Array(6).fill('NOT_FOUND'));
  const managed = await get(own, admin);
  expect(managed).toMatchObject({
    failure: { reason: 'MODEL_REQUEST_REFUSED', message: '' },
    usage: { costUsd: '0.050000000' },
  });
  const shown = [managed, await admin.run.listRuns({ everyone: true })];
  expect(JSON.stringify(shown, (_, value) => (typeof value === 'bigint' ? 0 : value))).not.toMatch(
    /Nightjar|It failed/,
  );
  await admin.run.deleteRun({ id });
});

test('a consent for one recipe runs and reads that one alone', async () => {
  const { addRecipe, start, ana, addAgent, worker } = await open();
  const [one, other] = [await addRecipe(['a']), await addRecipe(['b'])];
  const agent = await actFor(ana, await addAgent(), running, {
    resources: [`recipe/${one.id}`, `app/${worker.id}`],
  });
  expect((await finished(agent, (await agent.recipe.runRecipe({ id: one.id })).run)).output).toBe('<a>');
  const refused = [
    agent.recipe.runRecipe({ id: other.id }),
    agent.run.startRun({ recipeId: other.id }),
    start(['a'], {}, {}, agent),
  ];
  expect(await Promise.all(refused.map(outcome))).toEqual(Array(3).fill('PERMISSION_MISSING'));
});

test("one organization's backlog is capped, and holds up no other's run", async () => {
  const [busy, other] = [await open(), await open()];
  busy.work.a = never;
  const runs = [];
  for (const _ of range(0, 6)) runs.push(await busy.start(['a']));
  expect(await outcome(busy.start(['a']))).toBe('CAP_REACHED');
  await expect.poll(busy.prompts).toHaveLength(2);
  expect([(await other.run(['a'])).output, busy.prompts().length]).toEqual(['<a>', 2]);
  for (const { id } of runs) await busy.ana.run.cancelRun({ id });
});

test('a request that is sent again with its key starts one run', async () => {
  const { addRecipe, ana } = await open();
  const { id } = await addRecipe(['a']);
  const send = async () => (await ana.recipe.runRecipe({ id }, withKey('once'))).run.id;
  expect([await send(), await send()]).toEqual(Array(2).fill((await ana.run.listRuns({})).runs[0].id));
});

test('fields that could have no effect are refused', async () => {
  const { ana, toSteps, addRecipe, worker, run } = await open();
  const [steps, { id: recipeId }] = [toSteps(['a']), await addRecipe(['a'])];
  for (const [request, field] of [
    [{}, 'goal'],
    [{ goal: ' ' }, 'goal'],
    [{ recipeId, steps }, 'steps'],
    [{ recipeId, settings: {} }, 'settings'],
    [{ steps, appIds: [worker.id] }, 'app_ids'],
    [{ steps, options: { errorStrategy: ErrorStrategy.REPLAN } }, 'options.error_strategy'],
    [{ steps, options: { complexity: Complexity.ATOM } }, 'options.complexity'],
    [{ goal: 'Hi', inputs: { x: 1 } }, 'inputs'],
    [{ goal: 'Hi', appIds: [randomUUID()] }, 'app_ids[0]'],
  ])
    expect((await refusal(ana.run.startRun(request))).fields).toEqual([field]);
  expect(
    (await refusal(ana.run.resumeRun({ id: (await run(['a'])).id, spendLimitUsd: '1' }))).fields,
  ).toEqual(['spend_limit_usd']);
});
