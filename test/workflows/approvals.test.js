import { setTimeout as sleep } from 'node:timers/promises';
import { ExecutionMode, OnFailure } from 'mandate/gen/mandate/workflows/v1/definition_pb';
import { ErrorStrategy, StepStatus } from 'mandate/gen/mandate/workflows/v1/run_pb';
import { expect, test } from 'vitest';
import { call } from '../support/agents.js';
import { outcome, payloads } from '../support/calls.js';
import { forSuite, forTest, ownNode } from '../support/fixtures.js';
import { eur } from '../support/ledger.js';
import { reachingLoopback } from '../support/models.js';
import { actFor } from '../support/tenant.js';
import { createWorkshop, finished, gate, refuse, statusOf, stepsOf } from '../support/workflows.js';

const node = forSuite((keep) => ownNode({ ...reachingLoopback, MANDATE_STEP_APPROVAL_SECONDS: '5' }, keep));
const open = (keep = forTest) => createWorkshop(node, keep);
const guarded = (key, more) => ({ key, needsApproval: true, ...more });
const parallel = { mode: ExecutionMode.PARALLEL };

test('the person sees the prompt as it is filled in, and their time counts against no timeout', async () => {
  const { start, parked, approve, ana, prompts, system, worker } = await open();
  await system.app.loadApp({ id: worker.id });
  const run = await start(
    ['a', guarded('b', { prompt: 'b {steps.a}' })],
    { totalTimeoutSeconds: 2, perStepTimeoutSeconds: 2 },
    { name: 'Mail' },
  );
  const [approval] = await parked(run);
  expect(approval).toMatchObject({
    runId: run.id,
    runName: 'Mail',
    stepKey: 'b',
    prompt: 'b <a>',
    userId: ana.userId,
  });
  await sleep(2100);
  expect(prompts()).toEqual(['a']);
  await approve(approval);
  const done = await finished(ana, run);
  expect([done.output, done.durationMs < 2000]).toEqual(['<b <a>>', true]);
});

test('a step that is approved while another is under way begins at once', async () => {
  const { start, approve, ana, work, prompts } = await open();
  const { open: release, opened } = gate();
  work.slow = () => opened;
  const run = await start(['slow', guarded('b')], parallel);
  const waiting = async () => (await ana.run.listStepApprovals({})).approvals;
  await expect.poll(waiting).toHaveLength(1);
  await approve((await waiting())[0]);
  await expect.poll(() => prompts().sort()).toEqual(['b', 'slow']);
  release('done');
  expect(statusOf(await finished(ana, run))).toBe('COMPLETED');
});

test('a denial follows on_failure, no strategy gets around it, and a resume asks again', async () => {
  const { start, parked, approve, disapprove, ana, prompts } = await open();
  const run = await start(
    [guarded('a', { onFailure: OnFailure.SKIP }), guarded('b')],
    {},
    { options: { errorStrategy: ErrorStrategy.RETRY } },
  );
  await disapprove((await parked(run))[0]);
  const [second] = await parked(run);
  await disapprove(second);
  const failed = await finished(ana, run);
  expect([failed.failure.reason, stepsOf(failed), prompts()]).toEqual([
    'APPROVAL_DENIED',
    { a: 'SKIPPED', b: 'FAILED' },
    [],
  ]);
  await ana.run.resumeRun({ id: run.id });
  const [again] = await parked(run);
  expect([await outcome(approve(second)), again.stepKey, prompts()]).toEqual(['APPROVAL_CLOSED', 'a', []]);
});

test('an approval closes when its run is cancelled or fails, and when it expires', async () => {
  const { start, run, parked, approve, ana, work, prompts } = await open();
  const [cancelled, forgotten] = [await start([guarded('a')]), await start([guarded('a')])];
  const approvals = [...(await parked(cancelled)), ...(await parked(forgotten))];
  await ana.run.cancelRun({ id: cancelled.id });
  work.b = refuse;
  expect(stepsOf(await run([guarded('a'), 'b'], { ...parallel, maxRetries: 0 }))).toEqual({
    a: 'CANCELLED',
    b: 'FAILED',
  });
  expect((await finished(ana, forgotten)).failure.reason).toBe('APPROVAL_EXPIRED');
  expect(await Promise.all(approvals.map((each) => outcome(approve(each))))).toEqual(
    Array(2).fill('APPROVAL_CLOSED'),
  );
  expect([(await ana.run.listStepApprovals({})).approvals, prompts()]).toEqual([[], ['b']]);
});

test('only a named approver decides, in person, and they are told', async () => {
  const { start, parked, approve, ana, editor, addAgent, addPerson } = await open();
  const [admin, agent] = [
    await addPerson(['admin']),
    await actFor(editor, await addAgent(), ['runs:approve']),
  ];
  const run = await start([guarded('a', { approverUserIds: [editor.userId] })]);
  const [approval] = await parked(run, editor);
  expect(await parked(run)).toEqual([]);
  const outcomes = await Promise.all([ana, admin, agent].map((client) => outcome(approve(approval, client))));
  expect(outcomes).toEqual(['NOT_FOUND', 'NOT_FOUND', 'NOT_UNDER_CONSENT']);
  const { messages } = await editor.signalChannels.fetch({ channelName: 'sys.runs' });
  expect(payloads(messages)).toEqual([{ run_id: run.id, step_key: 'a', approval_id: approval.id }]);
  await approve(approval, editor);
  expect((await finished(ana, run)).output).toBe('<a>');
});

test('a manager decides for a service account, which cannot itself', async () => {
  const { start, approve, editor, addAgent, addPerson } = await open();
  const [bot, admin] = [await addAgent(['admin']), await addPerson(['admin'])];
  const run = await start([guarded('a')], {}, {}, bot);
  const waiting = async () => (await admin.run.listStepApprovals({})).approvals;
  await expect.poll(waiting).toHaveLength(1);
  const [approval] = await waiting();
  expect([await outcome(approve(approval, bot)), await outcome(approve(approval, editor))]).toEqual([
    'NOT_FOUND',
    'NOT_FOUND',
  ]);
  await approve(approval, admin);
  expect((await finished(bot, run)).output).toBe('<a>');
});

test('each call of a tool that needs approval waits for the person, whoever has approved its step', async () => {
  const { start, parked, approve, disapprove, ana, editor, system, addWorker, work } = await open();
  const openAccount = async (name) => (await ana.ledger.createAccount({ name, currency: 'EUR' })).account.id;
  const [from, to] = [await openAccount('From'), await openAccount('To')];
  await system.ledger.deposit({ accountId: from, value: eur('100') });
  const pay = (amount) =>
    call('transfer', { from_account_id: from, to_account_id: to, amount, currency: 'EUR' });
  work.a = ({ results }) => (results.length > 0 ? results[1] : [pay('5'), pay('7')]);
  const { id: appId } = await addWorker({ pluginPids: ['mandate.ledger'] });
  const run = await start([guarded('a', { appId, approverUserIds: [editor.userId] })]);
  await approve((await parked(run, editor))[0], editor);
  const [first] = await parked(run);
  expect(first).toMatchObject({ pid: 'mandate.ledger', tool: 'transfer', argumentsJson: pay('5').arguments });
  await approve(first);
  await disapprove((await parked(run))[0]);
  expect(await finished(ana, run)).toMatchObject({
    output: expect.stringContaining('has denied'),
    usage: { modelCalls: 2 },
  });
  expect((await ana.ledger.getAccount({ id: to })).account.available).toBe('5.00');
});

test('a run that waits ends with its consent, and its approval shows what it is about', async () => {
  const { start, parked, approve, ana, addAgent, worker } = await open();
  const agent = await actFor(ana, await addAgent(), ['runs:start', 'apps:chat']);
  const step = guarded('a', { resourceId: 'channel/{input.name}' });
  const begin = () => start([step], {}, { inputs: { name: 'orders' } }, agent);
  const [left, decided] = [await begin(), await begin()];
  await parked(left);
  const [approval] = await parked(decided);
  expect(approval).toMatchObject({ appId: worker.id, resourceId: 'channel/orders' });
  await ana.consent.revokeConsent({ id: agent.granted.id });
  expect(await outcome(approve(approval))).toBe('APPROVAL_CLOSED');
  const done = await finished(ana, left);
  expect([done.failure.reason, done.steps[0].status]).toEqual(['CONSENT_REVOKED', StepStatus.CANCELLED]);
});
