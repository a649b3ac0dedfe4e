import type { Command } from 'commander';
import {
  GetRecipeInsightsResponseSchema,
  PatternKindSchema,
  PatternSchema,
  type Recipe,
  RecipeSchema,
} from '../../../gen/mandate/workflows/v1/recipe_pb.js';
import type { MandateClient } from '../../client/index.js';
import { addClientCommand, type Connection, commandsForOne, withConnection } from '../connection.js';
import { everyItem, formatTime, idOf, printList } from '../lists.js';
import { asJson, Mistake, print, printable, printableLines, printDeleted } from '../output.js';
import { formatDuration, wordOf } from './words.js';

export function addRecipeCommands(program: Command): void {
  const recipes = program.command('recipes').description('keep fixed steps, to run by name or on a schedule');
  const addForOne = commandsForOne(recipes, '<recipe>', recipeIdOf);
  addClientCommand(recipes, 'save')
    .description('add a recipe, or replace the one of that name, and print its id')
    .argument('<file>', 'YAML; - for standard input')
    .action((path: string, _, command: Command) =>
      withConnection(command, (connection) => save(connection, path)),
    );
  addClientCommand(recipes, 'list')
    .description('list recipes')
    .action((_, command: Command) => withConnection(command, list));
  addForOne('show', 'print a recipe, as a file that can be saved again', show);
  addForOne('insights', "print what a recipe's runs have shown, and what may help", showInsights);
  addForOne('delete', 'delete a recipe and its schedule; its runs stay', async ({ client, json }, id) => {
    await client.recipe.deleteRecipe({ id });
    await printDeleted(json, id);
  });
}

export function recipeIdOf(client: MandateClient, given: string): Promise<string> {
  return idOf('recipe', given, everyRecipe(client));
}

async function save(connection: Connection, path: string): Promise<void> {
  const { client, json } = connection;
  const file = await (await import('./file/reading.js')).readRecipeFile(connection, path);
  const { $typeName: _, ...fields } = file.recipe;
  const ids: string[] = [];
  for await (const { id, name } of everyRecipe(client))
    if (name.normalize() === fields.name.normalize()) ids.push(id);
  if (ids.length > 1)
    throw new Mistake(
      `More than one recipe is named ${JSON.stringify(fields.name)}. Delete all but one: ${ids.join(', ')}.`,
    );
  // What the file leaves out is cleared, so that the recipe is what the file says.
  const updateMask = { paths: ['description', 'inputs', 'steps', 'settings', 'schedule'] };
  const { recipe } = await (ids[0]
    ? client.recipe.updateRecipe({ ...fields, id: ids[0], updateMask })
    : client.recipe.createRecipe(fields)
  ).catch((error) => {
    throw file.locate(error);
  });
  if (!recipe) return;
  await print(json ? asJson(RecipeSchema, recipe) : recipe.id);
  if (!json) console.error(`${ids[0] ? 'Updated' : 'Added'} ${describe(recipe)}`);
}

function list({ client, json }: Connection): Promise<void> {
  return printList(everyRecipe(client), json, RecipeSchema, [
    ['ID', 38, ({ id }) => id],
    ['VERSION', 9, ({ version }) => String(version)],
    ['STEPS', 7, ({ steps }) => String(steps.length)],
    ['NEXT RUN', 19, ({ nextRunTime }) => formatTime(nextRunTime)],
    ['NAME', 0, ({ name }) => name],
  ]);
}

async function show({ client, json }: Connection, id: string): Promise<void> {
  const { recipe } = await client.recipe.getRecipe({ id });
  if (!recipe) return;
  if (json) return print(asJson(RecipeSchema, recipe));
  const { toYaml } = await import('./file/writing.js');
  await print(`# ${describe(recipe)}\n${printableLines(toYaml(recipe))}`);
}

async function showInsights({ client, json }: Connection, id: string): Promise<void> {
  const insights = await client.recipe.getRecipeInsights({ id });
  if (json) return print(asJson(GetRecipeInsightsResponseSchema, insights));
  const { runCount, patterns, suggestions } = insights;
  if (runCount === 0) return print('No run of this version has been learned from yet.');
  await printList(patterns, false, PatternSchema, [
    ['KIND', 10, ({ kind }) => wordOf(PatternKindSchema, kind)],
    ['RUNS', 12, (pattern) => `${pattern.runCount} of ${runCount}`],
    ['MEAN TIME', 13, ({ meanDurationMs }) => formatDuration(meanDurationMs)],
    ['CAUSE', 24, ({ cause }) => cause],
    ['STEP', 0, ({ stepKey }) => stepKey || '(the whole run)'],
  ]);
  for (const { text, evidence } of suggestions)
    await print(`\n${printable(text)}\n  Runs: ${evidence?.runIds.join(', ') ?? ''}`);
}

function describe({ name, version, nextRunTime, scheduleProblem }: Recipe): string {
  const sentences = [
    `${JSON.stringify(name)}, version ${version}.`,
    nextRunTime && `Its next run is at ${formatTime(nextRunTime)}.`,
    scheduleProblem && `Its schedule has started no run: ${scheduleProblem}`,
  ];
  return printable(sentences.filter(Boolean).join(' '));
}

function everyRecipe(client: MandateClient): AsyncGenerator<Recipe> {
  return everyItem(async (page) => {
    const { recipes, nextPageToken } = await client.recipe.listRecipes(page);
    return [recipes, nextPageToken];
  });
}
