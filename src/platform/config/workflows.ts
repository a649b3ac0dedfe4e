import type { Environment } from './environment.js';
import * as parse from './parsers.js';

export function readWorkflows(env: Environment) {
  return {
    runsPerNode: env.read('MANDATE_RUNS_AT_ONCE', parse.integer(1, 10_000), 64),
    runsPerOrganization: env.read('MANDATE_ORGANIZATION_RUNS_AT_ONCE', parse.integer(1, 10_000), 16),
    approvalMs: 1000 * env.read('MANDATE_STEP_APPROVAL_SECONDS', parse.integer(1, 31_536_000), 604_800),
    retentionMs: 86_400_000 * env.read('MANDATE_RUN_RETENTION_DAYS', parse.integer(1, 36_500), 90),
  };
}
