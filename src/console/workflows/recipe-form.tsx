import { useQuery } from '@connectrpc/connect-query';
import { useParams } from 'wouter';
import { type Recipe, RecipeService } from '../../../gen/mandate/workflows/v1/recipe_pb.js';
import { apps, users } from '../api/catalogues.js';
import type { Part } from '../forms/fields.js';
import type { Fields } from '../forms/form.js';
import { PageForm } from '../forms/page-form.js';
import { LoadedPage } from '../ui/loaded-page.js';
import { Page } from '../ui/page.js';
import { inputFields, settingFields } from './starting.js';

const { method } = RecipeService;
const back = { href: '/recipes', label: 'Recipes' };
const next = ({ recipe }: { recipe?: Recipe }) => `/recipes/${recipe?.id}`;

type Typed = Pick<Recipe, 'inputs' | 'steps' | 'schedule'>;

function stepFields({ steps }: Typed, index: number): Part[] {
  const others = new Set(
    steps
      .filter((_, at) => at !== index)
      .map(({ key }) => key)
      .filter(Boolean),
  );
  return [
    { name: 'key', half: true },
    { name: 'appId', label: 'App', from: apps, placeholder: 'The default app', half: true },
    { name: 'prompt', hint: 'It can have {input.name}, {steps.key} and {previous_output}.' },
    {
      heading: 'Dependencies, approval and output',
      folded: true,
      parts: [
        { name: 'dependsOn', choices: [...others].map((value) => ({ value, label: value })), half: true },
        { name: 'onFailure', label: 'If it fails', placeholder: 'The default: stop', half: true },
        { name: 'needsApproval', label: 'It waits for approval' },
        { name: 'approverUserIds', label: 'Approvers', from: users, placeholder: 'Whoever the run acts for' },
        {
          name: 'resourceId',
          label: 'Resource',
          hint: 'What a grounded app answers from, such as file/<id>.',
        },
        { name: 'outputSchema', hint: 'A JSON Schema that its answer must fit.' },
      ],
    },
  ];
}

function fields(typed: Typed): Fields<typeof method.createRecipe.input> {
  return [
    { name: 'name', required: true },
    { name: 'description', as: 'text' },
    {
      heading: 'Steps',
      parts: [
        {
          name: 'steps',
          noun: 'step',
          blank: (count) => ({ key: `step-${count + 1}` }),
          each: (index) => stepFields(typed, index),
        },
      ],
    },
    {
      heading: 'Inputs',
      folded: true,
      parts: [
        {
          name: 'inputs',
          noun: 'input',
          blank: () => ({}),
          each: () => [
            { name: 'name', half: true },
            { name: 'defaultValue', as: 'text', placeholder: 'None: it is required', half: true },
            { name: 'description', as: 'text' },
          ],
        },
      ],
    },
    { heading: 'Execution', folded: true, parts: settingFields },
    {
      heading: 'Schedule',
      folded: true,
      parts: [
        {
          name: 'schedule.cron',
          placeholder: '0 9 * * MON-FRI',
          required: false,
          hint: 'It runs as you. Leave this empty for no schedule.',
        },
        {
          name: 'schedule.timeZone',
          suggestions: Intl.supportedValuesOf('timeZone'),
          placeholder: 'UTC',
          half: true,
        },
        { name: 'schedule.spendLimitUsd', label: 'Spend limit of each run, in dollars', half: true },
        ...(typed.schedule?.cron ? inputFields('schedule.inputs', typed) : []),
      ],
    },
  ];
}

/** Without a blank schedule, and without dependencies on steps that were removed. */
function tidied<Request extends Pick<Recipe, 'steps' | 'schedule'>>(
  request: Request,
  began: Request,
): Request {
  // A step that was only renamed is for the server to object to.
  const kept = request.steps.length < began.steps.length ? request.steps.map(({ key }) => key) : undefined;
  return {
    ...request,
    schedule: request.schedule?.cron ? request.schedule : undefined,
    steps: request.steps.map((step) => ({
      ...step,
      dependsOn: step.dependsOn.filter((key) => kept?.includes(key) ?? true),
    })),
  };
}

export default function RecipeForm() {
  const { id } = useParams();
  if (id) return <Stored id={id} />;
  return (
    <Page title="New recipe" back={back} narrow>
      <PageForm
        method={method.createRecipe}
        initial={{ steps: [{ key: 'step-1' }] }}
        fields={fields}
        prepare={tidied}
        submit="Create"
        next={next}
        back={back.href}
      />
    </Page>
  );
}

function Stored({ id }: { id: string }) {
  return (
    <LoadedPage from={useQuery(method.getRecipe, { id }, { gcTime: 0 })} title="Recipe" back={back}>
      {({ recipe }) =>
        recipe && (
          <Page
            title={`Edit ${recipe.name}`}
            about="Runs that have begun keep their version."
            back={{ href: next({ recipe }), label: recipe.name }}
            narrow
          >
            <PageForm
              method={method.updateRecipe}
              initial={recipe}
              fields={fields}
              prepare={tidied}
              next={next}
              back={next({ recipe })}
            />
          </Page>
        )
      }
    </LoadedPage>
  );
}
