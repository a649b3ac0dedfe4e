import type { FindEmbedder } from '../models/index.js';
import type { Platform } from '../platform/platform.js';
import { repeat } from '../platform/repeat.js';
import type { Endpoint } from '../rpc/endpoint.js';
import { serverStopping } from '../rpc/faults.js';
import type { Announcer } from '../signals/index.js';
import { collectionEndpoints } from './collections/handlers.js';
import { Copies } from './copies.js';
import { fileEndpoints } from './files/handlers.js';
import { deleteDiscardedBlobs } from './files/originals.js';
import type { Knowledge } from './knowledge.js';
import { tendLibrary, wakeNeglected } from './processing/librarian.js';
import { Readers } from './processing/readers.js';
import { ruleEndpoints } from './rules/handlers.js';
import { searchEndpoints } from './search/handlers.js';
import { Matcher } from './search/matcher.js';
import { Embedders } from './vectors/embedders.js';

export { addCollection } from './collections/collections.js';
export type { Copies, Original } from './copies.js';
export { fileForm } from './files/form-route.js';
export { hashOriginal, keepOriginal, storeOriginal } from './files/originals.js';
export { always, type Condition, mayReadCollection } from './readership.js';
export { romanOf } from './reading/roman.js';
export { knowledgeResourceTypes, nameableBy } from './resources.js';
export type { Indexed, Matcher } from './search/matcher.js';
export { wordsOf } from './search/words.js';
export { findReadable, reachable } from './visibility.js';

const choreIntervalMs = 5000;

export interface KnowledgeFeature {
  readonly endpoints: readonly Endpoint[];
  readonly copies: Copies;
  readonly matcher: Matcher;
  /** Call it once jobs run. Closing it breaks off what is being processed, so that the jobs can be handed back. */
  start(): { close(): Promise<void> };
}

export function openKnowledge(
  platform: Platform,
  announcer: Announcer,
  findEmbedder: FindEmbedder,
): KnowledgeFeature {
  const stop = new AbortController();
  const enqueue = platform.jobs.define<{ organizationId: string }>(
    { name: 'tend-library', perNode: 4, perOrganization: 1 },
    ({ organizationId }, run) => tendLibrary(knowledge, run, organizationId),
  );
  const knowledge: Knowledge = {
    ...platform,
    announcer,
    readers: new Readers(platform.config.knowledge.readTimeoutMs),
    embedders: new Embedders(platform, findEmbedder, stop.signal),
    stopping: stop.signal,
    enqueue: (trx, organizationId) => enqueue(trx, organizationId, { organizationId }),
  };
  return {
    endpoints: [
      ...collectionEndpoints(knowledge),
      ...fileEndpoints(knowledge),
      ...ruleEndpoints(knowledge),
      ...searchEndpoints(knowledge),
    ],
    copies: new Copies(knowledge),
    matcher: new Matcher(knowledge),
    start() {
      const chores = [
        repeat('look for work on files', choreIntervalMs, platform.log, () => wakeNeglected(knowledge)),
        repeat('delete unused originals', choreIntervalMs, platform.log, () =>
          deleteDiscardedBlobs(knowledge),
        ),
      ];
      return {
        async close() {
          stop.abort(serverStopping());
          knowledge.readers.close();
          knowledge.embedders.close();
          for (const chore of chores) await chore.close();
        },
      };
    },
  };
}
