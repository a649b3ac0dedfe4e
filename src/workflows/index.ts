import { keepDeletingExpired } from '../platform/database/expiry.js';
import { defineMailJob } from '../platform/jobs/mailing.js';
import type { Platform } from '../platform/platform.js';
import { repeat } from '../platform/repeat.js';
import type { Endpoint } from '../rpc/endpoint.js';
import { Engine } from './engine/engine.js';
import { tendRuns } from './engine/tending.js';
import { composeAlert } from './learning/alerts.js';
import { memoryEndpoints } from './memories/handlers.js';
import { recipeEndpoints } from './recipes/handlers.js';
import { Audience } from './runs/audience.js';
import { runEndpoints } from './runs/handlers.js';
import type { RunKey } from './runs/run.js';
import type { Neighbours, Workflows } from './workflows.js';

export interface WorkflowsFeature {
  readonly endpoints: readonly Endpoint[];
  /** Call it once jobs run. Closing it lets the steps that are under way end, and queues their runs again. */
  start(): { close(): Promise<void> };
}

export function openWorkflows(platform: Platform, neighbours: Neighbours): WorkflowsFeature {
  const { config, db, jobs, log, mailer, site } = platform;
  const { runsPerNode, runsPerOrganization } = config.workflows;
  const enqueue = jobs.define<RunKey>(
    {
      name: 'run',
      perNode: runsPerNode,
      perOrganization: Math.min(runsPerNode, runsPerOrganization),
      pollMs: 250,
    },
    (key, job) => job.step('leg', () => engine.runLeg(key, job)),
  );
  const workflows: Workflows = {
    ...platform,
    ...neighbours,
    audience: new Audience(platform, neighbours.announcer),
    queueAlert:
      mailer &&
      defineMailJob(platform, mailer, 'mail-quality', (trx, order) => composeAlert(trx, site, order)),
    enqueue: (trx, organization_id, id) => enqueue(trx, organization_id, { organization_id, id }),
  };
  const engine = new Engine(workflows);
  return {
    endpoints: [...recipeEndpoints(workflows), ...runEndpoints(workflows), ...memoryEndpoints(workflows)],
    start() {
      const chores = [
        repeat('start and wake runs', 1000, log, tendRuns(workflows)),
        repeat("check runs' rights", 500, log, () => engine.watch()),
        repeat("look for runs' events", 250, log, () => workflows.audience.poll()),
        keepDeletingExpired(db, log, ['runs', 'quality_alerts']),
      ];
      return {
        async close() {
          engine.stop();
          await Promise.all(chores.map((chore) => chore.close()));
        },
      };
    },
  };
}
