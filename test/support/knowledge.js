import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { FileStatus } from 'mandate/gen/mandate/knowledge/v1/file_pb';
import { describe } from 'vitest';
import { dataPath } from './programs.js';
import { createTenant } from './tenant.js';

export { dataPath };

export function describeWithData(name, ...suite) {
  describe.skipIf(!existsSync(dataPath()))(`${name} [needs TEST_DATA]`, ...suite);
}

/** A new organization, and an editor who keeps its files. */
export async function createLibrary(node) {
  const tenant = await createTenant(node);
  const editor = await tenant.addPerson(['editor']);
  const upload = (filename, content, more) =>
    editor.file.uploadFile({ filename, content: Buffer.from(content), ...more });
  async function settled(id, client = editor) {
    for (let waitMs = 50; ; waitMs = Math.min(1.3 * waitMs, 250)) {
      const { file } = await client.file.getFile({ id });
      if (file.status === FileStatus.COMPLETED || file.status === FileStatus.FAILED) return file;
      await sleep(waitMs);
    }
  }
  return {
    ...tenant,
    editor,
    upload,
    settled,
    add: async (...given) => settled((await upload(...given)).file.id),
    textOf: async ({ id }) => (await editor.file.getFileContent({ id })).text,
    search: async (query, more, client = editor) => (await client.search.search({ query, ...more })).hits,
  };
}
