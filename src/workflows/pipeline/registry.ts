import type { Stage } from './stage.js';
import { aggregation } from './stages/aggregation.js';
import { assessment } from './stages/assessment.js';
import { context } from './stages/context.js';
import { coordination } from './stages/coordination.js';
import { decomposition } from './stages/decomposition.js';
import { execution } from './stages/execution.js';
import { learning } from './stages/learning.js';
import { memory } from './stages/memory.js';
import { negotiation } from './stages/negotiation.js';
import { optimization } from './stages/optimization.js';
import { quality } from './stages/quality.js';
import { response } from './stages/response.js';
import { selection } from './stages/selection.js';

/** Every stage, in the order in which they run. */
export const stages: readonly Stage[] = [
  assessment,
  decomposition,
  selection,
  negotiation,
  context,
  optimization,
  execution,
  coordination,
  aggregation,
  learning,
  quality,
  memory,
  response,
];
