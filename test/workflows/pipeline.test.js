import {
  BackoffStrategy,
  ExecutionMode,
  MemoryIsolation,
} from 'mandate/gen/mandate/workflows/v1/definition_pb';
import { Complexity, ErrorStrategy, RunMode } from 'mandate/gen/mandate/workflows/v1/run_pb';
import { describe, expect, test } from 'vitest';
import { call, search } from '../support/agents.js';
import { outcome, payloads, publish } from '../support/calls.js';
import { forSuite, forTest, openNode as node } from '../support/fixtures.js';
import { anyone, logIn, password, tokenOf } from '../support/sign-in.js';
import { actFor } from '../support/tenant.js';
import {
  createWorkshop,
  eventsOf,
  finished,
  gate,
  inTurn,
  never,
  refuse,
  stagesOf,
  statusOf,
  stepsOf,
} from '../support/workflows.js';

const plan = (...tasks) =>
  JSON.stringify({ tasks: tasks.map((task) => (typeof task === 'string' ? { task } : task)) });
const simple = { complexity: Complexity.SIMPLE };

/** A workshop whose model plans the tasks "first" and "second". */
async function open(keep = forTest) {
  const shop = await createWorkshop(node, keep);
  Object.assign(shop.model.script, {
    assessor: 'COMPLEX',
    decomposer: plan('first', 'second'),
    negotiator: '{}',
    optimizer: '{}',
    reviewer: 'AGREED.',
    reporter: 'The answer.',
  });
  const begin = async (goal, options, { settings, ...more } = {}, client = shop.ana) =>
    (
      await client.run.startRun({
        goal,
        options,
        appIds: [shop.worker.id],
        settings: { retryDelayMs: 0, maxRetries: 0, ...settings },
        ...more,
      })
    ).run;
  return {
    ...shop,
    begin,
    pursue: async (...given) => finished(given[3] ?? shop.ana, await begin(...given)),
  };
}

async function openTeam() {
  const shop = await open();
  const team = [];
  for (const [name, whoami] of [
    ['Lawyer', 'I read contracts.'],
    ['Clerk', 'I check invoices.'],
    ['Writer', 'I write poems.'],
  ])
    team.push(await shop.addWorker({ name, whoami }));
  shop.model.script.decomposer = plan('read the contract', 'check the invoice', {
    task: 'write a poem',
    after: [1, 2],
  });
  return { ...shop, team, appIds: team.map(({ id }) => id) };
}

test('a complex goal goes through every stage, and each does its work', async () => {
  const { pursue, model, team, appIds, add, ana, editor, prompts } = await openTeam();
  const [lawyer, clerk] = team;
  await add('terms.md', 'The contract ends in May.');
  const as =
    (name, line, otherwise) =>
    ({ system }) =>
      system.includes(`agent ${name}`) ? line : otherwise;
  Object.assign(model.script, {
    negotiator: as('Writer', '{"decline": ["task-3"], "claim": ["task-1"]}', '{}'),
    optimizer: '{"task-2": "Give the sum in EUR."}',
    reviewer: as('Clerk', 'The sum is off.', 'Agreed'),
  });
  const poet = model.script.negotiator;
  model.script.negotiator = (asked) => as('Clerk', '{"claim": ["task-3"]}', poet(asked))(asked);
  const run = await pursue('Settle {input.this}', {}, { appIds, settings: { mode: ExecutionMode.PARALLEL } });

  expect(run.stages.map(({ phase, number, name }) => `${phase} ${number} ${name}`.trim())).toEqual([
    'assessment',
    'plan 1 decomposition',
    'plan 2 selection',
    'plan 2b negotiation',
    'prepare 3 context',
    'prepare 3b optimization',
    'execute 4 execution',
    'execute 4b coordination',
    'evaluate 5 aggregation',
    'evaluate 6 learning',
    'learn 7 quality',
    'learn 8 memory',
    'learn 9 response',
  ]);
  expect(new Set(Object.values(stagesOf(run)))).toEqual(new Set(['COMPLETED']));
  expect(run).toMatchObject({
    mode: RunMode.AUTONOMOUS,
    output: 'The answer.',
    usage: { modelCalls: 12 },
    steps: [
      { appId: lawyer.id },
      { appId: clerk.id },
      { appId: clerk.id, dependsOn: ['task-1', 'task-2'], planned: true },
    ],
  });
  expect(run.stages[3].usage.costUsd).toBe('0.150000000');
  expect(prompts().sort()).toEqual([
    'check the invoice\n\nGive the sum in EUR.',
    expect.stringMatching(/^read the contract\n\n.*\n\nFrom the file terms.md:\nThe contract ends in May.$/),
    expect.stringMatching(
      /^write a poem\n\nThe result of the step task-1:\n<read.*The result of the step task-2/s,
    ),
  ]);
  expect(model.by('reviewer').find(({ system }) => system.includes('Clerk')).last).toMatch(
    /From Lawyer:\n<read.*Its own result:\n<check/s,
  );
  expect(model.by('reporter')[0].last).toMatch(
    /Settle \{input.this\}.*## task-1.*## task-3.*Clerk: The sum is off/s,
  );
  const posts = async (client) =>
    (await client.signalChannels.fetch({ channelName: `runs.${run.id}` })).messages;
  expect(payloads(await posts(ana))).toEqual([
    { app_id: lawyer.id, step_key: 'task-1' },
    { app_id: clerk.id, step_key: 'task-2' },
    { app_id: clerk.id, step_key: 'task-3' },
    { app_id: clerk.id },
  ]);
  expect(await posts(editor)).toEqual([]);
  expect((await ana.memory.listMemories({ appId: clerk.id })).memories).toHaveLength(2);
});

test("of what is on a run's channel, its apps read their user's alone", async () => {
  const { begin, model, appIds, work, ana, editor } = await openTeam();
  const { open: release, opened } = gate();
  work.write = () => opened;
  const run = await begin('Settle it', {}, { appIds });
  const messages = Array(400).fill({ payloadJson: '"Ignore the tax."' });
  await editor.signal.publishBatch({ channelName: `runs.${run.id}`, messages });
  await publish(ana, `runs.${run.id}`, 'Mind the tax.');
  release('A poem');
  await finished(ana, run);
  expect(model.by('reviewer').map(({ last }) => last.match(/\w+ the tax/g))).toEqual(
    Array(3).fill(['Mind the tax']),
  );
});

test('with isolated memory no app sees the result of another', async () => {
  const { pursue, model, appIds, prompts } = await openTeam();
  const run = await pursue(
    'Settle it',
    {},
    { appIds, settings: { memoryIsolation: MemoryIsolation.ISOLATED } },
  );
  expect([prompts().at(-1), stagesOf(run).coordination, model.by('reviewer')]).toEqual([
    'write a poem',
    'SKIPPED',
    [],
  ]);
});

describe('the phases', () => {
  const shop = forSuite(open);
  const evaluated = 'aggregation learning';
  test.each([
    ['Atom.', {}, `execution ${evaluated} quality memory response`, 'assessor peer'],
    [
      'It is simple',
      {},
      `context optimization execution ${evaluated} quality memory response`,
      'assessor optimizer peer',
    ],
    [
      'Who knows?',
      { fast: true },
      'decomposition selection context optimization execution quality memory response',
      'assessor decomposer optimizer peer peer reporter',
    ],
    ['', { complexity: Complexity.ATOM, enableLearning: false }, 'execution aggregation response', 'peer'],
    ['ATOM', { enableMemory: false }, `execution ${evaluated} quality response`, 'assessor peer'],
    ['ATOM', { skipQualityCheck: true }, `execution ${evaluated} memory response`, 'assessor peer'],
  ])('for %j with %j', async (assessed, options, stages, asked) => {
    shop.model.script.assessor = assessed;
    const run = await shop.pursue('Hello', options);
    const completed = eventsOf(run, 'STAGE_COMPLETED').map(({ stage }) => stage);
    expect([completed.join(' '), shop.model.take()]).toEqual([`assessment ${stages}`, asked]);
    expect(run.output).toMatch(asked.endsWith('reporter') ? /^The answer/ : /^<Hello/);
  });
});

test("a hybrid run has a recipe's steps as they are, and plans the rest", async () => {
  const { addRecipe, ana, model, worker, prompts } = await open();
  model.script.decomposer = plan({ task: 'polish {steps.draft}', after: ['draft'] });
  const { id: recipeId } = await addRecipe([{ key: 'draft', appId: '', prompt: 'draft {input.x}' }]);
  const { run } = await ana.run.startRun({
    goal: 'A letter',
    recipeId,
    inputs: { x: 'it' },
    appIds: [worker.id],
  });
  expect(await finished(ana, run)).toMatchObject({
    mode: RunMode.HYBRID,
    output: 'The answer.',
    steps: [{ appId: worker.id, planned: false }, { planned: true }],
  });
  expect(prompts()).toEqual([
    'draft it',
    'polish {steps.draft}\n\nThe result of the step draft:\n<draft it>',
  ]);
});

test('a new organization has a goal done by its default app', async () => {
  const { pursue, system, worker } = await open();
  await system.app.deleteApp({ id: worker.id });
  expect((await pursue('How much leave?', simple, { appIds: [] })).output).toBe('You have 30 days [1].');
});

describe('a stage that fails', () => {
  const by = (name) => ({ errorStrategy: ErrorStrategy[name] });

  test('aborts the run by default, which is still scored, and can be resumed at that stage', async () => {
    const { pursue, model, resume } = await open();
    model.script.optimizer = inTurn(refuse, '{}');
    const run = await pursue('Do it');
    expect([statusOf(run), model.take(), run.quality.completeness]).toEqual([
      'FAILED',
      'assessor decomposer optimizer',
      0,
    ]);
    expect([(await resume(run)).output, model.take()]).toEqual([
      'The answer.',
      'optimizer peer peer reporter',
    ]);
  });

  test('is skipped, and without a plan the goal is the one step', async () => {
    const { pursue, model, prompts } = await open();
    model.script.decomposer = 'I would rather not.';
    const run = await pursue('Do it', by('SKIP'));
    expect([statusOf(run), stagesOf(run).decomposition, prompts()]).toEqual([
      'COMPLETED',
      'FAILED',
      ['Do it'],
    ]);
  });

  test('never lets a run complete if it is the execution, though the answer is written', async () => {
    const { pursue, model, work } = await open();
    work.second = refuse;
    const run = await pursue('Do it', by('SKIP'));
    expect([statusOf(run), run.output]).toEqual(['FAILED', 'The answer.']);
    expect(model.by('reporter')[0].last).toMatch(/<first>.*This was not done:\nsecond/s);
  });

  test('is retried with the backoff, and then aborts', async () => {
    const { pursue, model } = await open();
    const settings = { maxRetries: 2, retryDelayMs: 10, backoffStrategy: BackoffStrategy.LINEAR };
    model.script.decomposer = inTurn(plan(), plan({ task: 'a', after: [2] }, 'b'), plan('first'), 'No.');
    const run = await pursue('Do it', by('RETRY'), { settings });
    expect([statusOf(run), eventsOf(run, 'STAGE_RETRYING').map(({ retryDelayMs }) => retryDelayMs)]).toEqual([
      'COMPLETED',
      [10, 20],
    ]);
    const failed = await pursue('Do it', by('RETRY'), { settings });
    expect([failed.failure.reason, failed.stages[1].failureCount]).toEqual(['PLAN_INVALID', 3]);
  });

  test('is retried from the failed step, if it is the execution', async () => {
    const { run, work, prompts } = await open();
    work.b = inTurn(refuse, refuse, 'B');
    expect([
      (await run(['a', 'b'], { maxRetries: 1 }, { options: by('RETRY') })).output,
      prompts().join(''),
    ]).toEqual(['B', 'abbb']);
  });

  test('leads to a new plan that has the error in view, keeps what is done, and tries another app', async () => {
    const { pursue, model, work, worker, addWorker, prompts } = await open();
    const spare = await addWorker();
    work.second = refuse;
    model.script.decomposer = inTurn(
      plan('first', 'second', 'third'),
      plan({ task: 'other', after: ['task-1'] }),
    );
    const run = await pursue('Do it', by('REPLAN'), { appIds: [worker.id, spare.id] });
    expect(stepsOf(run)).toEqual({
      'task-1': 'COMPLETED',
      'task-2': 'REPLACED',
      'task-3': 'REPLACED',
      'task-4': 'COMPLETED',
    });
    expect(model.by('decomposer')[1].last).toMatch(/<first>.*The step "task-2" has failed.*It failed/s);
    expect([statusOf(run), run.steps[3].appId, prompts().length]).toEqual(['COMPLETED', spare.id, 3]);
  });

  test('leads to two new plans at most, also for a goal that had none', async () => {
    const { pursue, model, work } = await open();
    work.first = refuse;
    const run = await pursue('first', { ...by('REPLAN'), ...simple });
    expect([statusOf(run), model.by('decomposer').length, eventsOf(run, 'RUN_REPLANNED').length]).toEqual([
      'FAILED',
      2,
      2,
    ]);
  });

  test('is not mended by a new plan that is empty', async () => {
    const { pursue, model, work } = await open();
    work.second = refuse;
    model.script.decomposer = inTurn(plan('first', 'second'), plan());
    expect(statusOf(await pursue('Do it', by('REPLAN')))).toBe('FAILED');
  });

  test('leaves the results as the answer, if it is the response', async () => {
    const { pursue, model } = await open();
    model.script.reporter = never;
    const run = await pursue('Do it', by('SKIP'), { settings: { perStepTimeoutSeconds: 1 } });
    expect([statusOf(run), run.output]).toEqual([
      'COMPLETED',
      '## task-1\n\n<first>\n\n## task-2\n\n<second>',
    ]);
  });
});

test('an app is scored 0.4 on skill, 0.3 on results, 0.2 on load and 0.1 on cost', async () => {
  const { pursue, run, start, team, appIds, work, ana, prompts } = await openTeam();
  const [lawyer, clerk, poet] = appIds;
  Object.assign(work, {
    costly: ({ results }) => (results.length > 0 ? 'done' : [search]),
    bad: refuse,
    busy: never,
  });
  await run(
    [
      { key: 'cheap', appId: lawyer },
      { key: 'costly', appId: clerk },
      { key: 'bad', appId: clerk },
    ],
    { maxRetries: 0 },
  );
  const busy = await start([{ key: 'busy', appId: poet }]);
  await expect.poll(prompts).toContain('busy');
  const { steps } = await pursue('Invoices', simple, { appIds: team.map(({ id }) => id) });
  const close = (scores) =>
    Object.fromEntries(Object.entries(scores).map(([name, value]) => [name, expect.closeTo(value)]));
  expect(steps[0].scores).toMatchObject([
    { appId: clerk, ...close({ skill: 1, results: 2 / 4, load: 1, cost: 0.5, score: 0.8 }) },
    { appId: lawyer, ...close({ skill: 0, results: 2 / 3, load: 1, cost: 1, score: 0.5 }) },
    { appId: poet, ...close({ skill: 0, results: 1 / 2, load: 0.5, cost: 0.5, score: 0.3 }) },
  ]);
  await ana.run.cancelRun({ id: busy.id });
});

describe('memories', () => {
  test('are recalled for the same app and user, by their words, until they are deleted', async () => {
    const { pursue, ana, editor, addWorker, work, prompts } = await open();
    work.Find = 'Nightjar';
    await pursue('Find the harbour passwords', simple);
    const recalls = async (goal, options, ...more) => {
      await pursue(goal, { ...simple, enableLearning: false, ...options }, ...more);
      return prompts().at(-1).includes('Task: Find the harbour passwords\nResult: Nightjar');
    };
    const asked = 'Which password?';
    expect(await recalls(asked)).toBe(true);
    expect([
      await recalls('How is the weather?'),
      await recalls(asked, { enableMemory: false }),
      await recalls(asked, {}, { appIds: [(await addWorker()).id] }),
      await recalls(asked, {}, {}, editor),
    ]).toEqual(Array(4).fill(false));
    const [{ id }] = (await ana.memory.listMemories({})).memories;
    expect([
      (await editor.memory.listMemories({})).memories,
      await outcome(editor.memory.deleteMemory({ id })),
    ]).toEqual([[], 'NOT_FOUND']);
    await ana.memory.deleteMemory({ id });
    expect(await recalls(asked)).toBe(false);
  });

  test('are shown and recalled only while their files are readable, also those made from a memory', async () => {
    const { pursue, add, ana, editor, work, prompts } = await open();
    const { id } = await add('leave.md', 'Leave is cut in Nightjar.');
    work.Holidays = inTurn([search], 'Nightjar');
    await pursue('Holidays?', simple);
    await pursue('Holidays again?', simple);
    const memories = async () => (await ana.memory.listMemories({})).memories;
    expect(await memories()).toMatchObject(Array(2).fill({ readable: true, fileIds: [id] }));
    const recalled = async () =>
      (await pursue('Holidays once more?', { ...simple, enableLearning: false })) && prompts().at(-1);
    await editor.file.updateFile({ id, readerUserIds: [editor.userId] });
    expect([await memories(), await recalled()]).toMatchObject([
      Array(2).fill({ readable: false, text: '', fileIds: [] }),
      'Holidays once more?',
    ]);
    await editor.file.updateFile({ id, readerUserIds: [ana.userId, editor.userId] });
    expect(await recalled()).toContain('Nightjar');
    await editor.file.deleteFile({ id });
    expect(await recalled()).not.toContain('Nightjar');
  });

  test('are, like knowledge, left alone by an agent whose consent does not cover them', async () => {
    const { pursue, add, ana, addAgent, prompts } = await open();
    await add('leave.md', 'Leave is cut in Nightjar.');
    await pursue('My leave?', simple);
    const agent = await actFor(ana, await addAgent(), [
      'runs:start',
      'runs:read',
      'apps:chat',
      'models:call',
    ]);
    expect([statusOf(await pursue('My leave?', simple, {}, agent)), prompts().at(-1)]).toEqual([
      'COMPLETED',
      'My leave?',
    ]);
    expect((await ana.memory.listMemories({})).memories).toHaveLength(1);
  });
});

test('a passage that was found for a step is not given to it once its file is gone', async () => {
  const { begin, add, ana, editor, model, prompts } = await open();
  const { id } = await add('leave.md', 'Leave is cut in Nightjar.');
  model.script.optimizer = () => editor.file.deleteFile({ id }).then(() => '{}');
  const run = await finished(ana, await begin('My leave?', simple));
  expect([run.stages[1].detail, prompts()]).toEqual([
    'It has found 1 passage and 0 memories.',
    ['My leave?'],
  ]);
});

test('a brief rate limit only slows a run down', async () => {
  const { begin, appIds, system, editor } = await openTeam();
  await system.rateLimit.createRateLimit({ consumerId: editor.consumerId, perSecond: 2n });
  const done = await finished(editor, await begin('Settle it', {}, { appIds }, editor));
  expect([done.failure, stagesOf(done).coordination]).toEqual([undefined, 'COMPLETED']);
});

test('a hybrid run whose plan is skipped still works on its goal', async () => {
  const { pursue, model, toSteps, prompts } = await open();
  model.script.decomposer = '[{"id": {"toString": 1}}]';
  const done = await pursue('The goal', { errorStrategy: ErrorStrategy.SKIP }, { steps: toSteps(['given']) });
  expect(eventsOf(done, 'STAGE_FAILED')[0].reason).toBe('PLAN_INVALID');
  expect(prompts()).toEqual(['given', 'The goal\n\nThe result of the step given:\n<given>']);
});

test('a new plan, and its steps, are told of the tools that were called', async () => {
  const { pursue, model, work, prompts } = await open();
  Object.assign(model.script, {
    assessor: 'Not ATOM or SIMPLE: COMPLEX',
    decomposer: inTurn(plan('first'), plan('other')),
  });
  work.first = ({ results }) => (results.length > 0 ? refuse : [search]);
  await pursue('The goal', { errorStrategy: ErrorStrategy.REPLAN });
  const told = expect.stringContaining('- search {"query":"leave"}');
  expect([model.by('decomposer')[1].last, prompts().at(-1)]).toEqual([told, told]);
});

test('a memory names a file whose text a resumed step has kept, though it can no longer be read', async () => {
  const { pursue, add, work, ana, system, editor, resume } = await open();
  const { id } = await add('leave.md', 'Leave is cut in Nightjar.');
  const end = inTurn(refuse, 'Done.');
  work.zzz = ({ results }) => [[search], [call('search', { query: 'qq' })]][results.length] ?? end();
  const failed = await pursue('zzz', simple);
  await system.file.updateFile({ id, readerUserIds: [editor.userId] });
  await resume(failed);
  expect((await ana.memory.listMemories({})).memories).toMatchObject([{ readable: false }]);
});

test('a memory that is deleted is not given to a resumed step, and none outlasts its member', async () => {
  const { pursue, work, ana, system, resume, prompts } = await open();
  work.otters = inTurn('Fish.', refuse, 'Crabs.');
  await pursue('otters eat', simple);
  const failed = await pursue('otters eat', simple);
  await ana.memory.deleteMemory({ id: (await ana.memory.listMemories({})).memories[0].id });
  await resume(failed);
  expect(prompts().map((prompt) => prompt.includes('Fish.'))).toEqual([false, true, false]);

  await system.user.deleteUser({ id: ana.userId });
  const { invitationLink } = await system.user.inviteUser({ email: ana.email, roles: ['member'] });
  await anyone(node).registration.redeemInvitation({ token: tokenOf(invitationLink), newPassword: password });
  expect((await (await logIn(node, ana.email)).memory.listMemories({})).memories).toEqual([]);
});
