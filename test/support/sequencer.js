import { BaseSequencer } from 'vitest/node';

/** The files that take longest, in that order. Begun late, one would end long after the other workers. */
const longest = [
  'console/views',
  'rpc/random-requests',
  'faults/faults',
  'sources/connectors',
  'console/documents',
  'console/forms',
  'docs/connect',
  'knowledge/vectors',
  'platform/starting',
  'workflows/durability',
  'console/work',
  'docs/installing',
  'cli/workflows',
  'operations/backup',
  'operations/releases',
  'sources/durability',
  'cli/access',
  'cli/commands',
];

/** In a fresh checkout Vitest knows no durations, and goes by the size of a file. */
export default class LongestFirst extends BaseSequencer {
  async sort(files) {
    const rankOf = ({ moduleId }) => {
      const rank = longest.findIndex((name) => moduleId.endsWith(`/test/${name}.test.js`));
      return rank < 0 ? longest.length : rank;
    };
    return (await super.sort(files)).sort((a, b) => rankOf(a) - rankOf(b));
  }
}
