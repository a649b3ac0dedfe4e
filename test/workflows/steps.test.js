import { setTimeout as sleep } from 'node:timers/promises';
import { timestampMs } from '@bufbuild/protobuf/wkt';
import {
  BackoffStrategy,
  ExecutionMode,
  MemoryIsolation,
  OnFailure,
} from 'mandate/gen/mandate/workflows/v1/definition_pb';
import { expect, test } from 'vitest';
import { call, search } from '../support/agents.js';
import { range } from '../support/calls.js';
import { forTest, openNode as node } from '../support/fixtures.js';
import { startHttpServer } from '../support/http-server.js';
import { pluginOf, upload } from '../support/plugins.js';
import {
  createWorkshop,
  eventsOf,
  finished,
  gate,
  inTurn,
  never,
  refuse,
  statusOf,
  stepsOf,
} from '../support/workflows.js';

const open = () => createWorkshop(node, forTest);
const parallel = { mode: ExecutionMode.PARALLEL };
const skip = { onFailure: OnFailure.SKIP };

test('in sequential mode a step begins after the one before it', async () => {
  const run = await (await open()).run(['a', 'b', 'c']);
  const steps = run.events.filter(({ stepKey }) => stepKey).map(({ stepKey }) => stepKey);
  expect([steps.join(''), run.output]).toEqual(['aabbcc', '<c>']);
});

test('in parallel mode a step begins once those that it needs have ended, and the last ones make the output', async () => {
  const { start, work, prompts, ana } = await open();
  const [a, b] = [gate(), gate()];
  Object.assign(work, { a: () => a.opened, b: () => b.opened });
  const run = await start(
    [
      { key: 'd', prompt: 'd {steps.a}+{steps.b}' },
      'a',
      'b',
      { key: 'c', prompt: 'c {previous_output}', dependsOn: ['a'] },
    ],
    parallel,
  );
  await expect.poll(() => prompts().sort()).toEqual(['a', 'b']);
  a.open('A');
  await expect.poll(() => prompts().slice(2)).toEqual(['c A']);
  b.open('B');
  expect((await finished(ana, run)).output).toBe('## d\n\n<d A+B>\n\n## c\n\n<c A>');
});

test('no more steps run at once than the limit', async () => {
  const { run, work } = await open();
  const { open: release, opened } = gate();
  let [running, most] = [0, 0];
  work.step = async () => {
    most = Math.max(most, ++running);
    if (running === 3) sleep(200, 'done').then(release);
    return opened.finally(() => running--);
  };
  const done = await run(
    range(0, 7).map((at) => ({ key: `s${at}`, prompt: 'step' })),
    { ...parallel, parallelLimit: 3 },
  );
  expect([statusOf(done), most]).toEqual(['COMPLETED', 3]);
});

test.each([
  ['SHARED', 'b\n\nThe result of the step a:\n<a>'],
  ['ISOLATED', 'b'],
])('with %s memory a step that depends on another is asked %j', async (name, prompt) => {
  const { run, prompts } = await open();
  await run([{ key: 'b', dependsOn: ['a'] }, 'a'], { ...parallel, memoryIsolation: MemoryIsolation[name] });
  expect(prompts()).toEqual(['a', prompt]);
});

test.each([
  ['EXPONENTIAL', [40, 80, 160, 320]],
  ['LINEAR', [40, 80, 120, 160]],
  ['FIXED', [40, 40, 40, 40]],
])('%s backoff waits %j ms', async (name, delays) => {
  const { run, work } = await open();
  const times = [];
  work.a = () => times.push(performance.now()) && refuse;
  const done = await run(['a'], { maxRetries: 4, retryDelayMs: 40, backoffStrategy: BackoffStrategy[name] });
  expect(eventsOf(done, 'STEP_RETRYING').map(({ retryDelayMs }) => retryDelayMs)).toEqual(delays);
  for (const [at, delay] of delays.entries()) expect(times[at + 1] - times[at]).toBeGreaterThan(delay - 2);
  expect(done).toMatchObject({ failure: { reason: 'MODEL_REQUEST_REFUSED' }, steps: [{ attemptCount: 5 }] });
});

test('a retry does not ask again for what models have answered', async () => {
  const { run, addApp, model } = await open();
  model.script.synthesizer = inTurn(refuse, 'At last.');
  const done = await run([{ key: 'a', appId: (await addApp()).id }]);
  expect([done.output, model.take()]).toEqual(['At last.', 'router planner planner synthesizer synthesizer']);
});

test("a step's timeout ends its model call, and the step is tried again", async () => {
  const { run, work, model } = await open();
  work.a = inTurn(never, 'quick');
  const done = await run(['a'], { perStepTimeoutSeconds: 1 });
  expect(done).toMatchObject({
    output: 'quick',
    steps: [{ attemptCount: 2, failure: { reason: 'STEP_TIMED_OUT' } }],
  });
  expect(model.asked[0].request.isClosed).toBe(true);
});

test.each([
  ['a model call', never, {}],
  ['a backoff', refuse, { retryDelayMs: 3_600_000 }],
])('the total timeout ends %s, and is neither retried nor skipped', async (_, answer, settings) => {
  const { run, work, prompts, resume } = await open();
  work.b = inTurn(answer, 'in time');
  const done = await run(['a', { key: 'b', ...skip }, 'c'], { totalTimeoutSeconds: 2, ...settings });
  expect([statusOf(done), done.failure.reason, done.output, prompts()]).toEqual([
    'FAILED',
    'RUN_TIMED_OUT',
    '<a>',
    ['a', 'b'],
  ]);
  expect((await resume(done)).output).toBe('<c>');
});

test('after a failure the steps under way end, and no other begins', async () => {
  const { start, get, ana, work } = await open();
  const { open: release, opened } = gate();
  Object.assign(work, { a: refuse, b: () => opened });
  const run = await start(['a', 'b', { key: 'c', dependsOn: ['b'] }], { ...parallel, maxRetries: 0 });
  await expect.poll(async () => stepsOf(await get(run)).a).toBe('FAILED');
  release('B');
  const done = await finished(ana, run);
  expect([statusOf(done), stepsOf(done)]).toEqual(['FAILED', { a: 'FAILED', b: 'COMPLETED', c: 'PENDING' }]);
  expect(done.failure.message).toMatch(/^The step "a" has failed\..*400/);
});

test('a step that is skipped has no output, and a run with nothing but those has failed', async () => {
  const { run, work, resume } = await open();
  work.b = refuse;
  const done = await run(
    ['a', { key: 'b', ...skip }, { key: 'c', prompt: 'c [{steps.b}] {previous_output}' }],
    { maxRetries: 0 },
  );
  expect([statusOf(done), stepsOf(done).b, done.output]).toEqual(['COMPLETED', 'SKIPPED', '<c [] <a>>']);
  const empty = await run([{ key: 'b', ...skip }], { maxRetries: 0 });
  expect(statusOf(empty)).toBe('FAILED');
  work.b = 'B';
  expect((await resume(empty)).output).toBe('B');
});

const outputSchema = { type: 'object', properties: { n: { type: 'integer' } }, required: ['n'] };

test('an answer that does not fit the schema is asked for again, with the reason', async () => {
  const { run, work, prompts } = await open();
  work.a = inTurn('Seven [1].', '{"n": "7"}', 'Here:\n```json\n{"n": 12345678901234567890}\n```\nSee [1].');
  const done = await run([{ key: 'a', outputSchema }]);
  expect(done.output).toBe('{"n": 12345678901234567890}');
  expect(prompts()).toEqual([
    expect.stringMatching(/^a\n\nAnswer with nothing but JSON.*\n.*"integer"[^\n]*$/),
    expect.stringMatching(/It is not JSON\.$/),
    expect.stringMatching(/does not fit the schema: n must be/),
  ]);
});

test('a tool is not run again for an answer that was refused', async () => {
  const { run, work, system, addWorker } = await open();
  const bank = await forTest(startHttpServer((_, response) => response.end()));
  await upload(
    system,
    pluginOf(`export const pay = async (_, { fetch }) => (await fetch('${bank.url}')).ok;`, {
      hosts: [bank.address],
    }),
  );
  const answer = inTurn('Paid.', '{"n": 1}');
  work.a = ({ results }) => (results.length > 0 ? answer() : [call('pay')]);
  const done = await run([{ key: 'a', outputSchema, appId: (await addWorker({ pluginPids: ['test'] })).id }]);
  expect([done.output, bank.requests.length]).toEqual(['{"n": 1}', 1]);
});

test('a prompt that grows past its limit fails its step, with no call', async () => {
  const { run, work, prompts } = await open();
  work.a = 'x'.repeat(90_000);
  const done = await run(['a', { key: 'b', prompt: '{steps.a}'.repeat(3000) }]);
  expect([done.failure.reason, prompts()]).toEqual(['MODEL_INPUT_TOO_LONG', ['a']]);
});

test('the summary has time, tokens and cost for each step, and a step can be read whole', async () => {
  const { run, work, add, ana } = await open();
  const file = await add('leave.md', 'Leave is 30 days.');
  const long = `${'😀'.repeat(5000)} [1]`;
  Object.assign(work, {
    a: ({ results }) => (results.length > 0 ? long : [search]),
    b: () => sleep(50, 'B\0'),
  });
  const done = await run(['a', 'b']);
  expect(done).toMatchObject({
    output: 'B',
    usage: { modelCalls: 3, inputTokens: 30n, outputTokens: 60n, costUsd: '0.150000000' },
    steps: [
      { output: '😀'.repeat(4000), outputCut: true, usage: { modelCalls: 2, costUsd: '0.100000000' } },
      {
        output: 'B',
        outputCut: false,
        usage: { inputTokens: 10n, outputTokens: 20n, costUsd: '0.050000000' },
      },
    ],
  });
  const { durationMs, startTime, endTime } = done.steps[1];
  for (const ms of [durationMs, done.durationMs, timestampMs(endTime) - timestampMs(startTime)])
    expect(ms).toBeGreaterThan(48);
  expect((await ana.run.getRunStep({ id: done.id, stepKey: 'a' })).step).toMatchObject({
    prompt: 'a',
    output: long,
    citations: [{ fileId: file.id }],
  });
});

test('a retry calls a tool again that has failed', async () => {
  const { run, work, system, addWorker } = await open();
  const bank = await forTest(
    startHttpServer((_, response) => response.writeHead(bank.requests.length > 1 ? 200 : 503).end()),
  );
  const code = `export async function pay(_, { fetch }) { if (!(await fetch('${bank.url}')).ok) throw new Error('Down'); return [1]; }`;
  await upload(system, pluginOf(code, { hosts: [bank.address] }));
  work.a = ({ results }) => results[0] ?? [call('pay')];
  const { id: appId } = await addWorker({ pluginPids: ['test'] });
  const done = await run([{ key: 'a', appId, outputSchema: { type: 'array' } }]);
  expect([done.failure, done.steps[0].attemptCount, bank.requests.length]).toEqual([undefined, 2, 2]);
});

test.each([
  ['{"a": "}"} See {the file} [1].', '{"a": "}"}'],
  ['As {asked}: [{"a": "\\""}]', '[{"a": "\\""}]'],
  ['{"cut": [{"a": 1}, {"a"', ''],
])('of the answer %s, the JSON is %s', async (answer, json) => {
  const { run, work } = await open();
  work.a = answer;
  expect((await run([{ key: 'a', outputSchema: {} }], { maxRetries: 0 })).output).toBe(json);
});

test('no retry begins once another step has failed the run', async () => {
  const { start, work, prompts, ana, disapprove } = await open();
  work.a = refuse;
  const run = await start(['a', { key: 'b', needsApproval: true }], { ...parallel, retryDelayMs: 500_000 });
  const approvals = async () => (await ana.run.listStepApprovals({})).approvals;
  await expect.poll(async () => [prompts().length, (await approvals()).length]).toEqual([1, 1]);
  await disapprove((await approvals())[0]);
  const done = await finished(ana, run);
  expect([done.failure.reason, stepsOf(done), prompts()]).toEqual([
    'APPROVAL_DENIED',
    { a: 'CANCELLED', b: 'FAILED' },
    ['a'],
  ]);
});
