// Limits on sizes that no field of a request states, each at its figure and far over.
import { expect, test } from 'vitest';
import { call } from '../support/agents.js';
import { openTail, outcome, publishAll, range } from '../support/calls.js';
import { forSuite, forTest, isLong, ownNode } from '../support/fixtures.js';
import { reachingLoopback } from '../support/models.js';
import { pluginOf, tryTool, upload } from '../support/plugins.js';
import { createWorkshop, refuse, statusOf } from '../support/workflows.js';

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
  expect(await outcome(resume(failed))).toBe('CAP_REACHED');
});

test("a file in one message, a file's chunks, and a search's keywords", async () => {
  const { upload: uploadFile, add, search } = await setUp();
  const sending = (megabytes) => outcome(uploadFile('zeros.bin', Buffer.alloc(megabytes * 2 ** 20)));
  expect([await sending(7), await sending(9)]).toEqual(['OK', 'REQUEST_TOO_LARGE']);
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
