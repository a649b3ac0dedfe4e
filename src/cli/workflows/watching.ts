import { RunEventSchema } from '../../../gen/mandate/workflows/v1/event_pb.js';
import { type Run, RunSchema, RunStatus } from '../../../gen/mandate/workflows/v1/run_pb.js';
import type { Connection } from '../connection.js';
import { asJson, Mistake, note, print, printable, printableLines } from '../output.js';
import { describeEvent } from './events.js';
import { summarize } from './summary.js';

/** Sees a run that has just been queued to its end, or with `--no-wait` prints its id. */
export async function follow(connection: Connection, run: Run, { wait }: { wait: boolean }): Promise<void> {
  const { json } = connection;
  if (!wait) return print(json ? asJson(RunSchema, run) : run.id);
  note(json, printable(`Run ${run.id}: ${run.name}`), { runId: run.id });
  await watch(connection, run.id);
}

/** The answer goes to stdout, and all else to stderr. It fails unless the run completes. */
export async function watch(connection: Connection, id: string): Promise<void> {
  const run = await showEvents(connection, id);
  if (!run)
    throw new Mistake(
      `The run goes on.\nTo watch it: mandate runs watch ${id}\nTo cancel it: mandate runs cancel ${id}`,
    );
  if (connection.json) await print(asJson(RunSchema, run));
  else {
    if (run.output) {
      console.error();
      await print(printableLines(run.output));
    }
    console.error(`\n${summarize(run)}`);
  }
  if (run.status === RunStatus.COMPLETED) return;
  const ending =
    run.status === RunStatus.FAILED
      ? printable(`The run has failed: ${run.failure?.message} (${run.failure?.reason})`)
      : 'The run was cancelled.';
  throw new Mistake(`${ending}\nTo go on with it: mandate runs resume ${id}`);
}

/** Gives the run once it has ended, or nothing after Ctrl+C. */
async function showEvents({ client, json }: Connection, id: string): Promise<Run | undefined> {
  const interrupt = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => interrupt.abort());
  let isLost = false;
  const onRetry = () => {
    if (!isLost) note(json, 'Lost the connection; reconnecting…', { connected: false });
    isLost = true;
  };
  for await (const { event, run } of client.watchRun({ id }, { signal: interrupt.signal, onRetry })) {
    if (isLost) note(json, 'Connected again.', { connected: true });
    isLost = false;
    const line = event && (json ? asJson(RunEventSchema, event) : describeEvent(id, event));
    if (line) console.error(line);
    if (run) return run;
  }
  return undefined;
}
