import { shorten } from '../../../platform/errors.js';
import { assignApps } from '../staffing.js';
import type { Stage } from '../stage.js';
import { isPlanned } from './assessment.js';

export const selection: Stage = {
  name: 'selection',
  number: '2',
  phase: 'plan',
  isChosen: isPlanned,
  run: async (leg) => shorten((await assignApps(leg)).join(' '), 1000) || 'Every step has its app.',
};
