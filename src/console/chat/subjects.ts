import { FileService } from '../../../gen/mandate/knowledge/v1/file_pb.js';
import type { Catalogue } from '../api/catalogue.js';
import { collections } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { useSession } from '../api/session.js';

const { listFiles } = FileService.method;

/** What a grounded chat can be about: a collection, or one of the newest files. Any file's page has a way here too. */
export const subjects: Catalogue = {
  useChoices() {
    const enabled = useSession().may(listFiles);
    const files = useList(listFiles, { pageSize: 200 }, (reply) => reply.files, { enabled }).data ?? [];
    const choices = [
      ...(collections.useChoices().choices ?? []).map(({ value, label }) => ({
        value: `collection/${value}`,
        label: `${label} (collection)`,
      })),
      ...files.map(({ id, filename }) => ({ value: `file/${id}`, label: filename })),
    ];
    return { choices, isClosed: !enabled };
  },
};
