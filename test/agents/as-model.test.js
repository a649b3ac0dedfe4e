import OpenAI from 'openai';
import { expect, test } from 'vitest';
import { addModelConfig, createDesk } from '../support/agents.js';
import { forTest, openNode as node } from '../support/fixtures.js';

const question = { model: 'app/desk', messages: [{ role: 'user', content: 'How much leave?' }] };

async function setUp() {
  const desk = await createDesk(node, forTest);
  const app = await desk.addApp();
  await desk.system.centralPoint.createCentralPoint({ name: 'desk', appId: app.id });
  const connect = ({ secret }) =>
    new OpenAI({ baseURL: `${node.httpUrl}/v1`, apiKey: secret, maxRetries: 0 });
  const visitor = await desk.addPerson([await desk.addRole(['apps:chat', 'files:read'])]);
  return { ...desk, app, connect, visitor, openai: connect(visitor) };
}

test('a chat front end lists an app and talks to it, with its own history and without models:call', async () => {
  const { openai, add, model, visitor } = await setUp();
  await add('leave.txt', 'Everyone has 30 days of paid leave.');
  expect((await openai.models.list()).data.map(({ id }) => id)).toEqual(['app/desk']);
  const earlier = [
    { role: 'system', content: 'You are a pirate.' },
    { role: 'user', content: 'I am in Oslo.' },
    { role: 'assistant', content: 'Noted.' },
  ];
  const content = 'You have 30 days [1].\n\n[1] leave.txt';
  expect(
    await openai.chat.completions.create({ ...question, messages: [...earlier, ...question.messages] }),
  ).toMatchObject({
    model: 'app/desk',
    choices: [{ message: { content }, finish_reason: 'stop' }],
    usage: { prompt_tokens: 40, completion_tokens: 80 },
    mandate: {
      status: 'completed',
      citations: [{ filename: 'leave.txt' }],
      cost_usd: '0.200000000',
      left_out: ['system'],
    },
  });
  expect(model.asked[0].messages.slice(1)).toEqual([...earlier.slice(1), ...question.messages]);
  expect(
    (await openai.chat.completions.stream(question).finalChatCompletion()).choices[0].message.content,
  ).toBe(content);
  expect((await visitor.conversation.listConversations({})).conversations).toEqual([]);
});

test('it is refused as a chat with that app would be, and by name for what an app cannot take', async () => {
  const { openai, connect, addPerson, addRole, deny, app, system } = await setUp();
  const refusal = (more, client = openai) =>
    client.chat.completions.create({ ...question, ...more }).catch((error) => error);
  expect(await refusal({ tools: [{ type: 'function', function: { name: 'a' } }] })).toMatchObject({
    status: 400,
    param: 'tools',
  });
  expect(await refusal({ messages: [{ role: 'assistant', content: 'Hi' }] })).toMatchObject({
    status: 400,
    param: 'messages',
  });
  const picture = {
    role: 'user',
    content: [{ type: 'image_url', image_url: { url: 'data:image/png;base64,AAAA' } }],
  };
  expect(await refusal({ messages: [picture] })).toMatchObject({ status: 400, param: 'messages[0].content' });
  expect((await refusal({ messages: [picture, ...question.messages] })).mandate.left_out).toEqual(['images']);
  expect(await refusal({ messages: [{ role: 'user', content: 'x'.repeat(32_001) }] })).toMatchObject({
    param: 'messages',
  });
  expect(await refusal({ model: 'app/' })).toMatchObject({ status: 400, param: 'model' });
  expect(await refusal({ model: 'app/none', stream: true })).toMatchObject({ status: 404 });
  expect(await refusal({}, connect(await addPerson([await addRole(['models:call'])])))).toMatchObject({
    status: 403,
  });
  await system.budget.createBudget({ limitUsd: '0.001', appId: app.id });
  expect(await refusal()).toMatchObject({ code: 'insufficient_quota' });
  await deny(['apps:chat'], `resource.id == "${app.id}"`);
  expect([(await refusal()).code, (await openai.models.list()).data]).toEqual(['policy_denied', []]);
});

test('a model config named app keeps its names', async () => {
  const { connect, ana, system, model } = await setUp();
  await addModelConfig(system, model, { name: 'app' });
  await connect(ana).chat.completions.create(question);
  expect(model.asked).toMatchObject([{ model: 'desk' }]);
});
