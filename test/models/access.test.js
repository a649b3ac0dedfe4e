import { expect, test } from 'vitest';
import { createDesk } from '../support/agents.js';
import { outcome, refusal } from '../support/calls.js';
import { forTest, openNode as node } from '../support/fixtures.js';
import { ask } from '../support/models.js';
import { mandateBin, mustRun } from '../support/programs.js';
import { actFor, connect } from '../support/tenant.js';
import { createVendorCustomer, speak } from '../support/vendors.js';

const call = (client, model) => outcome(client.model.generate(ask('Hi', { model })));
const usable = async (client, names) => {
  const outcomes = await Promise.all(names.map((name) => call(client, name)));
  return names.filter((_, index) => outcomes[index] !== 'MODEL_NOT_ALLOWED');
};
const listed = async (client) => (await client.model.listModels({})).models.map(({ name }) => name);

test('an alias leads to its model on every route, follows its config, and keeps it from being deleted', async () => {
  const { admin, agent, anthropic, openai, server, config } = await createVendorCustomer(node, forTest);
  const name = 'claude-sonnet-4-5';
  await admin.modelAccess.setModelAlias({ name, model: 'claude' });
  await admin.modelAccess.setModelAlias({ name, model: 'main/small' });
  await admin.modelConfig.updateModelConfig({ id: config.id, name: 'other' });
  await anthropic.messages.create({
    model: name,
    max_tokens: 9,
    messages: [{ role: 'user', content: 'Hi' }],
  });
  await openai.responses.create({ model: name, input: 'Hi' });
  await call(agent, name);
  expect(server.models()).toEqual(['small', 'small', 'small']);
  expect((await admin.modelAccess.listModelAliases({})).modelAliases).toMatchObject([
    { name, model: 'other/small' },
  ]);
  expect(await listed(agent)).toContain(name);
  expect(await outcome(admin.modelConfig.deleteModelConfig(config))).toBe('MODEL_CONFIG_IN_USE');
  for (const wrong of [
    { name: 'app/x', model: 'other' },
    { name: 'x', model: 'nowhere/big' },
    { name: 'x', model: name },
  ])
    expect(await outcome(admin.modelAccess.setModelAlias(wrong))).toBe('INVALID_FIELD');
  await admin.modelAccess.deleteModelAlias({ name });
  expect(await outcome(admin.modelAccess.deleteModelAlias({ name }))).toBe('NOT_FOUND');
  expect(await listed(agent)).not.toContain(name);
});

test("a key's limit is about the model, by any name, route or fallback", async () => {
  const { admin, agent, anthropic, openai, server, config } = await createVendorCustomer(node, forTest);
  await admin.modelAccess.setModelAlias({ name: 'fast', model: 'main/small' });
  const limit = (models) => admin.modelAccess.setModelLimit({ apiKeyId: agent.keyId, models });
  await limit(['fast', 'gpt/*']);
  const names = ['fast', 'small', 'main/small', 'gpt/any', '', 'main', 'big', 'claude/small'];
  expect(await usable(agent, names)).toEqual(names.slice(0, 4));
  expect((await openai.models.list()).data.map(({ id }) => id)).toEqual(['gpt', 'gpt/big', 'fast']);
  const messages = [{ role: 'user', content: 'Hi' }];
  const attempts = [
    openai.chat.completions.create({ model: 'main', messages }),
    openai.responses.create({ model: 'main', input: 'Hi' }),
    openai.embeddings.create({ model: 'main', input: 'Hi' }),
    anthropic.messages.create({ model: 'claude', max_tokens: 9, messages }),
    anthropic.messages.countTokens({ model: 'claude', messages }),
  ];
  expect(await Promise.all(attempts.map((attempt) => attempt.catch(({ status }) => status)))).toEqual(
    Array(5).fill(403),
  );

  await limit(['main/small']);
  await admin.modelConfig.updateModelConfig({ id: config.id, name: 'other', fallbackModel: 'big' });
  server.act = (reply, body, request) =>
    body.model === 'small' ? reply.fail(404) : speak(reply, body, request);
  expect([await call(agent, 'other/small'), await call(admin, 'other/small')]).toEqual([
    'MODEL_NOT_FOUND',
    'OK',
  ]);
  for (const wrong of ['big', 'other/b*', '*']) expect(await outcome(limit([wrong]))).toBe('INVALID_FIELD');
  await limit([]);
  expect([await call(agent, 'other'), (await admin.modelAccess.listModelLimits({})).modelLimits]).toEqual([
    'OK',
    [],
  ]);
});

test("groups' limits add up, a key's narrows them, and under a consent both sides' hold", async () => {
  const { admin, agent, addPerson, addGroup } = await createVendorCustomer(node, forTest);
  const ana = await addPerson();
  const names = ['a', 'b', 'c'];
  const limit = (subject, ...models) =>
    admin.modelAccess.setModelLimit({ ...subject, models: models.map((model) => `main/${model}`) });
  const [first, second] = [await addGroup([ana]), await addGroup([]), await addGroup([ana])];
  await limit({ groupId: first.id }, 'a');
  await limit({ groupId: second.id }, 'b');
  expect(await usable(ana, names)).toEqual(['a']);
  await admin.group.addGroupMembers({ id: second.id, userIds: [ana.userId] });
  expect([await usable(ana, names), await usable(agent, names)]).toEqual([['a', 'b'], names]);
  await limit({ apiKeyId: agent.keyId }, 'b', 'c');
  const forAna = await actFor(ana, agent, ['models:call']);
  const byToken = connect(node, (await agent.consent.exchangeConsent(forAna.granted)).token);
  expect([await usable(forAna, names), await usable(byToken, names), await listed(byToken)]).toEqual([
    ['b'],
    ['b'],
    ['main/b'],
  ]);
  for (const group of [first, second]) await admin.group.deleteGroup(group);
  expect(await usable(ana, names)).toEqual(names);
});

test('a limit holds in an app, and the command sets it', async () => {
  const { addPerson, addGroup, addApp, ask: chat, ana } = await createDesk(node, forTest);
  const [app, group, admin] = [
    await addApp(),
    await addGroup([ana], { name: 'interns' }),
    await addPerson(['admin']),
  ];
  const env = { MANDATE_URL: node.httpUrl, MANDATE_API_KEY: admin.secret };
  const mandate = (...args) => mustRun(process.execPath, [mandateBin, 'models', ...args], { env });
  await mandate('alias', 'fast', 'main/small');
  await mandate('limit', '--group', group.name, 'fast');
  expect(await Promise.all([mandate('aliases'), mandate('limits')])).toEqual([
    expect.stringMatching(/fast +main\/small/),
    expect.stringMatching(`group/${group.id} +fast`),
  ]);
  expect((await refusal(chat(app))).message).toMatch(/may not call "main\/large".* limited to fast/);
  await expect(mandate('unalias', 'fast')).rejects.toThrow('MODEL_ALIAS_IN_USE');
  await mandate('limit', '--group', group.name);
  await mandate('unalias', 'fast');
  expect(await call(ana, 'main/large')).toBe('OK');
});

test('a key that a limited key makes has its limit', async () => {
  const { admin, addPerson } = await createVendorCustomer(node, forTest);
  const ana = await addPerson();
  await admin.modelAccess.setModelLimit({ apiKeyId: ana.keyId, models: ['main/small'] });
  const { secret } = await ana.consumer.createApiKey({ consumerId: ana.consumerId });
  expect(await usable(connect(node, secret), ['main/big', 'main/small'])).toEqual(['main/small']);
});
