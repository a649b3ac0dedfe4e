import {
  Layer,
  type ListPluginsRequest,
  type ListPluginVersionsRequest,
} from '../../../gen/mandate/plugins/v1/plugin_pb.js';
import { Cache } from '../../platform/announcements/cache.js';
import type { Database } from '../../platform/database/database.js';
import { ApiError, quote } from '../../platform/errors.js';
import { lazily } from '../../platform/memo.js';
import type { Platform } from '../../platform/platform.js';
import { type Paged, readToken } from '../../rpc/paging.js';
import type { Owner } from '../../vault/index.js';
import { isReserved } from '../definition.js';
import { type Entry, toEntry } from './entry.js';
import { selectLatest, selectServing, selectVersions } from './queries.js';

const maxCached = 2000;

export const topicOf = (owner: Owner) => `plugins/${owner ?? 'system'}`;

/** The three layers, as one organization sees them. */
export class Catalogue {
  readonly builtIns = lazily(async () => (await import('../built-in/index.js')).builtIns);
  readonly #db: Database;
  readonly #serving: Cache<{ readonly entry: Entry | undefined }>;

  constructor({ db, announcements }: Platform) {
    this.#db = db;
    this.#serving = new Cache(announcements, maxCached);
  }

  /** The version that serves. */
  async find(organizationId: string, pid: string): Promise<Entry | undefined> {
    if (isReserved(pid)) return this.reload(organizationId, pid);
    const key = `${organizationId} ${pid}`;
    const load = async () => ({
      value: { entry: await this.reload(organizationId, pid) },
      topics: [topicOf(organizationId), topicOf(null)],
    });
    return (this.#serving.get(key) ?? (await this.#serving.load(key, load))).entry;
  }

  /** Past the cache, which can be a second behind another node. */
  async reload(organizationId: string, pid: string): Promise<Entry | undefined> {
    if (isReserved(pid)) return (await this.builtIns()).get(pid)?.entry;
    const row = await selectServing(this.#db, [organizationId, null], pid);
    return row && toEntry(row);
  }

  async list(
    organizationId: string,
    { tag, layer, pageSize, pageToken }: ListPluginsRequest,
  ): Promise<Paged<Entry>[]> {
    const after = pageToken && readToken(pageToken, (key) => /^[\w.-]+( own| system)?$/.test(key));
    const rows = await selectLatest(this.#db, ownersIn(layer, organizationId), {
      tag,
      after,
      limit: pageSize + 1,
    });
    const builtIns = [...(await this.builtIns()).values()]
      .map(({ entry }) => ({ ...entry, page_key: entry.pid }))
      .filter((entry) => entry.pid > after && isIn(layer, entry.layer) && (!tag || entry.tags.includes(tag)));
    return [...builtIns, ...rows.map((row) => ({ ...toEntry(row), page_key: row.page_key }))]
      .sort((a, b) => (a.page_key < b.page_key ? -1 : 1))
      .slice(0, pageSize + 1);
  }

  async listVersions(organizationId: string, page: ListPluginVersionsRequest): Promise<Paged<Entry>[]> {
    const rows = await selectVersions(this.#db, ownersIn(page.layer, organizationId), page);
    return rows.map((row) => ({ ...toEntry(row), page_key: row.page_key }));
  }
}

export function notServed(pid: string): ApiError {
  return new ApiError(
    'NOT_FOUND',
    `There is no enabled plugin ${quote(pid)}. ListPlugins has the pids, and says which are disabled.`,
    { metadata: { resource: `plugin/${pid}` } },
  );
}

function isIn(filter: Layer, layer: Layer): boolean {
  return filter === Layer.UNSPECIFIED || filter === layer;
}

function ownersIn(filter: Layer, organizationId: string): Owner[] {
  return [
    ...(isIn(filter, Layer.ORGANIZATION) ? [organizationId] : []),
    ...(isIn(filter, Layer.SYSTEM) ? [null] : []),
  ];
}
