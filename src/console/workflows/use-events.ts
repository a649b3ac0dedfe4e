import { timestampMs } from '@bufbuild/protobuf/wkt';
import { createClient } from '@connectrpc/connect';
import { useThrottledCallback } from '@mantine/hooks';
import { useState } from 'react';
import type { RunEvent } from '../../../gen/mandate/workflows/v1/event_pb.js';
import { RecipeService } from '../../../gen/mandate/workflows/v1/recipe_pb.js';
import { type Run, RunService } from '../../../gen/mandate/workflows/v1/run_pb.js';
import { watchRun } from '../../client/watch-run.js';
import { refresh } from '../api/calls.js';
import { useStream } from '../api/streams.js';
import { transport } from '../api/transport.js';
import { timeOf } from './lanes.js';

const { method } = RunService;
const runs = createClient(RunService, transport);

const endOf = ({ endTime }: Run) => (endTime ? timestampMs(endTime) : 0);
const readAgain = () =>
  refresh(method.getRun, method.getRunStep, method.listStepApprovals, RecipeService.method.getRecipeInsights);

/**
 * Follows a run's events, and has its page read again when they bring news. A run that is resumed ends more than once,
 * perhaps between two readings, so it is followed until the stream and the page have come to the same end.
 */
export function useEvents(shown: Run) {
  const [events, setEvents] = useState<readonly RunEvent[]>([]);
  const [streamEndMs, setStreamEndMs] = useState<number>();
  const [isPageBehind, setPageBehind] = useState(false);
  const showNews = useThrottledCallback(readAgain, 400);
  const { error, refetch } = useStream(
    (options) => watchRun(runs, { id: shown.id, afterPosition: events.at(-1)?.position }, options),
    ({ event, run }) => {
      if (event) {
        setEvents((earlier) => [...earlier, event]);
        if (timeOf(event) > endOf(shown)) showNews();
      }
      // Once for each end, or a page that cannot be read would be asked for without pause.
      if (!run || endOf(run) === streamEndMs) return;
      setStreamEndMs(endOf(run));
      if (endOf(run) === endOf(shown)) return;
      setPageBehind(true);
      void readAgain().then(() => setPageBehind(false));
    },
    !isPageBehind && streamEndMs !== endOf(shown),
  );
  return { events, error, refetch };
}
