import { EventType } from '../../../../gen/mandate/workflows/v1/event_pb.js';
import { selectRunUsage } from '../../../models/index.js';
import { alertOnce } from '../../learning/alerts.js';
import { scoreRun } from '../../learning/scores.js';
import type { Stage } from '../stage.js';

export const quality: Stage = {
  name: 'quality',
  number: '7',
  phase: 'learn',
  outlastsAbort: true,
  isChosen: ({ terms: { options } }) => options.enableLearning && !options.skipQualityCheck,
  async run(leg) {
    const { run, record, terms, workflows } = leg;
    const usage = await selectRunUsage(workflows.db, run.organization_id, [run.id]);
    run.quality = scoreRun(
      leg,
      usage.find(({ part }) => part === null),
    );
    const detail = `The score is ${run.quality.score.toFixed(2)}, and the threshold ${terms.settings.qualityThreshold}.`;
    if (run.quality.belowThreshold) {
      record.emit({ type: EventType.QUALITY_LOW, detail });
      if (workflows.queueAlert) record.afterwards((trx) => alertOnce(workflows, trx, run));
    }
    return detail;
  },
};
