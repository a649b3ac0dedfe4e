import { statSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { ComplexitySchema, ErrorStrategySchema } from '../../../gen/mandate/workflows/v1/run_pb.js';
import type { MandateClient } from '../../client/index.js';
import { appIdOf } from '../agents/apps.js';
import { collect } from '../arguments.js';
import { addClientCommand, type Connection, withConnection } from '../connection.js';
import { modelConfigIdOf } from '../models.js';
import { Mistake } from '../output.js';
import { recipeIdOf } from './recipes.js';
import { follow } from './watching.js';
import { numberOf, wordsOf } from './words.js';

type Texts = 'goal' | 'name' | 'model' | 'spendLimit' | 'errorStrategy' | 'complexity';

interface Options extends Partial<Record<Texts, string>> {
  readonly input?: Record<string, string>;
  readonly setting?: Record<string, string>;
  readonly app?: string[];
  readonly fast?: boolean;
  readonly learning: boolean;
  readonly memory: boolean;
  readonly qualityCheck: boolean;
  readonly wait: boolean;
}

export function addRunCommand(program: Command): void {
  addClientCommand(program, 'run')
    .description('run a recipe, a goal or both, and show how it goes')
    .argument('[recipe]', "a YAML file, - for standard input, or a saved recipe's name or id")
    .option('--goal <text>', 'what to achieve, in plain words')
    .option('--input <name=value>', 'for {input.name}; can be repeated', collectPair)
    .option('--spend-limit <dollars>', 'the most that its model calls can cost')
    .addOption(
      new Option('--error-strategy <strategy>', 'when a stage fails (default: abort)').choices(
        wordsOf(ErrorStrategySchema),
      ),
    )
    .addOption(
      new Option('--complexity <level>', 'of the goal (default: a model assesses it)').choices(
        wordsOf(ComplexitySchema),
      ),
    )
    .option('--app <apps>', 'with a goal: the apps to choose from, by name or id', collect)
    .option('--model <config>', 'with a goal: the model config that plans and answers')
    .option(
      '--setting <name=value>',
      'an execution setting, such as max_retries=1; can be repeated',
      collectPair,
    )
    .option('--name <text>', "the run's name")
    .option('--fast', 'leave out the phase EVALUATE')
    .option('--no-learning', 'leave out learning, scoring and storing memories')
    .option('--no-memory', 'neither recall nor store memories')
    .option('--no-quality-check', 'leave out scoring')
    .option('--no-wait', "print the run's id, and do not watch it")
    .action((given: string | undefined, options: Options, command: Command) => {
      if (!given && !options.goal?.trim()) throw new Mistake('Give a recipe, a --goal, or both.');
      if (!options.goal && (options.app || options.model))
        throw new Mistake("--app and --model need a --goal. A recipe's steps name their own apps.");
      return withConnection(command, async (connection) => {
        const { run } = await start(connection, given, options);
        if (run) await follow(connection, run, options);
      });
    });
}

async function start(connection: Connection, given: string | undefined, options: Options) {
  const { client } = connection;
  const request = await toRequest(client, options);
  if (given && !isFile(given)) {
    if (options.setting) throw new Mistake('A saved recipe has its own settings. Leave out --setting.');
    return client.run.startRun({ ...request, recipeId: await recipeIdOf(client, given) });
  }
  if (!given && !options.setting) return client.run.startRun(request);
  const { readRecipeFile, withSettings } = await import('./file/reading.js');
  if (!given) return client.run.startRun({ ...request, settings: withSettings(undefined, options.setting) });
  const { recipe, locate } = await readRecipeFile(connection, given);
  return client.run
    .startRun({
      ...request,
      name: options.name ?? recipe.name,
      steps: recipe.steps,
      declaredInputs: recipe.inputs,
      settings: withSettings(recipe.settings, options.setting),
    })
    .catch((error) => {
      throw locate(error, (field) => toFieldOfFile(field, options));
    });
}

async function toRequest(client: MandateClient, options: Options) {
  const { goal, name, input, spendLimit, app = [], model } = options;
  return {
    goal,
    name,
    inputs: input,
    spendLimitUsd: spendLimit,
    appIds: await Promise.all(app.map((given) => appIdOf(client, given))),
    modelConfigId: model && (await modelConfigIdOf(client, model)),
    options: {
      errorStrategy: numberOf(ErrorStrategySchema, options.errorStrategy),
      complexity: numberOf(ComplexitySchema, options.complexity),
      fast: options.fast,
      enableLearning: options.learning,
      enableMemory: options.memory,
      skipQualityCheck: !options.qualityCheck,
    },
  };
}

/** Nothing for a field of `StartRun` that an option has filled. */
function toFieldOfFile(field: string, { setting = {} }: Options): string | undefined {
  if (Object.keys(setting).some((name) => field === `settings.${name}`)) return undefined;
  return /^(steps|settings|declared_inputs)/.test(field) ? field.replace(/^declared_/, '') : undefined;
}

/** A plain word is a saved recipe's name, whatever lies in the working folder. */
function isFile(given: string): boolean {
  if (given === '-' || /\.(ya?ml|json)$/i.test(given)) return true;
  try {
    return /[./\\]/.test(given) && !statSync(given).isDirectory();
  } catch {
    return false;
  }
}

function collectPair(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('It must be name=value.');
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError(`${name} is given twice.`);
  return { ...earlier, [name]: value };
}
