import { type Recipe, RecipeService } from '../../../gen/mandate/workflows/v1/recipe_pb.js';
import { ErrorStrategy, type Run, RunService } from '../../../gen/mandate/workflows/v1/run_pb.js';
import { apps, modelConfigs } from '../api/catalogues.js';
import { ask } from '../forms/actions.js';
import type { Field } from '../forms/fields.js';

const spendLimit = {
  name: 'spendLimitUsd',
  label: 'Spend limit in dollars',
  placeholder: 'None',
  half: true,
} as const;
const strategy = { name: 'options.errorStrategy', label: 'When a stage fails', half: true } as const;
const options = { errorStrategy: ErrorStrategy.ABORT };
const next = ({ run }: { run?: Run }) => `/runs/${run?.id}`;

/** The ten settings of an execution. */
export const settingFields: readonly Field<`settings.${string}`>[] = (
  [
    { name: 'settings.mode', label: 'Order of steps', placeholder: 'The default: sequential' },
    { name: 'settings.parallelLimit', label: 'Most steps at once', placeholder: '5' },
    { name: 'settings.maxRetries', label: 'Retries', placeholder: '3' },
    { name: 'settings.retryDelayMs', label: 'Delay before a retry, in ms', placeholder: '1000' },
    { name: 'settings.backoffStrategy', label: 'Backoff', placeholder: 'The default: exponential' },
    { name: 'settings.memoryIsolation', label: "Steps' outputs", placeholder: 'The default: shared' },
    {
      name: 'settings.perStepTimeoutSeconds',
      label: 'Timeout of an attempt, in seconds',
      placeholder: '120',
    },
    { name: 'settings.totalTimeoutSeconds', label: 'Timeout of the run, in seconds', placeholder: '600' },
    { name: 'settings.qualityThreshold', label: 'Notify under this score', placeholder: '0.7' },
    { name: 'settings.autoLearn', label: 'Learn from its runs', isOnByDefault: true },
  ] as const
).map((field) => ({ ...field, half: true }));

/** With none declared, a recipe's inputs are those that its steps name. */
export function inputFields<Struct extends string>(
  name: Struct,
  { inputs, steps }: Pick<Recipe, 'inputs' | 'steps'>,
): Field<Struct>[] {
  const named = steps.flatMap(({ prompt, resourceId }) =>
    [...`${prompt} ${resourceId}`.matchAll(/(?<!\{)\{input\.([\w-]+)\}/g)].map(([, key = '']) => key),
  );
  const all: { name: string; description?: string; defaultValue?: string }[] =
    inputs.length > 0 ? inputs : [...new Set(named)].map((key) => ({ name: key }));
  return all
    .filter((input) => input.name)
    .map(({ name: key, description, defaultValue }) => ({
      name,
      inside: [key],
      as: 'long',
      hint: description,
      placeholder: defaultValue,
      required: defaultValue === undefined,
    }));
}

export function runRecipe(recipe: Recipe) {
  return ask({
    label: 'Run',
    title: `Run ${recipe.name}`,
    about: recipe.description,
    method: RecipeService.method.runRecipe,
    initial: { id: recipe.id, options },
    fields: [
      ...inputFields('inputs', recipe),
      spendLimit,
      {
        ...strategy,
        choices: ['Abort', 'Skip', 'Retry'].map((label) => ({
          label,
          value: `ERROR_STRATEGY_${label.toUpperCase()}`,
        })),
      },
    ],
    submit: 'Start',
    next,
  });
}

export const runGoal = ask({
  label: 'Run a goal',
  about: 'A model plans the steps, and gives each to the app that suits it best.',
  method: RunService.method.startRun,
  initial: { options },
  fields: [
    {
      name: 'goal',
      placeholder: "Compare our leave policy with last year's, and draft a note to the staff.",
      required: true,
    },
    spendLimit,
    strategy,
    {
      heading: 'Planning',
      folded: true,
      parts: [
        { name: 'appIds', label: 'Apps to choose from', from: apps, placeholder: 'All' },
        { name: 'modelConfigId', label: 'Model that plans', from: modelConfigs, half: true },
        { name: 'options.complexity', placeholder: 'A model assesses it', half: true },
        { name: 'options.enableMemory', label: 'Recall and keep memories', isOnByDefault: true, half: true },
        { name: 'options.fast', label: 'Leave out the evaluation', half: true },
      ],
    },
    { heading: 'Execution', folded: true, parts: settingFields },
  ],
  submit: 'Start',
  next,
});
