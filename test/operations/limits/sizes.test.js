// Limits on sizes that no field of a request states, each at its figure and far over.
import { randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import { Mode } from 'mandate/gen/mandate/agents/v1/app_pb';
import { ExecutionMode } from 'mandate/gen/mandate/workflows/v1/definition_pb';
import { Complexity } from 'mandate/gen/mandate/workflows/v1/run_pb';
import { expect, test } from 'vitest';
import { call, search } from '../../support/agents.js';
import { burst, openTail, outcome, post, publishAll, range } from '../../support/calls.js';
import { createOffice } from '../../support/documents.js';
import { forSuite, forTest, isLong, longTest, ownNode } from '../../support/fixtures.js';
import { ask, collect, createCustomer, reachingLoopback, startModelServer } from '../../support/models.js';
import { pluginOf, tryTool, upload } from '../../support/plugins.js';
import { formEnd, formHead, formType, MiB } from '../../support/uploads.js';
import { createVendorCustomer } from '../../support/vendors.js';
import { createWorkshop, eventsOf, finished, refuse, statusOf } from '../../support/workflows.js';

const node = forSuite((keep) => ownNode(reachingLoopback, keep));
const setUp = () => createWorkshop(node, forTest);
const sizedPlugin = pluginOf("export const sized = ({ length }) => 'x'.repeat(length);");
const endOf = (run) => run.failure?.reason ?? statusOf(run);

test("a plugin's result", async () => {
  const { system } = await setUp();
  await upload(system, sizedPlugin);
  const giving = (length) => outcome(tryTool(system, 'test', 'sized', { length }));
  expect([await giving(256 * 1024 - 2), await giving(10_000_000)]).toEqual(['OK', 'TOOL_TOO_COSTLY']);
});

test("a chat's tools in one round", async () => {
  const { system, model, addWorker, ask } = await setUp();
  await upload(system, sizedPlugin);
  const app = await addWorker({ pluginPids: ['test'] });
  async function resultsOf(calls) {
    model.script.peer = ({ results }) => (results.length > 0 ? 'Done.' : calls);
    await ask(app);
    return model.asked.at(-1).results;
  }
  for (const count of [16, 400])
    expect(await resultsOf(range(0, count).map((length) => call('sized', { length })))).toHaveLength(16);
});

test("a step's output and prompt, and a run's resumes", async () => {
  const { run, resume, work } = await setUp();
  Object.assign(work, {
    full: 'x'.repeat(100_000),
    half: 'x'.repeat(99_990),
    huge: 'x'.repeat(1_000_000),
    use: 'Done.',
    failing: refuse,
  });
  const once = { maxRetries: 0 };
  const using = (count) => run(['half', { key: 'use', prompt: `use ${'{steps.half}'.repeat(count)}` }], once);
  const runs = [run(['full'], once), run(['huge'], once), using(2), using(500)];
  expect((await Promise.all(runs)).map(endOf)).toEqual([
    'COMPLETED',
    'OUTPUT_INVALID',
    'COMPLETED',
    'MODEL_INPUT_TOO_LONG',
  ]);
  const failed = await run(['failing'], once);
  for (const _ of range(0, 20)) await resume(failed);
  expect(await burst(100, () => resume(failed))).toEqual({ CAP_REACHED: 100 });
});

test("a file in one message, a file's chunks, and a search's keywords", { timeout: 400_000 }, async () => {
  const { upload: uploadFile, add, search } = await setUp();
  const sending = (megabytes) => outcome(uploadFile('zeros.bin', Buffer.alloc(megabytes * 2 ** 20)));
  expect([await sending(7), await sending(9)]).toEqual(['OK', 'REQUEST_TOO_LARGE']);
  if (isLong) expect((await add('full.md', '# a\n\nb\n\n'.repeat(100_000))).chunkCount).toBe(100_000);
  if (isLong)
    expect((await add('many.md', '# a\n\nb\n\n'.repeat(200_000))).failureMessage).toContain('100,000 chunks');
  await add('tea.txt', 'Tea');
  const after = async (count) =>
    (
      await search(
        `${range(0, count)
          .map((n) => `w${n}w`)
          .join(' ')} tea`,
      )
    ).length;
  expect([await after(199), await after(600)]).toEqual([1, 0]);
});

test('a reply of Tail', async () => {
  const { ana } = await setUp();
  await publishAll(
    ana,
    'c',
    range(0, 100).map(() => 'x'.repeat(60_000)),
  );
  expect((await openTail(ana, { channelName: 'c', fromOldest: true })).first.messages).toHaveLength(4);
});

test("a tool's result, as the model gets it", async () => {
  const { system, model, addWorker, ask } = await setUp();
  await upload(system, sizedPlugin);
  const app = await addWorker({ pluginPids: ['test'], modeConfig: { maxContextTokens: 1_000_000 } });
  async function seen(length) {
    model.script.peer = ({ results }) => (results.length > 0 ? 'Done.' : [call('sized', { length })]);
    await ask(app);
    return model.asked.at(-1).results[0].replace(/x+/, ({ length: count }) => count);
  }
  expect([await seen(100_000), await seen(250_000)]).toEqual(['100000', '100000… [cut]']);
});

test("an answer's citations", async () => {
  const { add, model, addApp, ask } = await setUp();
  const { id } = await add('long.txt', range(0, 200).join(' '));
  const app = await addApp({ mode: Mode.SUPERVISOR });
  async function cited(count) {
    const reads = range(0, count).map((offset) => call('read', { file_id: id, offset }));
    // A planner is stopped if it calls the same tools in every round.
    let round = 0;
    model.script.planner = () =>
      reads.length > 0 ? [...reads.splice(0, 15), ...(round++ % 2 ? [search] : [])] : 'done';
    model.script.synthesizer = 'It is a list.';
    return (await ask(app)).citations.length;
  }
  expect([await cited(49), await cited(150)]).toEqual([49, 50]);
});

test("a plan's tasks, and the texts that are gathered from steps", async () => {
  const { ana, model, worker, work, run } = await setUp();
  async function planned(count) {
    model.script.decomposer = JSON.stringify({ tasks: range(0, count).map((n) => ({ task: `task${n}` })) });
    const request = { goal: 'Go', appIds: [worker.id], options: { complexity: Complexity.COMPLEX } };
    return finished(ana, (await ana.run.startRun(request)).run);
  }
  work.task0 = 'word '.repeat(20_000);
  work.task1 = 'more '.repeat(20_000);
  expect((await planned(12)).steps).toHaveLength(12);
  expect(model.by('reporter')[0].last).toMatch(/^(?=.*\[cut\]).{50000,100000}$/s);
  expect(eventsOf(await planned(500), 'STAGE_FAILED')[0].reason).toBe('PLAN_INVALID');

  const gathered = async (count) =>
    (
      await run(
        range(0, count).map((n) => ({ key: `s${n}`, prompt: 'task0' })),
        { mode: ExecutionMode.PARALLEL },
      )
    ).output;
  expect(await gathered(3)).not.toContain('[cut]');
  expect(await gathered(20)).toMatch(/^(?=.*\[cut\]).{250000,410000}$/s);
});

test("an upload's form: its parts, and a field", async () => {
  const { editor } = await setUp();
  async function sending(count, name, value) {
    const field = `--cut\r\ncontent-disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`;
    const headers = { 'x-api-key': editor.secret, 'content-type': formType };
    return (await post(node, '/files', `${field.repeat(count)}${formHead}Hi${formEnd}`, headers)).json
      .message;
  }
  // Within the form's limits, the fields' own bounds speak.
  expect(await sending(2499, 'reader_user_ids', editor.userId)).toContain('2,499 items');
  expect(await sending(100_000, 'reader_user_ids', editor.userId)).toContain('more than 2,500 parts');
  expect(await sending(1, 'external_id', 'x'.repeat(16_383))).toContain('16,383 characters');
  expect(await sending(1, 'external_id', 'x'.repeat(10 * MiB))).toContain('more than 16,384 bytes');
});

test('the history that an app gets as a model', async () => {
  const { system, addApp, ana, model } = await setUp();
  await system.centralPoint.createCentralPoint({ name: 'desk', appId: (await addApp()).id });
  const messages = range(0, 20_001).map((n) => ({ role: n % 2 ? 'assistant' : 'user', content: `${n}` }));
  const { status } = await post(
    node,
    '/v1/chat/completions',
    { model: 'app/desk', messages },
    { 'x-api-key': ana.secret },
  );
  // The RPC behind it refuses more than 2,000.
  expect([status, model.by('router')[0].messages.at(-2).content]).toEqual([200, '19999']);
});

longTest("a model's answer", { timeout: 240_000 }, async () => {
  const server = await forTest(startModelServer());
  const { agent } = await createCustomer(node, server);
  const eventOf = (delta, finish_reason) =>
    `data: ${JSON.stringify({ choices: [{ index: 0, delta, finish_reason }] })}\n\n`;
  const piece = eventOf({ content: 'x'.repeat(64 * 1024) });
  function* events(megabytes) {
    for (const _ of range(0, 16 * megabytes)) yield piece;
    yield `${eventOf({}, 'stop')}data: [DONE]\n\n`;
  }
  function streamed(megabytes) {
    server.act = ({ begin, response }) => {
      begin();
      Readable.from(events(megabytes)).pipe(response);
    };
    return outcome(collect(agent.model.streamGenerate({ request: ask('Hi') })));
  }
  expect([await streamed(127), await streamed(10_000)]).toEqual(['OK', 'MODEL_UNAVAILABLE']);
});

test("a plugin's archive, and a recipe", async () => {
  const { system, addRecipe } = await setUp();
  const packing = (data, version) =>
    outcome(upload(system, { ...pluginOf('export const a = () => 1;', { version }), data }));
  expect([
    await packing(randomBytes(4.9 * MiB), '1.0.0'),
    await packing(randomBytes(9 * MiB), '2.0.0'),
    await packing(Buffer.alloc(24.9 * MiB), '3.0.0'),
    await packing(Buffer.alloc(250 * MiB), '4.0.0'),
  ]).toEqual(['OK', 'PLUGIN_TOO_LARGE', 'OK', 'PLUGIN_TOO_LARGE']);
  const ofSteps = (count) =>
    outcome(addRecipe(range(0, count).map((n) => ({ key: `s${n}`, prompt: 'x'.repeat(20_000) }))));
  expect([await ofSteps(25), await ofSteps(100)]).toEqual(['OK', 'RECIPE_INVALID']);
});

test("a query's words for documents", async () => {
  const { create, list, author } = await createOffice(node);
  const words = (count) =>
    range(0, count)
      .map((n) => `w${n}`)
      .join(' ');
  await create({ markdown: words(20) });
  const found = async (query) => (await list(author, { query })).length;
  expect([
    await found(`${words(19)} absent`),
    await found(`${words(20)} absent`),
    await found(words(40)),
  ]).toEqual([0, 1, 1]);
});

longTest("a stored response's input, with those before it", async () => {
  const { openai } = await createVendorCustomer(node, forTest);
  const say = (megabytes, previous_response_id) =>
    openai.responses.create({ model: 'gpt', input: 'x'.repeat(megabytes * MiB), previous_response_id });
  const { id } = await say(4.9, (await say(5)).id);
  await expect(say(9, id)).rejects.toThrow('10');
});
