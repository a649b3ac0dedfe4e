import { Framework, Mode } from 'mandate/gen/mandate/agents/v1/app_pb';
import { ChatStatus } from 'mandate/gen/mandate/agents/v1/chat_pb';
import { beforeEach, describe, expect, test } from 'vitest';
import { addModelConfig, call, createDesk, search } from '../support/agents.js';
import { refusal } from '../support/calls.js';
import { forSuite, openNode } from '../support/fixtures.js';

const desk = forSuite(async (keep) => {
  const made = await createDesk(openNode, keep);
  const [leave, other] = await Promise.all([
    made.add('leave.md', '# Leave\n\nEveryone has 30 days of leave.'),
    made.add('board.md', 'Leave is cut in Nightjar.'),
  ]);
  return { ...made, leave, other, usual: made.model.script };
});
beforeEach(() => {
  Object.assign(desk.model, { script: { ...desk.usual }, asked: [] });
});

const frameworks = ['LANGGRAPH', 'OPENAI_AGENTS'];
const two = ['mandate.knowledge', 'mandate.signals'];
const script = (lines) => Object.assign(desk.model.script, lines);
const inTurn =
  (...lines) =>
  () =>
    lines.length > 1 ? lines.shift() : lines[0];

test.for([
  ...frameworks.flatMap((framework) => [
    [framework, 'SUPERVISOR', 'router planner planner synthesizer'],
    [framework, 'COORDINATOR', 'coordinator specialist specialist coordinator'],
    [framework, 'HANDOFF', 'peer peer'],
  ]),
  ['LANGGRAPH', 'GROUNDED', 'router planner planner synthesizer validator'],
])('%s in %s mode gives a cited answer, whole and streamed', async ([framework, mode, steps]) => {
  const { model, addApp, ask, listen, leave } = desk;
  const app = await addApp({ framework: Framework[framework], mode: Mode[mode], whoami: 'I am Otto.' });
  const [more, count] = [{ resourceId: `file/${leave.id}` }, steps.split(' ').length];
  const reply = await ask(app, more);
  expect(reply).toMatchObject({
    status: ChatStatus.COMPLETED,
    answer: 'You have 30 days [1].',
    citations: [
      {
        number: 1,
        fileId: leave.id,
        filename: 'leave.md',
        text: expect.stringContaining('30 days'),
        cited: true,
      },
    ],
    warnings: [],
    usage: { modelCalls: count, outputTokens: BigInt(20 * count), costUsd: (0.05 * count).toFixed(9) },
  });
  const [before, after] = model.asked.filter(({ offered }) => offered.includes('search'));
  expect(before.messages.slice(1)).toEqual([
    { role: 'user', content: mode === 'COORDINATOR' ? 'Find the days of leave.' : 'How much leave?' },
  ]);
  expect(before.tools[0].function.parameters).toMatchObject({ required: ['query'] });
  expect(after.messages.slice(2)).toMatchObject([
    { role: 'assistant', tool_calls: [{ id: 'id_0', function: search }] },
    { role: 'tool', tool_call_id: 'id_0', content: expect.stringContaining('30 days') },
  ]);
  expect(model.asked.findLast(({ who }) => who !== 'validator')).toMatchObject({
    system: expect.stringContaining('I am Otto.'),
    model: 'large',
  });
  expect(model.take()).toBe(steps);

  const { all, text, done } = await listen(app, more);
  expect({ ...done, conversationId: '' }).toEqual({ ...reply, conversationId: '' });
  expect([text, all('step').length, all('citation')]).toEqual([reply.answer, count, reply.citations]);
  expect(all('text')).toHaveLength(mode === 'GROUNDED' ? 1 : 5);
  expect([...all('toolCall'), ...all('toolResult')]).toMatchObject([
    { pid: 'mandate.knowledge', tool: 'search' },
    { failed: false },
  ]);
});

describe.for(frameworks)('on %s', (name) => {
  const addApp = (mode, modeConfig, more) =>
    desk.addApp({ framework: Framework[name], mode: Mode[mode], modeConfig, ...more });

  test('the router answers, asks back, or plans if it cannot be read', async () => {
    const [app, blunt] = [
      await addApp('SUPERVISOR'),
      await addApp('SUPERVISOR', { enabledClarificationIntent: false }),
    ];
    const plans = 'router planner planner synthesizer';
    for (const [which, router, steps] of [
      [app, ' Respond.', 'router responder'],
      [app, '{"route": "clarify"}', 'router clarifier'],
      [app, 'I would respond, or', plans],
      [app, '', plans],
      [blunt, 'clarify', plans],
    ]) {
      script({ router });
      await desk.ask(which);
      expect(desk.model.take()).toBe(steps);
    }
  });

  test("bad arguments, an unknown tool and a tool's error go back to the model", async () => {
    const bad = [
      call('search', '{"query": '),
      call('search', { words: 1 }),
      call('delete_all'),
      call('read', { file_id: desk.id }),
    ];
    script({ planner: inTurn(bad, 'done') });
    expect((await desk.ask(await addApp('SUPERVISOR'))).status).toBe(ChatStatus.COMPLETED);
    expect(desk.model.by('planner')[1].results).toEqual(
      expect.arrayContaining(
        [/not JSON/, /query/, /delete_all/, /no file/].map((pattern) => expect.stringMatching(pattern)),
      ),
    );
  });

  test('a failed validation gets one more try, and then a refusal; nothing streams before it has passed', async () => {
    for (const mode of ['SUPERVISOR', 'HANDOFF']) {
      const app = await addApp(mode, { enabledLlmValidation: true });
      script({
        peer: 'Wrong.',
        synthesizer: ({ system }) => (system.includes('It is invented') ? 'Right.' : 'Wrong.'),
        validator: ({ last }) => (last.includes('Wrong.') ? 'FAIL: It is invented.' : 'PASS'),
      });
      expect((await desk.listen(app)).all('text')).toEqual(['Right.']);
      desk.model.take();
      script({ validator: '**Fail**' });
      expect(await desk.listen(app)).toMatchObject({
        text: expect.stringMatching(/^I could not/),
        done: { status: ChatStatus.REFUSED, citations: [] },
      });
      expect(desk.model.take()).toMatch(/(synthesizer|peer) validator synthesizer validator$/);
      for (const validator of [
        'Hm.',
        '',
        'Passage 1 says otherwise.',
        'This cannot PASS.',
        'Pass? No. FAIL',
      ]) {
        script({ validator });
        expect((await desk.ask(app)).status).toBe(ChatStatus.REFUSED);
      }
    }
  });

  const alternate =
    (...names) =>
    () => [call(names.reverse()[0], { query: 'leave' })];
  const transfer = ({ offered }) => [call(offered.at(-1))];
  test.for([
    ['SUPERVISOR', {}, { planner: [search] }, '3 rounds of tools', 'planner', 4],
    ['SUPERVISOR', { maxToolRounds: 1 }, { planner: [search] }, '1 rounds of tools', 'planner', 2],
    ['SUPERVISOR', { maxAgentHops: 5 }, { planner: alternate('search', 'read') }, '5 hops', 'planner', 6],
    [
      'COORDINATOR',
      {},
      { coordinator: [call('delegate_to_knowledge')], specialist: 'Nothing.' },
      '3 tasks in a row for knowledge',
      'specialist',
      3,
    ],
    [
      'COORDINATOR',
      {},
      { coordinator: alternate('delegate_to_knowledge', 'delegate_to_signals'), specialist: 'Nothing.' },
      '15 hops',
      'specialist',
      15,
    ],
    ['COORDINATOR', { maxToolRounds: 2 }, { specialist: [search] }, '2 rounds of tools', 'specialist', 3],
    ['HANDOFF', {}, { peer: transfer }, '10 handoffs', 'peer', 11],
  ])(
    '%s with %j answers with what it has at a limit, and says so: %#',
    async ([mode, modeConfig, lines, limit, who, count]) => {
      script(lines);
      const { answer, warnings, status } = await desk.ask(
        await addApp(mode, modeConfig, { pluginPids: two }),
      );
      expect([status, answer]).toEqual([
        ChatStatus.COMPLETED,
        `You have 30 days [1].\n\nI had to stop at my limit of ${limit}, so this may be incomplete.`,
      ]);
      expect(warnings).toMatchObject([{ reason: 'LIMIT_REACHED' }]);
      expect(desk.model.by(who)).toHaveLength(count);
    },
  );

  test('peers begin at the entry agent, have their own tools, and see what has been said', async () => {
    script({
      peer: ({ offered, results }) =>
        offered.includes('search') ? `After ${results.length}.` : [call('transfer_to_knowledge')],
    });
    expect(
      (await desk.ask(await addApp('HANDOFF', { entryPid: 'mandate.signals' }, { pluginPids: two }))).answer,
    ).toBe('After 1.');
    expect(desk.model.asked[1].offered).toEqual(['search', 'knowledge_read', 'transfer_to_signals']);
  });

  test("each node's settings reach its model", async () => {
    const { model, system, ask } = desk;
    const { id: modelConfigId } = await addModelConfig(system, model, {
      name,
      defaultModel: 'other',
      apiKey: 'sk-of-another-config',
    });
    const node = (n) => ({
      modelName: `model-${n}`,
      temperature: n / 10,
      maxTokens: 100 + n,
      prompt: `You are the node${n}.`,
    });
    const fields = ['routerNode', 'plannerNode', 'synthesizerNode', 'validationNode', 'suggestionNode'];
    const nodes = Object.fromEntries(
      fields.map((field, n) => [field, { ...node(n), ...(n === 2 && { modelConfigId }) }]),
    );
    script({ node3: 'PASS', node4: '1. Why?\n- When?\n\nWho?\nMore?' });
    const reply = await ask(
      await addApp('SUPERVISOR', {
        ...nodes,
        enabledLlmValidation: true,
        enabledSuggestion: true,
        enabledParallelToolCalls: false,
      }),
    );
    expect(reply).toMatchObject({ suggestions: ['Why?', 'When?', 'Who?'], usage: { costUsd: '' } });
    expect(model.asked).toMatchObject(
      fields.map((_, n) => ({
        who: `node${n}`,
        model: `model-${n}`,
        temperature: n / 10,
        max_tokens: 100 + n,
      })),
    );
    expect(model.asked[1].parallel_tool_calls).toBe(false);
    expect(model.asked.map(({ request }) => request.headers.authorization.includes('another'))).toEqual([
      false,
      false,
      true,
      false,
      false,
    ]);
  });

  test('a step that fails or takes too long is explained by the error handler, or else is the error', async () => {
    script({ planner: () => new Promise(() => {}) });
    const app = await addApp('SUPERVISOR', {
      plannerNode: { timeoutSeconds: 1 },
      errorHandlerNode: { modelName: 'spare' },
    });
    expect(await desk.ask(app)).toMatchObject({
      status: ChatStatus.FAILED,
      answer: 'Sorry, I could not finish.',
      warnings: [{ reason: 'STEP_TIMED_OUT' }],
    });
    expect(desk.model.by('error')).toMatchObject([{ model: 'spare' }]);
    script({ planner: { status: 400 }, error: { status: 400 } });
    expect((await refusal(desk.ask(app))).reason).toBe('MODEL_REQUEST_REFUSED');
  });
});

test('grounded mode needs a resource, and its tools reach no other, whatever the model asks', async () => {
  const { model, addApp, ask, leave, other } = desk;
  const app = await addApp({
    mode: Mode.GROUNDED,
    modeConfig: { scopeRules: 'Only law.', enabledValidator: false, maxToolRounds: 2 },
  });
  expect((await refusal(ask(app))).fields).toEqual(['resource_id']);
  script({
    router: 'The days.',
    planner: inTurn(
      [call('search', { query: 'Nightjar leave' })],
      [call('read', { file_id: other.id })],
      [search],
    ),
  });
  expect((await ask(app, { resourceId: leave.id })).answer).toContain('2 rounds of tools');
  expect(JSON.stringify(model.asked)).not.toContain('is cut in');
  expect(model.asked.map(({ system }) => system.includes('Only law.'))).toEqual(Array(5).fill(true));
  expect(model.by('planner')[0].system).toContain('The days.');
});

test('a fallback is warned of, and a slow model is given up after the time of every step', async () => {
  const { model, system, addApp, ask } = desk;
  const { id } = await addModelConfig(system, model, {
    name: 'shaky',
    defaultModel: 'down',
    fallbackModel: 'large',
  });
  script({ router: ({ model: name }) => (name === 'down' ? { status: 404 } : 'respond') });
  expect((await ask(await addApp({ modelConfigId: id }))).warnings).toMatchObject([
    { reason: 'FALLBACK_USED', message: expect.stringContaining('"down"') },
  ]);
  script({ router: () => new Promise(() => {}) });
  expect(
    (await ask(await addApp({ modeConfig: { nodeExecutionTimeoutSeconds: 1 } }))).warnings,
  ).toMatchObject([{ message: 'The step router took more than 1 s.' }]);
});

test('a model gets the last messages, within its context, and with compaction a summary of the rest', async () => {
  const { model, addApp, ask, ana } = desk;
  script({
    router: 'respond',
    responder: ({ last }) => `To ${last.slice(0, 5)}`,
    compactor: ({ last }) => `Sum of ${last.match(/User: \w+|Sum of .*/g).join('+')}`,
  });
  async function talk(modeConfig, messages = ['one', 'two', 'three', 'four']) {
    const app = await addApp({ modeConfig });
    let conversationId;
    for (const message of messages) ({ conversationId } = await ask(app, { message, conversationId }));
    const {
      system,
      messages: [, ...sent],
    } = model.asked.at(-1);
    return { system, conversationId, sent: sent.map(({ content }) => content.slice(0, 8)) };
  }
  expect((await talk({})).sent).toEqual(['…', 'To one', 'two', 'To two', 'three', 'To three', 'four']);
  expect((await talk({ messageContextWindow: 0 })).sent).toEqual(['four']);
  expect((await talk({ maxContextTokens: 1000 }, ['x '.repeat(4000), 'two', 'three'])).sent).toEqual([
    '…',
    'To x x x',
    'two',
    'To two',
    'three',
  ]);
  const { system, sent, conversationId } = await talk({
    messageContextWindow: 2,
    enabledAutoCompact: true,
    autocompact: { modelName: 'small' },
  });
  expect([sent, system.split('\n').at(-1), model.by('compactor')[0].model]).toEqual([
    ['three', 'To three', 'four'],
    'Sum of Sum of User: one+User: two',
    'small',
  ]);
  expect((await ana.conversation.getConversation({ id: conversationId })).messages).toHaveLength(8);
});
