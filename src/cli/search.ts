import { type Command, InvalidArgumentError, Option } from 'commander';
import {
  type Hit,
  Match,
  SearchMode,
  SearchResponseSchema,
  type Understanding,
} from '../../gen/mandate/knowledge/v1/search_pb.js';
import { addClientCommand, withConnection } from './connection.js';
import { collectionIdOf } from './files-lookup.js';
import { asJson, print, printable } from './output.js';

interface SearchOptions {
  readonly limit?: number;
  readonly mode?: string;
  readonly collection?: string[];
  readonly byFile?: boolean;
}

const modes: Record<string, SearchMode> = {
  keyword: SearchMode.KEYWORD,
  vector: SearchMode.VECTOR,
  hybrid: SearchMode.HYBRID,
};
const guesses: Partial<Record<Match, string>> = {
  [Match.PREFIX]: 'with its prefix added',
  [Match.EDIT_DISTANCE]: 'with a typo corrected',
  [Match.DIGIT_COUNT]: 'with a digit added or dropped',
};
const indent = '   ';

export function addSearchCommand(program: Command): void {
  addClientCommand(program, 'search')
    .description('find passages in the files that you may read')
    .argument('<query...>')
    .option('--limit <number>', 'how many hits; 10 by default', parseLimit)
    .addOption(
      new Option('--mode <mode>', 'how to rank; by default the rules first, and then hybrid').choices(
        Object.keys(modes),
      ),
    )
    .option(
      '--collection <name>',
      'only in this collection; can be repeated',
      (name, earlier: string[] = []) => [...earlier, name],
    )
    .option('--by-file', 'one hit for each file, with its best passages')
    .action(
      (words: string[], { limit, mode = '', collection = [], byFile }: SearchOptions, command: Command) =>
        withConnection(command, async ({ client, json }) => {
          const reply = await client.search.search({
            query: words.join(' '),
            limit,
            mode: modes[mode],
            collectionIds: await Promise.all(collection.map((name) => collectionIdOf(client, name))),
            groupByFile: byFile,
          });
          if (json) return print(asJson(SearchResponseSchema, reply));
          for (const notice of reply.notices) console.error(printable(notice));
          if (reply.understanding) await print(`${printable(explain(reply.understanding))}\n`);
          await print(reply.hits.map(describe).join('\n\n') || 'Nothing was found.');
        }),
    );
}

function explain(understanding: Understanding): string {
  const { filters, orderField, descending, count, groupField, correctedQuery } = understanding;
  const parts = [
    correctedQuery && `"${correctedQuery}"`,
    ...filters.map(({ fieldName, values, match }) =>
      [`${fieldName} is ${values.join(' or ')}`, guesses[match]].filter(Boolean).join(', '),
    ),
    orderField && `by ${orderField}, ${descending ? 'descending' : 'ascending'}`,
    count > 0 && `${count} of them`,
    groupField && `compared by ${groupField}`,
  ];
  const sureness = `${Math.round(100 * understanding.confidence)}% sure`;
  const ending = understanding.fellBack
    ? ' That found nothing, so these are the hits of a plain search.'
    : '';
  return `Understood (${sureness}): ${parts.filter(Boolean).join('; ')}.${ending}`;
}

function describe(hit: Hit, index: number): string {
  const title = [hit.group && `[${hit.group}]`, hit.filename].filter(Boolean).join(' ');
  return [
    printable([`${index + 1}. ${title}`, ...placeOf(hit)].join(' · ')),
    ...passageOf(hit),
    ...hit.others.flatMap((other) => [
      indent + printable(['Also', ...placeOf(other)].join(' · ')),
      ...passageOf(other),
    ]),
  ].join('\n');
}

function placeOf({ page, heading }: Hit): string[] {
  return [page > 0 ? `page ${page}` : '', heading].filter(Boolean);
}

/** Lines are kept, since they may be a table's rows. */
function passageOf({ text }: Hit): string[] {
  const lines = text.split('\n').map((line) => printable(line).trim());
  return lines
    .filter(Boolean)
    .flatMap(wrap)
    .map((line) => indent + line);
}

function wrap(line: string): string[] {
  if (!process.stdout.isTTY) return [line];
  const width = Math.max(20, Math.min(process.stdout.columns || 80, 120) - indent.length - 1);
  const pieces = line.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S+`, 'gu'));
  return pieces ?? [];
}

function parseLimit(text: string): number {
  if (/^([1-9]\d?|100)$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 1 to 100.');
}
