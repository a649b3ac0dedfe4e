import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { timestampMs } from '@bufbuild/protobuf/wkt';
import { ExecutionMode } from 'mandate/gen/mandate/workflows/v1/definition_pb';
import { RunStatus } from 'mandate/gen/mandate/workflows/v1/run_pb';
import { reachingLoopback } from '../test/support/models.js';
import { startNode } from '../test/support/node.js';
import { start } from '../test/support/programs.js';
import { createStores } from '../test/support/stores.js';
import { connect } from '../test/support/tenant.js';
import { createWorkshop, finished, gate, inTurn, never, statusOf } from '../test/support/workflows.js';
import { alternate, figure, percentile, profiling, repeat, reportRatio, verdict } from './support/measure.js';
import { nodeFlags, readMemory } from './support/memory.js';

const [stepCount, backlog] = [100, 1000];
const support = (name) => fileURLToPath(new URL(`support/${name}`, import.meta.url));
const stepsOf = (count, prompt) =>
  Array.from({ length: count }, (_, index) => ({ key: `s${index}`, prompt }));

function completed(run) {
  if (statusOf(run) !== 'COMPLETED') throw new Error(`A run has failed: ${run.failure?.message}`);
  return run;
}

export async function benchWorkflows(keep) {
  const env = { ...(await keep(createStores())).env, ...reachingLoopback };
  const node = await keep(startNode(env, [...nodeFlags, ...profiling], support('timed-node.js')));
  const shop = await createWorkshop(node, keep);
  await benchStep(keep, node, shop);
  await benchParallel(shop);
  await benchBacklog(keep, node, shop);
  await benchTakeover(keep, node, env, shop);
}

/** A run's whole time, less that inside its apps' calls. Nobody watches it meanwhile, as nobody does the bare one. */
async function benchStep(keep, node, { start: startRun, ana, work }) {
  const url = (await keep(createStores())).env.DATABASE_URL;
  const [port] = await (await keep(start(process.execPath, [support('bare-steps.js'), url]))).waitFor(
    /^\d+(?=\n)/m,
  );
  async function readAppMs() {
    await readMemory(node);
    await sleep(50);
    return node.logs().findLast((line) => 'appMs' in line).appMs;
  }
  let before = 0;
  async function ours() {
    const last = gate();
    let count = 0;
    work.instant = () => {
      if (++count === stepCount) last.open();
      return 'Done.';
    };
    const run = await startRun(stepsOf(stepCount, 'instant'));
    await last.opened;
    await sleep(100);
    const { durationMs } = completed(await finished(ana, run));
    const appMs = (await readAppMs()) - before;
    if (appMs <= 0) throw new Error("The apps' calls were not timed");
    before += appMs;
    return (durationMs - appMs) / stepCount;
  }
  const bare = async () =>
    Number(await (await fetch(`http://127.0.0.1:${port}/${stepCount}`)).text()) / stepCount;
  reportRatio("A step beyond its app's call, against a bare DBOS step", await alternate(ours, bare), 'ms', {
    atMost: 3,
  });
}

async function benchParallel({ run, work }) {
  work.slow = () => sleep(1000, 'Done.');
  const times = [];
  for (let round = 0; round < 7; round++) {
    const startedAt = performance.now();
    completed(await run(stepsOf(10, 'slow'), { mode: ExecutionMode.PARALLEL, parallelLimit: 5 }));
    times.push((performance.now() - startedAt) / 1000);
  }
  const [median, most] = [0.5, 1].map((share) => percentile(times, share));
  console.log(
    `Ten steps of 1 s at a limit of 5, from the request to the answer: ${figure(median)} s, at most ${figure(most)}${verdict(most, { atMost: 2.5 })}`,
  );
}

async function benchBacklog(keep, node, { start: startRun, ana, work, model }) {
  const other = await createWorkshop(node, keep);
  const timeOther = async () => {
    const { createTime, endTime } = completed(await other.run(['a']));
    return timestampMs(endTime) - timestampMs(createTime);
  };
  const alone = [];
  for (let round = 0; round < 9; round++) alone.push(await timeOther());

  const heaps = [];
  const beside = [];
  // The first backlog warms the node up.
  for (const count of [backlog / 5, backlog]) {
    const { open, opened } = gate();
    work.queued = () => opened;
    model.take();
    await repeat(count, 8, () => startRun(stepsOf(1, 'queued')));
    heaps.length = beside.length = 0;
    heaps.push((await readMemory(node)).heapUsed);
    open('Done.');
    const startedAt = performance.now();
    while (model.asked.length < count) {
      beside.push(await timeOther());
      if (beside.length % 5 === 0) heaps.push((await readMemory(node)).heapUsed);
    }
    const any = async (status) => (await ana.run.listRuns({ status, pageSize: 1 })).runs.length > 0;
    while (await any(RunStatus.RUNNING)) await sleep(50);
    if (await any(RunStatus.FAILED)) throw new Error('A queued run has failed');
    if (count === backlog)
      console.log(
        `${figure(count)} queued runs: done in ${figure((performance.now() - startedAt) / 1000)} s`,
      );
  }
  heaps.push((await readMemory(node)).heapUsed);
  const growth = heaps.at(-1) / heaps[0];
  const slowdown = percentile(beside, 0.5) / percentile(alone, 0.5);
  const [first, most, last] = [heaps[0], Math.max(...heaps), heaps.at(-1)].map((bytes) =>
    figure(bytes / 1e6),
  );
  console.log(
    `  Live heap: ${first} MB with all of them queued, at most ${most} on the way, and ${last} at the end. Growth: ${figure(growth)}×${verdict(growth, { atMost: 1.1 })}`,
  );
  const times = (all) => `${figure(percentile(all, 0.5))} ms, at most ${figure(Math.max(...all))}`;
  console.log(
    `  Another organization's run: ${times(beside)} in ${beside.length} tries; with no backlog ${times(alone)}: ${figure(slowdown)}×${verdict(slowdown, { atMost: 3 })}`,
  );
}

/** With the default settings. */
async function benchTakeover(keep, node, env, { start: startRun, ana, work, prompts }) {
  work.third = inTurn(never, 'Done.');
  const run = await startRun(['first', 'second', 'third', 'fourth', 'fifth']);
  while (!prompts().includes('third')) await sleep(25);
  const watching = finished(connect(await keep(startNode(env)), ana.secret), run);
  await node.stop(process.env.PROFILE ? 'SIGTERM' : 'SIGKILL');
  const killedAt = performance.now();
  completed(await watching);
  const seconds = (performance.now() - killedAt) / 1000;
  console.log(
    `After kill -9 in step 3 of 5, the other node has finished in ${figure(seconds)} s${verdict(seconds, { atMost: 30 })}`,
  );
}
