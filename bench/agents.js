import { fileURLToPath } from 'node:url';
import { createDesk } from '../test/support/agents.js';
import { reachingLoopback } from '../test/support/models.js';
import { startNode } from '../test/support/node.js';
import { start } from '../test/support/programs.js';
import { createStores } from '../test/support/stores.js';
import {
  alternate,
  cpuPerUnit,
  figure,
  percentile,
  profiling,
  repeat,
  reportRatio,
  verdict,
} from './support/measure.js';
import { nodeFlags, readMemory } from './support/memory.js';

const [turnsInRound, appCount] = [100, 500];

/** A turn is four calls of an instant model, and one search. */
export async function benchAgents(keep) {
  const { env } = await keep(createStores());
  const node = await keep(startNode({ ...env, ...reachingLoopback }, [...nodeFlags, ...profiling]));
  const { model, system, add, addApp, ask } = await createDesk(node, keep);
  await add('leave.md', 'Everyone has 30 days of leave.');
  const bare = await keep(
    start(process.execPath, [fileURLToPath(new URL('support/bare-graph.js', import.meta.url)), model.url]),
  );
  const [port] = await bare.waitFor(/\d+(?=\n)/);
  const warm = await addApp();
  function check(answer) {
    if (answer !== 'You have 30 days [1].') throw new Error(`The answer was ${answer}`);
    model.requests.length = 0;
    model.take();
  }
  const round = (pid, turn) => async () =>
    (await cpuPerUnit([pid], () => repeat(turnsInRound, 8, async () => check(await turn()))))[0] / 1000;
  const pairs = await alternate(
    round(node.pid, async () => (await ask(warm)).answer),
    round(bare.child.pid, async () => (await fetch(`http://127.0.0.1:${port}`)).text()),
  );
  reportRatio('A supervisor turn against bare LangGraph', pairs, 'ms of CPU', { atMost: 2 });

  async function timeOf(app) {
    const startedAt = performance.now();
    check((await ask(app)).answer);
    return performance.now() - startedAt;
  }
  const before = await readMemory(node);
  const lateness = [];
  for (let count = 1; count < appCount; count++) {
    const app = await addApp({ whoami: `Number ${count}.` });
    if (count % 10 === 0) lateness.push((await timeOf(app)) - (await timeOf(app)));
    else await system.app.loadApp({ id: app.id });
  }
  const [after, { loadedCount }] = [await readMemory(node), await system.app.getPoolStatistics({})];
  const [p50, most] = [0.5, 1].map((share) => percentile(lateness, share));
  console.log(
    `A cold app's first answer against its second: p50 ${figure(p50)} ms later, at most ${figure(most)}${verdict(most, { atMost: 200 })}`,
  );
  const [heap, resident] = ['heapUsed', 'rss'].map((kind) => (after[kind] - before[kind]) / 1e6);
  console.log(
    `${loadedCount} loaded apps: ${figure(heap)} MB of heap, ${figure(resident)} MB resident${verdict(Math.max(heap, resident), { atMost: 250 })}`,
  );
}
