import { formatCount } from '../../../platform/errors.js';
import { gather, resultsOf } from '../../runs/results.js';
import { counted, type Stage } from '../stage.js';

export const aggregation: Stage = {
  name: 'aggregation',
  number: '5',
  phase: 'evaluate',
  isChosen: ({ terms }) => !terms.options.fast,
  async run({ run, record }) {
    run.output = gather(record);
    return `It has made ${formatCount(run.output.length)} characters of ${counted(resultsOf(record).length, 'result')}.`;
  },
};
