import { type Command, InvalidArgumentError, Option } from 'commander';
import {
  Level,
  RefreshRulesResponseSchema,
  RuleSchema,
  Scope,
  TestRuleResponseSchema,
} from '../../gen/mandate/knowledge/v1/rule_pb.js';
import type { MandateClient } from '../client/index.js';
import { addClientCommand, withConnection } from './connection.js';
import { collectionIdOf, everyCollection } from './files-lookup.js';
import { readText } from './input.js';
import { everyItem, printList } from './lists.js';
import { asJson, Mistake, print, printable, printDeleted } from './output.js';

const scopes: Record<string, Scope> = { full: Scope.FULL, header: Scope.HEADER, filename: Scope.FILENAME };
const levels: Record<string, Level> = { document: Level.DOCUMENT, chunk: Level.CHUNK };

export function addRuleCommands(program: Command): void {
  const rules = program.command('rules').description("find fields, such as an article's number, in files");
  addClientCommand(rules, 'add')
    .description('add a rule to a collection')
    .argument('<field>', 'such as doc_date')
    .argument('<pattern>', 'for RE2, with one group around the value')
    .addOption(collectionOption())
    .addOption(scopeOption())
    .addOption(
      new Option('--level <level>', 'what a value holds for')
        .choices(Object.keys(levels))
        .default('document'),
    )
    .option('--boundary', 'begin a chunk at each match')
    .option('--query-pattern <pattern>', 'for questions, in place of the pattern')
    .option('--priority <number>', "of a field's rules, the highest that matches wins", parsePriority)
    .action((fieldName: string, pattern: string, options, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const { rule } = await client.rule.createRule({
          collectionId: await findCollection(client, options.collection),
          fieldName,
          pattern,
          queryPattern: options.queryPattern,
          scope: scopes[options.scope],
          level: levels[options.level],
          priority: options.priority,
          chunkBoundary: options.boundary,
        });
        await print(
          json && rule
            ? asJson(RuleSchema, rule)
            : `Made the rule ${rule?.id}. "mandate rules refresh" applies it to the files that are there already.`,
        );
      }),
    );
  addClientCommand(rules, 'list')
    .description("list a collection's rules")
    .addOption(collectionOption())
    .action(({ collection }, command: Command) =>
      withConnection(command, async ({ client, json }) =>
        printList(everyRule(client, await findCollection(client, collection)), json, RuleSchema, [
          ['ID', 38, ({ id }) => id],
          ['FIELD', 18, ({ fieldName }) => fieldName],
          ['SCOPE', 10, ({ scope }) => Scope[scope].toLowerCase()],
          ['LEVEL', 10, ({ level }) => Level[level].toLowerCase()],
          ['BOUNDARY', 10, ({ chunkBoundary }) => (chunkBoundary ? 'yes' : 'no')],
          ['PRIORITY', 10, ({ priority }) => String(priority)],
          ['PATTERN', 0, ({ pattern }) => pattern],
        ]),
      ),
    );
  addClientCommand(rules, 'delete')
    .description('delete a rule')
    .argument('<id>')
    .action((id: string, _, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        await client.rule.deleteRule({ id });
        await printDeleted(json, id);
      }),
    );
  addClientCommand(rules, 'test')
    .description('print the values that a pattern finds in a text')
    .argument('<pattern>')
    .argument('[text]', '(default: standard input)')
    .addOption(scopeOption())
    .action((pattern: string, given: string | undefined, { scope }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        if (given === undefined && process.stdin.isTTY) throw new Mistake('Give a text, or pipe it in.');
        const text = given ?? (await readText(undefined));
        const reply = await client.rule.testRule({ pattern, text, scope: scopes[scope] });
        if (json) return print(asJson(TestRuleResponseSchema, reply));
        if (reply.values.length === 0) throw new Mistake('The pattern finds no value in the text.');
        for (const value of reply.values) await print(printable(value));
      }),
    );
  addClientCommand(rules, 'refresh')
    .description("process a collection's files again, by its present rules")
    .addOption(collectionOption())
    .action(({ collection }, command: Command) =>
      withConnection(command, async ({ client, json }) => {
        const reply = await client.rule.refreshRules({
          collectionId: await findCollection(client, collection),
        });
        const files = `${reply.queuedCount} ${reply.queuedCount === 1 ? 'file' : 'files'}`;
        await print(json ? asJson(RefreshRulesResponseSchema, reply) : `Queued ${files}.`);
      }),
    );
}

function collectionOption(): Option {
  return new Option('--collection <collection>', 'its name or id (default: the default collection)');
}

function scopeOption(): Option {
  return new Option('--scope <scope>', 'where to look').choices(Object.keys(scopes)).default('full');
}

function parsePriority(text: string): number {
  if (/^-?\d{1,7}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from -1000000 to 1000000.');
}

async function findCollection(client: MandateClient, given: string | undefined): Promise<string> {
  if (given !== undefined) return collectionIdOf(client, given);
  for await (const { id, isDefault } of everyCollection(client)) if (isDefault) return id;
  throw new Mistake(
    'There is no default collection until a file is ingested. Ingest one, or give --collection.',
  );
}

function everyRule(client: MandateClient, collectionId: string) {
  return everyItem(async (page) => {
    const { rules, nextPageToken } = await client.rule.listRules({ ...page, collectionId });
    return [rules, nextPageToken];
  });
}
