import { type Command, Option } from 'commander';
import {
  type Failure,
  RunSchema,
  RunStatusSchema,
  RunStepSchema,
  StepStatusSchema,
} from '../../../gen/mandate/workflows/v1/run_pb.js';
import { addClientCommand, type Connection, withConnection } from '../connection.js';
import { everyItem, formatTime, printList } from '../lists.js';
import { asJson, print, printable, printableLines, printDeleted } from '../output.js';
import { addStepApprovalCommands } from './approvals.js';
import { recipeIdOf } from './recipes.js';
import { summarize } from './summary.js';
import { follow, watch } from './watching.js';
import { formatCost, formatDuration, numberOf, quoted, wordOf, wordsOf } from './words.js';

interface Filter {
  readonly recipe?: string;
  readonly status?: string;
  readonly everyone?: boolean;
}

export function addRunsCommands(program: Command): void {
  const runs = program.command('runs').description('look after runs of recipes and goals');
  const addForOne = <Options>(
    name: string,
    work: (connection: Connection, id: string, options: Options) => Promise<void>,
  ) =>
    addClientCommand(runs, name)
      .argument('<id>')
      .action((id: string, options: Options, command: Command) =>
        withConnection(command, (connection) => work(connection, id, options)),
      );
  addClientCommand(runs, 'list')
    .description('list your runs, newest first')
    .option('--recipe <recipe>', 'only of this one, by name or id')
    .addOption(new Option('--status <status>').choices(wordsOf(RunStatusSchema)))
    .option('--everyone', "as an admin: other people's too")
    .action((filter: Filter, command: Command) =>
      withConnection(command, (connection) => list(connection, filter)),
    );
  addForOne<{ step?: string }>('show', (connection, id, { step }) =>
    step ? showStep(connection, id, step) : show(connection, id),
  )
    .description("print a run's summary and its answer")
    .option('--step <key>', "print one step's prompt and output instead");
  addForOne('watch', watch).description('show how a run goes, from its start to its end');
  addForOne('cancel', async ({ client, json }, id) => {
    const { run } = await client.run.cancelRun({ id });
    await print(json && run ? asJson(RunSchema, run) : `Cancelled ${id}.`);
  }).description('end a run, and its model calls');
  addForOne('resume', resume)
    .description('have a failed or cancelled run go on from the step that did not complete')
    .option('--spend-limit <dollars>', 'a new limit, which includes what has been spent')
    .option('--no-wait', 'do not watch it');
  addForOne('delete', async ({ client, json }, id) => {
    await client.run.deleteRun({ id });
    await printDeleted(json, id);
  }).description('delete a run that has ended');
  addStepApprovalCommands(runs);
}

async function list({ client, json }: Connection, { recipe, status, everyone }: Filter): Promise<void> {
  const recipeId = recipe && (await recipeIdOf(client, recipe));
  const filter = { recipeId, status: numberOf(RunStatusSchema, status), everyone };
  const runs = everyItem(async (page) => {
    const reply = await client.run.listRuns({ ...page, ...filter });
    return [reply.runs, reply.nextPageToken];
  });
  await printList(runs, json, RunSchema, [
    ['ID', 38, ({ id }) => id],
    ['CREATED', 19, ({ createTime }) => formatTime(createTime)],
    ['STATUS', 11, (run) => wordOf(RunStatusSchema, run.status)],
    ['TIME', 13, ({ durationMs }) => formatDuration(durationMs)],
    ['COST', 10, ({ usage }) => formatCost(usage?.costUsd)],
    ['NAME', 0, ({ name }) => name],
  ]);
}

async function show({ client, json }: Connection, id: string): Promise<void> {
  const { run } = await client.run.getRun({ id });
  if (!run) return;
  if (json) return print(asJson(RunSchema, run));
  const waiting = run.steps.filter(({ approvalId }) => approvalId);
  await printParagraphs([
    printable(`${run.name} (${formatTime(run.createTime)})`),
    run.goal && `Goal: ${run.goal}`,
    summarize(run),
    waiting.map(({ key, approvalId }) => `${key} waits: mandate runs approve ${approvalId}`).join('\n'),
    describeFailure(run.failure),
    run.output,
  ]);
}

async function showStep({ client, json }: Connection, id: string, stepKey: string): Promise<void> {
  const { step } = await client.run.getRunStep({ id, stepKey });
  if (!step) return;
  if (json) return print(asJson(RunStepSchema, step));
  await printParagraphs([
    `${step.key}: ${wordOf(StepStatusSchema, step.status)}`,
    quoted(step.prompt),
    describeFailure(step.failure),
    step.output,
    step.citations.map(({ number, filename }) => printable(`[${number}] ${filename}`)).join('\n'),
  ]);
}

async function resume(
  connection: Connection,
  id: string,
  options: { spendLimit?: string; wait: boolean },
): Promise<void> {
  const { run } = await connection.client.run.resumeRun({ id, spendLimitUsd: options.spendLimit });
  if (run) await follow(connection, run, options);
}

function describeFailure(failure: Failure | undefined): string {
  return failure ? `${failure.message} (${failure.reason})` : '';
}

function printParagraphs(paragraphs: readonly string[]): Promise<void> {
  return print(printableLines(paragraphs.filter(Boolean).join('\n\n')));
}
