import { useQuery } from '@connectrpc/connect-query';
import { Link } from 'wouter';
import { RecipeService } from '../../../gen/mandate/workflows/v1/recipe_pb.js';
import type { Quality } from '../../../gen/mandate/workflows/v1/run_pb.js';
import { Faint } from '../ui/cells.js';
import { Meter } from '../ui/figures.js';
import { counted, inWords } from '../ui/format.js';
import { Card } from '../ui/page.js';
import { Loaded } from '../ui/states.js';

const dimensions = ['completeness', 'accuracy', 'efficiency', 'reliability', 'cost'] as const;

export function Scores({ quality }: { quality: Quality }) {
  return (
    <Card
      title={`Quality: ${quality.score.toFixed(2)}`}
      about={`How the run went, and not whether its answer is true.${quality.belowThreshold ? ' It is under the threshold.' : ''}`}
    >
      {dimensions.map((name) => (
        <Meter
          key={name}
          label={inWords(name)}
          used={quality[name]}
          limit={1}
          color={quality[name] < 0.5 ? 'orange' : 'brand'}
        >
          <span>{inWords(name)}</span> <span>{quality[name].toFixed(2)}</span>
        </Meter>
      ))}
    </Card>
  );
}

export function Suggestions({ recipeId }: { recipeId: string }) {
  const query = useQuery(RecipeService.method.getRecipeInsights, { id: recipeId });
  return (
    <Card
      title="Suggestions"
      about={query.data && `From ${counted(query.data.runCount, 'run')} of the recipe's present version.`}
    >
      <Loaded from={query}>
        {({ suggestions }) =>
          suggestions.length === 0 ? (
            <Faint>Nothing to suggest.</Faint>
          ) : (
            <ul className="plain-list">
              {suggestions.map(({ text, evidence }) => (
                <li key={text}>
                  {text}
                  {evidence?.runIds.map((id, index) => (
                    <span key={id}>
                      {' '}
                      <Link href={`/runs/${id}`}>Run&nbsp;{index + 1}</Link>
                    </span>
                  ))}
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
    </Card>
  );
}
