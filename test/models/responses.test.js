import { expect, test } from 'vitest';
import { range } from '../support/calls.js';
import { forSuite, forTest, ownNode } from '../support/fixtures.js';
import { apiKey, reachingLoopback } from '../support/models.js';
import { actFor } from '../support/tenant.js';
import { createVendorCustomer } from '../support/vendors.js';

const node = forSuite((keep) =>
  ownNode({ ...reachingLoopback, MANDATE_ORGANIZATION_RESPONSES_MB: '1' }, keep),
);
const shared = forSuite((keep) => createVendorCustomer(node, keep));
const said = (content) => ({ role: 'user', content });

test('a request passes unchanged, but that the provider stores nothing and has an output limit', async () => {
  const { openai, sent, server } = await createVendorCustomer(node, forTest);
  const request = {
    model: 'gpt',
    input: [said('Hi'), { type: 'reasoning', id: 'rs_0', summary: [], encrypted_content: 'earlier' }],
    reasoning: { effort: 'high', summary: 'auto' },
    tools: [{ type: 'custom', name: 'patch' }, { type: 'local_shell' }],
    prompt_cache_key: 'mine',
    of_next_year: true,
  };
  const response = await openai.responses.create(request);
  expect(sent()).toEqual({ ...request, model: 'big', store: false, max_output_tokens: 4096 });
  expect(server.requests[0].headers.authorization).toBe(`Bearer ${apiKey}`);
  expect(response).toMatchObject({
    id: expect.stringMatching(/^resp_[0-9a-f]{32}$/),
    store: true,
    output: [{ encrypted_content: 'sealed' }, {}],
  });
  const ids = new Set();
  for await (const event of await openai.responses.create({ ...request, stream: true }))
    ids.add(event.response?.id ?? [...ids][0]);
  expect((await openai.responses.retrieve([...ids].join())).status).toBe('completed');
});

test("a stored response is its user's alone, and under a consent that consent's", async () => {
  const { openai, addPerson, agent, clientsOf, server, sent } = await createVendorCustomer(node, forTest);
  const ana = await addPerson();
  const hers = clientsOf(ana.secret).openai;
  const { id } = await hers.responses.create({ model: 'gpt', input: 'My secret\0', instructions: 'Once' });
  const consent = (await actFor(ana, agent, ['models:call'])).granted;
  const forAna = openai.withOptions({ defaultHeaders: { 'x-consent-id': consent.id } });
  const elsewhere = (await createVendorCustomer(node, forTest)).openai;
  for (const { responses } of [openai, forAna, elsewhere]) {
    const attempts = [
      responses.retrieve(id),
      responses.delete(id),
      responses.create({ model: 'gpt', previous_response_id: id, input: 'Repeat it' }),
      responses.create({ model: 'gpt', previous_response_id: 'resp_theirs', input: 'Repeat it' }),
      responses.create({ model: 'gpt', input: [{ type: 'item_reference', id: 'msg_1' }] }),
      responses.create({ model: 'gpt', input: [{ id: 'msg_1' }] }),
    ];
    expect(await Promise.all(attempts.map((attempt) => attempt.catch(({ status }) => status)))).toEqual(
      Array(6).fill(404),
    );
  }
  expect(server.requests).toHaveLength(1);
  const byId = [said('Hi'), { type: 'reasoning', id: 'rs_1', summary: [] }];
  expect(
    (await forAna.responses.create({ model: 'gpt', input: byId, store: false })).mandate.left_out,
  ).toEqual(['reasoning']);
  expect(sent().input).toEqual([said('Hi')]);

  await hers.responses.create({ model: 'gpt', input: [...byId, { type: 'item_reference', id: 'msg_1' }] });
  expect(sent().input).toMatchObject([{}, { encrypted_content: 'sealed' }, { content: [{ text: 'Hello' }] }]);
  const next = await hers.responses.create({ model: 'main', previous_response_id: id, input: 'And?' });
  expect(sent().messages).toEqual([
    said('My secret\ufffd'),
    { role: 'assistant', content: 'Hello' },
    said('And?'),
  ]);
  await hers.responses.delete(id);
  await expect(hers.responses.retrieve(id)).rejects.toMatchObject({ status: 404 });
  expect((await hers.responses.retrieve(next.id)).previous_response_id).toBe(id);
});

test("one with store: false is not kept, and an organization's oldest make room", async () => {
  const { responses } = (await createVendorCustomer(node, forTest)).openai;
  const ids = [(await responses.create({ model: 'main', input: 'Hi', store: false })).id];
  for (const _ of range(0, 3))
    ids.push((await responses.create({ model: 'main', input: 'x'.repeat(400_000) })).id);
  const found = await Promise.all(
    ids.map((id) =>
      responses.retrieve(id).then(
        () => true,
        () => false,
      ),
    ),
  );
  expect(found).toEqual([false, false, true, true]);
});

test('a translated stream has every event in order, and an answer that is cut is incomplete', async () => {
  const { openai, server, sent } = await createVendorCustomer(node, forTest);
  server.act = (reply) => [
    reply.delta({ reasoning_content: 'Hmm' }),
    reply.answer('{"a', undefined, 'length'),
  ];
  const text = {
    format: { type: 'json_schema', name: 'a', schema: { type: 'object' }, strict: true },
    verbosity: 'low',
  };
  const events = [];
  for await (const event of await openai.responses.create({
    model: 'main',
    instructions: 'Be brief.',
    input: 'Hi',
    text,
    stream: true,
  }))
    events.push(event);
  expect(
    events.map(({ type, sequence_number }) => `${sequence_number} ${type.slice('response.'.length)}`).join(),
  ).toBe(
    '0 created,1 in_progress,2 output_item.added,3 reasoning_summary_part.added,4 reasoning_summary_text.delta,' +
      '5 reasoning_summary_text.done,6 reasoning_summary_part.done,7 output_item.done,8 output_item.added,9 content_part.added,' +
      '10 output_text.delta,11 output_text.done,12 content_part.done,13 output_item.done,14 incomplete',
  );
  expect(events.at(-1)).toMatchObject({
    response: { incomplete_details: { reason: 'max_output_tokens' } },
    mandate: { left_out: ['verbosity'] },
  });
  expect(sent()).toMatchObject({
    messages: [{ role: 'system' }, said('Hi')],
    response_format: { json_schema: { name: 'a', strict: true } },
  });
});

test.for([
  ['gpt', 'tools[0].type', { tools: [{ type: 'web_search' }] }],
  ['gpt', 'tools[0].type', { tools: [{ type: 'shell', environment: { type: 'container_auto' } }] }],
  [
    'gpt',
    'input[0].tools[0].tools[0].type',
    { input: [{ type: 'additional_tools', tools: [{ type: 'namespace', tools: [{ type: 'mcp' }] }] }] },
  ],
  ['gpt', 'input[0].content[0]', { input: [said([{ type: 'input_file', file_data: 'AAAA' }])] }],
  [
    'gpt',
    'input[0].output[0].file_id',
    { input: [{ type: 'function_call_output', output: [{ type: 'input_image', file_id: 'file_1' }] }] },
  ],
  ['gpt', 'conversation', { conversation: 'conv_1' }],
  ['gpt', 'prompt', { prompt: { id: 'pmpt_1' } }],
  ['gpt', 'background', { background: true }],
  ['gpt', 'service_tier', { service_tier: 'priority' }],
  ['gpt', 'input', { input: [] }],
  ['gpt', 'input[0]', { input: [{ type: 'file_search_call', id: 'fs_1' }] }],
  ['app/desk', 'model', {}],
  ['main', 'body', { metadata: JSON.parse(`${'['.repeat(300)}${']'.repeat(300)}`) }],
  ['main', 'tools[0].type', { tools: [{ type: 'local_shell' }] }],
  ['main', 'input[0].type', { input: [{ type: 'compaction', encrypted_content: 'x' }] }],
  ['main', 'of_next_year', { of_next_year: true }],
])('for %s it refuses %s by name, and holds nothing', async ([model, param, more]) => {
  await expect(shared.openai.responses.create({ model, input: 'Hi', ...more })).rejects.toMatchObject({
    status: 400,
    param,
  });
  expect([shared.server.requests, await shared.records()]).toEqual([[], []]);
});
