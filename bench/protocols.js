import { Pool } from 'undici';
import { reachingLoopback } from '../test/support/models.js';
import { startNode } from '../test/support/node.js';
import { createStores } from '../test/support/stores.js';
import { createVendorCustomer } from '../test/support/vendors.js';
import { cpuPerUnit, repeat, reportRatio } from './support/measure.js';

const [rounds, width] = [5, 16];
const turn = (index) => ({
  role: index % 2 === 0 ? 'user' : 'assistant',
  content: 'A question of about the length that people ask. '.repeat(8),
});

/** A question, and a coding agent's long conversation. */
const loads = [
  { name: 'short', messages: [turn(0)], stream: false, calls: 600 },
  {
    name: 'long and streamed',
    messages: Array.from({ length: 201 }, (_, index) => turn(index)),
    stream: true,
    calls: 200,
  },
];

export async function benchProtocols(keep) {
  const node = await keep(startNode({ ...(await keep(createStores())).env, ...reachingLoopback }));
  const { agent, server, addBudget } = await createVendorCustomer(node, keep);
  await addBudget('1000000');
  const pool = new Pool(node.httpUrl, { connections: width });
  const headers = { authorization: `Bearer ${agent.secret}` };

  async function cpuPerCall(path, request, calls) {
    const body = JSON.stringify(request);
    const call = async () => {
      const text = await (await pool.request({ method: 'POST', path, headers, body })).body.text();
      if (!text.includes('Hello')) throw new Error(text);
    };
    const [microseconds] = await cpuPerUnit([node.pid], () => repeat(calls, width, call));
    server.requests.length = 0;
    return microseconds;
  }

  for (const { name, messages, stream, calls } of loads) {
    const routes = [
      ['/v1/chat/completions', { model: 'main', max_tokens: 100, messages, stream }],
      ['/v1/messages', { model: 'claude', max_tokens: 100, messages, stream }],
      ['/v1/responses', { model: 'gpt', max_output_tokens: 100, input: messages, stream }],
    ];
    const results = [];
    for (let round = 0; round <= rounds; round++) {
      results.push([]);
      for (const [path, request] of routes) results[round].push(await cpuPerCall(path, request, calls));
    }
    for (const index of [1, 2]) {
      const pairs = results.slice(1).map((row) => [row[index], row[0]]);
      reportRatio(`${routes[index][0]} passed on, ${name}, against chat completions`, pairs, 'µs', {
        atMost: 1,
      });
    }
  }
  await pool.close();
}
