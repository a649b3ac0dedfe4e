import { SearchService } from '../../../../gen/mandate/knowledge/v1/search_pb.js';
import { cleaned } from '../../../agents/index.js';
import type { Origin } from '../../../rpc/local.js';
import { isForbidden } from '../../engine/failures.js';
import type { Leg } from '../../engine/leg.js';
import { recall } from '../../memories/memories.js';
import { needOfApp } from '../../runs/rights.js';
import type { Material } from '../../runs/run.js';
import { counted, type Stage } from '../stage.js';
import { isPrepared } from './assessment.js';

const maxPassages = 4;
const maxQueryLength = 2000;

/** Given steps are left as their author wrote them. */
export const stepsToPrepare = ({ record }: Leg) =>
  record.steps.filter(({ status, task }) => status === 'pending' && task.isPlanned);

export const findNothingToPrepare = (leg: Leg) =>
  stepsToPrepare(leg).length === 0 ? 'No step is planned.' : undefined;

/** Gives each planned step the passages and the memories that match its task. */
export const context: Stage = {
  name: 'context',
  number: '3',
  phase: 'prepare',
  isChosen: isPrepared,
  findIdleness: findNothingToPrepare,
  async run(leg) {
    const origin = leg.originOf(`stage/${this.name}`);
    let [passageCount, memoryCount] = [0, 0];
    for (const step of stepsToPrepare(leg)) {
      const query = cleaned(step.task.prompt.slice(0, maxQueryLength));
      const appId = leg.terms.options.enableMemory && step.app_id;
      const passages = await leg.outlastCongestion(() => search(leg, origin, query));
      const memories =
        appId && (await leg.may(needOfApp(appId, 'memories:read')))
          ? await recall(leg.workflows, origin, appId, query)
          : [];
      leg.record.change(step, { context: [...passages, ...memories] });
      passageCount += passages.length;
      memoryCount += memories.length;
    }
    return `It has found ${counted(passageCount, 'passage')} and ${counted(memoryCount, 'memory', 'memories')}.`;
  },
};

async function search({ workflows }: Leg, origin: Origin, query: string): Promise<Material[]> {
  const { hits } = await workflows.local
    .call(origin, SearchService.method.search, { query, limit: maxPassages })
    .catch((error) => (isForbidden(error) ? { hits: [] } : Promise.reject(error)));
  return hits.map(({ filename, text, fileId }) => ({
    title: `From the file ${filename}`,
    text,
    fileIds: [fileId],
  }));
}
