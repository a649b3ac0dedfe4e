import { RecipeService } from '../../../gen/mandate/workflows/v1/recipe_pb.js';
import { useList } from '../api/paging.js';
import { goTo } from '../ui/actions.js';
import { Time, Titled } from '../ui/cells.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';
import { runGoal, runRecipe } from './starting.js';

const { method } = RecipeService;

export default function Recipes() {
  return (
    <Page
      title="Recipes"
      about="Fixed steps, each a task for an app. A run outlasts a crash, and pays for no step twice."
      actions={[goTo('New recipe', '/recipes/new', method.createRecipe), runGoal]}
    >
      <List
        of={useList(method.listRecipes, {}, (reply) => reply.recipes)}
        empty={['No recipes', 'A goal can be run without one.']}
        columns={{
          Name: (row) => (
            <Titled href={`/recipes/${row.id}`} title={row.name}>
              {row.description}
            </Titled>
          ),
          Steps: (row) => row.steps.length,
          Version: (row) => row.version,
          'Next run': (row) => <Time at={row.nextRunTime} otherwise="Not scheduled" />,
          Changed: (row) => <Time at={row.updateTime} />,
        }}
        figures={['Steps', 'Version']}
        buttons={(row) => [runRecipe(row)]}
      />
    </Page>
  );
}
