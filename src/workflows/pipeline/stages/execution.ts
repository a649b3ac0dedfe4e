import { Suspension } from '../../engine/failures.js';
import { closeSteps, reopenSteps, runSteps } from '../../steps/dispatch.js';
import { assignApps } from '../staffing.js';
import { counted, type Stage } from '../stage.js';

export const execution: Stage = {
  name: 'execution',
  number: '4',
  phase: 'execute',
  isChosen: () => true,
  reset: ({ record }) => reopenSteps(record),
  async run(leg) {
    const { record } = leg;
    try {
      // The stages that do this may have failed, and been skipped.
      await assignApps(leg);
      await runSteps(leg);
    } catch (error) {
      if (!(error instanceof Suspension)) closeSteps(record);
      throw error;
    }
    const completed = record.steps.filter(({ status }) => status === 'completed');
    return `It has completed ${completed.length} of ${counted(record.liveSteps.length, 'step')}.`;
  },
};
