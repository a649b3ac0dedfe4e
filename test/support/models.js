import { Role } from 'mandate/gen/mandate/models/v1/model_pb';
import { startHttpServer } from './http-server.js';
import { createTenant } from './tenant.js';

export const reachingLoopback = { MANDATE_OUTBOUND_ALLOW: '127.0.0.1' };
export const apiKey = 'sk-the-key-of-a-provider';
export const usage = { prompt_tokens: 10, completion_tokens: 20, total_tokens: 30 };

export const ask = (text, more) => ({ messages: [{ role: Role.USER, text }], ...more });
export const billionths = (dollars) => BigInt(dollars.replace('.', ''));

/** Reads a stream to its end. */
export async function collect(stream) {
  const replies = [];
  for await (const reply of stream) replies.push(reply);
  return { replies, text: replies.map(({ text }) => text).join(''), done: replies.at(-1).done };
}

/** The ways in which a server that speaks like OpenAI can answer one request. */
function replier({ stream }, response) {
  const json = (status, body, headers) =>
    response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
  const begin = () =>
    response.headersSent || response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
  const event = (data) => {
    begin();
    response.write(`data: ${JSON.stringify(data)}\n\n`);
  };
  const delta = (content, finish_reason) => event({ choices: [{ index: 0, delta: content, finish_reason }] });
  return {
    response,
    json,
    begin,
    event,
    delta,
    fail: (status, message = 'It failed.', headers) => json(status, { error: { message } }, headers),
    /** With `null` for the usage, it gives none. */
    answer(content = 'Hello', used = usage, finish_reason = 'stop') {
      if (!stream)
        return json(200, {
          choices: [{ index: 0, message: { role: 'assistant', content }, finish_reason }],
          usage: used,
        });
      delta({ content });
      delta({}, finish_reason);
      event({ choices: [], usage: used });
      response.end('data: [DONE]\n\n');
    },
  };
}

/** Such a server. Set its `act(reply, body)` to change what it does. */
export async function startModelServer() {
  const server = await startHttpServer((request, response) => {
    request.json = JSON.parse(request.body || '{}');
    return server.act(replier(request.json, response), request.json, request);
  });
  return Object.assign(server, {
    act: (reply) => reply.answer(),
    models: () => server.requests.map(({ json }) => json.model),
  });
}

/**
 * An organization with the config `main` on that server. Its models `big` and `small` cost a thousandth of a
 * dollar for each token of output, and nothing for input.
 */
export async function createCustomer(node, server, config) {
  const tenant = await createTenant(node);
  const [admin, agent] = [await tenant.addPerson(['admin']), await tenant.addAgent()];
  const { modelConfig } = await admin.modelConfig.createModelConfig({
    name: 'main',
    provider: 'openai_compatible',
    apiKey,
    baseUrl: server.url,
    defaultModel: 'big',
    ...config,
  });
  for (const model of ['big', 'small'])
    await admin.price.setPrice({ model, inputUsdPerMillion: '0', outputUsdPerMillion: '1000' });
  return {
    ...tenant,
    admin,
    agent,
    config: modelConfig,
    addBudget: async (limitUsd, more) => (await admin.budget.createBudget({ limitUsd, ...more })).budget.id,
    /** As `spent + held`, without needless zeros. */
    async figures(id, userId) {
      const { spentUsd, heldUsd } = (await admin.budget.getBudget({ id, userId })).budget;
      return `${Number(spentUsd)} + ${Number(heldUsd)}`;
    },
    /** Oldest first. */
    records: async () => (await admin.usage.listUsage({ pageSize: 1000 })).records.toReversed(),
  };
}
