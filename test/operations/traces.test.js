import { expect, test } from 'vitest';
import { call, createDesk } from '../support/agents.js';
import { outcome } from '../support/calls.js';
import { forTest, ownNode } from '../support/fixtures.js';
import { startHttpServer } from '../support/http-server.js';
import { reachingLoopback } from '../support/models.js';

test("a chat's tools and model calls join the caller's trace, without their content", async () => {
  const collector = await forTest(startHttpServer((_, response) => response.end('{}')));
  const node = await ownNode({ ...reachingLoopback, MANDATE_TRACES_URL: `${collector.url}/v1/traces` });
  const { ana, addApp, model } = await createDesk(node, forTest);
  model.script.planner = ({ results }) =>
    results.length > 0 ? 'Done.' : [call('search', { query: 'my secret' })];
  const [traceId, parentSpanId] = ['ab'.repeat(16), 'cd'.repeat(8)];
  await ana.chat.chat(
    { appId: (await addApp()).id, message: 'my secret' },
    { headers: { traceparent: `00-${traceId}-${parentSpanId}-01` } },
  );
  await outcome(ana.audit.listEvents({}));
  await node.stop();

  const spans = collector.requests.flatMap(
    ({ body }) => JSON.parse(body).resourceSpans[0].scopeSpans[0].spans,
  );
  const chat = spans.find((span) => span.parentSpanId === parentSpanId);
  expect(chat).toMatchObject({ traceId, name: 'mandate.agents.v1.ChatService/Chat' });
  const parts = spans.filter((span) => span.parentSpanId === chat.spanId);
  expect(new Set(parts.map(({ name }) => name))).toEqual(
    new Set(['chat large', 'mandate.knowledge.v1.SearchService/Search']),
  );
  expect(parts[0].attributes).toContainEqual({
    key: 'mandate.cost_usd',
    value: { stringValue: '0.050000000' },
  });
  expect(spans.at(-1).attributes).toContainEqual({
    key: 'error.type',
    value: { stringValue: 'PERMISSION_MISSING' },
  });
  expect(JSON.stringify(spans)).not.toContain('my secret');
});
