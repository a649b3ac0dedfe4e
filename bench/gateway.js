import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Client, Pool } from 'undici';
import {
  apiKey,
  billionths,
  createCustomer,
  reachingLoopback,
  startModelServer,
} from '../test/support/models.js';
import { startNode } from '../test/support/node.js';
import { findProgram, freePort, makeFolder, start } from '../test/support/programs.js';
import { createStores } from '../test/support/stores.js';
import { cpuPerUnit, figure, percentile, profiling, repeat, reportRatio } from './support/measure.js';

const [rounds, width] = [7, 16];
const messages = [{ role: 'user', content: 'A question of about the length that people ask. '.repeat(8) }];

async function startPeer(keep, command, args, env, port) {
  const program = await keep(start(command, args, { env }));
  const url = `http://127.0.0.1:${port}`;
  for (let tries = 0; !(await fetch(url).catch(() => false)); tries++) {
    if (tries > 240 || program.child.exitCode !== null)
      throw new Error(`${command} did not start:\n${program.stderr}`);
    await sleep(500);
  }
  return { url, pid: program.child.pid };
}

async function startPortkey(keep, server) {
  const port = await freePort();
  const preload = fileURLToPath(new URL('support/loopback-only.cjs', import.meta.url));
  const args = ['--require', preload, findProgram('gateway'), `--port=${port}`, '--headless'];
  const headers = {
    'x-portkey-provider': 'openai',
    'x-portkey-custom-host': server.url,
    authorization: `Bearer ${apiKey}`,
  };
  return {
    ...(await startPeer(keep, process.execPath, args, { NODE_ENV: 'production' }, port)),
    headers,
    calls: 1000,
  };
}

async function startLiteLlm(keep, server) {
  const [port, config] = [await freePort(), join((await keep(makeFolder())).path, 'config.yaml')];
  const litellm_params = { model: 'openai/big', api_base: server.url, api_key: apiKey };
  writeFileSync(
    config,
    JSON.stringify({
      model_list: [{ model_name: 'big', litellm_params }],
      litellm_settings: { telemetry: false },
    }),
  );
  const env = {
    LITELLM_LOCAL_MODEL_COST_MAP: 'True',
    LITELLM_LOCAL_ANTHROPIC_BETA_HEADERS: 'True',
    LITELLM_LOCAL_BLOG_POSTS: 'True',
    LITELLM_LOCAL_AUTOROUTER_PRESETS: 'True',
    LITELLM_LOCAL_POLICY_TEMPLATES: 'True',
    LITELLM_LOG: 'ERROR',
    LITELLM_MASTER_KEY: apiKey,
  };
  const args = ['--config', config, '--host', '127.0.0.1', '--port', String(port)];
  return {
    ...(await startPeer(keep, 'litellm', args, env, port)),
    headers: { authorization: `Bearer ${apiKey}` },
    calls: 200,
  };
}

function requestTo(dispatcher, { headers, path = '/v1/chat/completions' }, stream) {
  const body = JSON.stringify({ model: 'big', messages, max_tokens: 100, stream });
  return dispatcher.request({
    method: 'POST',
    path,
    headers: { 'content-type': 'application/json', ...headers },
    body,
  });
}

async function cpuPerCall(gateway) {
  const pool = new Pool(gateway.url, { connections: width });
  const call = async () => {
    const text = await (await requestTo(pool, gateway, false)).body.text();
    if (!text.includes('Hello')) throw new Error(text);
  };
  const [microseconds] = await cpuPerUnit([gateway.pid], () => repeat(gateway.calls, width, call));
  await pool.close();
  return microseconds;
}

/** The median, in ms, of calls made one at a time. */
async function timeToFirstToken(gateway) {
  const [client, times] = [new Client(gateway.url), []];
  await repeat(150, 1, async () => {
    const startedAt = performance.now();
    let [text, tookMs] = [''];
    for await (const chunk of (await requestTo(client, gateway, true)).body) {
      text += chunk;
      if (text.includes('Hello')) tookMs ??= performance.now() - startedAt;
    }
    if (tookMs === undefined) throw new Error(text);
    times.push(tookMs);
  });
  await client.close();
  return percentile(times.slice(50), 0.5);
}

export async function benchGateway(keep) {
  const [server, { env }] = [await keep(startModelServer()), await keep(createStores())];
  const node = await keep(startNode({ ...env, ...reachingLoopback }, profiling));
  const { agent, admin, addBudget } = await createCustomer(node, server);
  const id = await addBudget('1000000');
  const ours = {
    url: node.httpUrl,
    pid: node.pid,
    headers: { authorization: `Bearer ${agent.secret}` },
    calls: 1000,
  };
  const gateways = [ours, await startPortkey(keep, server), await startLiteLlm(keep, server)];

  const results = [];
  for (let round = 0; round <= rounds; round++) {
    results.push([]);
    for (const gateway of gateways) results[round].push(await cpuPerCall(gateway));
    server.requests.length = 0;
  }
  const { spentUsd } = (await admin.budget.getBudget({ id })).budget;
  if (billionths(spentUsd) !== BigInt((rounds + 1) * ours.calls) * 20_000_000n)
    throw new Error('Not every call was charged');
  const against = (index) => results.slice(1).map((row) => [row[0], row[index]]);
  reportRatio('A model call, against Portkey', against(1), 'µs', { atMost: 1.25 });
  reportRatio('A model call, against LiteLLM', against(2), 'µs', { atMost: 0.5 });

  const direct = await timeToFirstToken({ url: server.url });
  for (const [index, name] of ['Mandate', 'Portkey', 'LiteLLM'].entries()) {
    const added = await timeToFirstToken(gateways[index]).then(
      (tookMs) => `${figure(tookMs - direct)} ms`,
      (error) => `failed with ${error.message.slice(0, 200)}`,
    );
    console.log(`Time added to the first token, ${name}: ${added}`);
  }
}
