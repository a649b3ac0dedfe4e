// `npm run bench` runs all; `npm run bench -- publish tail` runs some. docs/performance.md has the method.

import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { dataPath, findProgram } from '../test/support/programs.js';
import { hasServers } from '../test/support/stores.js';
import { benchConsent } from './access.js';
import { benchAgents } from './agents.js';
import { benchConsole } from './console.js';
import { benchDocuments } from './documents.js';
import { benchSubscribe, benchTail } from './fan-out.js';
import { benchGateway } from './gateway.js';
import { benchIngesting } from './ingesting.js';
import { benchKnowledgeGrowth, benchSciFact } from './knowledge.js';
import { benchLatency } from './latency.js';
import { benchLedger, benchLedgerGrowth } from './ledger.js';
import { benchFailOpen, benchLimiter } from './limiter.js';
import { benchStalledReader, benchStreamMemory } from './memory.js';
import { benchIdle, benchOverload, benchRestart } from './operations.js';
import { benchProtocols } from './protocols.js';
import { benchPublish } from './publish.js';
import { benchLoginStorm, benchLoginTiming, benchToken } from './sign-in.js';
import { benchSources } from './sources.js';
import { benchWorkflows } from './workflows.js';

const servers = 'scripts/with-servers.sh';
const data = 'TEST_DATA';
const benchmarks = [
  ['publish', [], (keep) => benchPublish(keep, { onRedis: false })],
  ['publish-redis', ['redis-server'], (keep) => benchPublish(keep, { onRedis: true })],
  ['publish-spread', ['redis-server'], (keep) => benchPublish(keep, { onRedis: true, isSpread: true })],
  ['publish-after-job', [], (keep) => benchPublish(keep, { afterJob: true })],
  ['consent', [], benchConsent],
  ['token', [], benchToken],
  ['login-storm', [], benchLoginStorm],
  ['login-timing', [], benchLoginTiming],
  ['subscribe', [], benchSubscribe],
  ['tail', ['nats-server'], benchTail],
  ['limiter', ['redis-server'], benchLimiter],
  ['fail-open', ['redis-server'], benchFailOpen],
  ['latency', [], (keep) => benchLatency(keep, { onRedis: false })],
  ['latency-redis', ['redis-server'], (keep) => benchLatency(keep, { onRedis: true })],
  ['ledger-hot', [servers, 'pgbench'], (keep) => benchLedger(keep, { accountCount: 1, scale: 1 })],
  ['ledger', [servers, 'pgbench'], (keep) => benchLedger(keep, { accountCount: 1000, scale: 20 })],
  ['ledger-growth', [servers], benchLedgerGrowth],
  ['gateway', [servers, 'gateway', 'litellm'], benchGateway],
  ['protocols', [servers], benchProtocols],
  ['scifact', [data], benchSciFact],
  ['knowledge-growth', [servers, data], benchKnowledgeGrowth],
  ['ingesting', [], benchIngesting],
  ['sources', [servers], benchSources],
  ['documents', [data], (keep) => benchDocuments(keep, { embedded: true })],
  ['documents-postgres', [servers, data], (keep) => benchDocuments(keep, { embedded: false })],
  ['agents', [servers], benchAgents],
  ['workflows', [servers], benchWorkflows],
  ['console', ['chromium'], benchConsole],
  ['restart', [], benchRestart],
  ['idle', [servers], benchIdle],
  ['overload', [servers], benchOverload],
  ['streams', [], benchStreamMemory],
  ['stalled', [], benchStalledReader],
];

const names = benchmarks.map(([name]) => name);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : names;
if (process.platform !== 'linux' || !chosen.every((name) => names.includes(name))) {
  console.error(`The benchmarks run on Linux, and are named ${names.join(', ')}.`);
  process.exit(1);
}

console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}\n`);
for (const [name, programs, run] of benchmarks.filter(([name]) => chosen.includes(name))) {
  const missing = programs.find(
    (need) => !({ [servers]: hasServers, [data]: existsSync(dataPath()) }[need] ?? findProgram(need)),
  );
  if (missing) {
    console.log(`${name}: skipped, as it needs ${missing}`);
    continue;
  }
  const kept = [];
  try {
    await run(async (opening) => kept[kept.push(await opening) - 1]);
  } finally {
    for (const resource of kept.reverse()) await (resource.remove ?? resource.stop)();
  }
}
