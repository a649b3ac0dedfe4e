import { Cache } from '../../platform/announcements/cache.js';
import { isOutage } from '../../platform/database/faults.js';
import { ApiError, notFound } from '../../platform/errors.js';
import type { Platform } from '../../platform/platform.js';
import { repeat } from '../../platform/repeat.js';
import type { Neighbours } from '../agents.js';
import { addDefaultApp, requireActive } from '../apps/apps.js';
import { type Definition, define } from '../apps/definition.js';
import { type AppRow, selectApp, selectHotApps } from '../apps/queries.js';
import type { Flow } from '../frameworks/flow.js';
import { appTopic, type Order, orderPrefix, readOrder } from './topics.js';

/** A chat keeps the one that it began with, whatever becomes of the pool. */
export interface Loaded {
  readonly definition: Definition;
  readonly flow: Flow;
}

interface Entry {
  definition: Definition;
  readonly flow: Promise<Flow>;
  readonly loadCount: number;
  isBuilt: boolean;
  usedAt: number;
}

const maxCachedRows = 10_000;
const maxSweepIntervalMs = 60_000;

/** The apps that this node has built, the least recently used first. */
export class Pool {
  readonly #entries = new Map<string, Entry>();
  readonly #rows: Cache<AppRow>;
  /** What an outage of the database has kept from being done: looking for the hot apps, and orders by their app. */
  #lacksHotApps = false;
  readonly #postponed = new Map<string, () => Promise<void>>();
  #isClosed = false;

  constructor(
    private readonly platform: Platform,
    private readonly neighbours: Neighbours,
  ) {
    this.#rows = new Cache(platform.announcements, maxCachedRows);
  }

  /** Loads the hot apps, without holding up the start, and from then on follows orders. */
  start(): { close(): Promise<void> } {
    const { announcements, config, log } = this.platform;
    let work = this.#loadHot();
    announcements.follow(orderPrefix, (topics) => {
      const orders = topics === 'all' ? [] : topics.map(readOrder);
      for (const { order, organizationId, id } of orders) {
        const unload = () => {
          this.#entries.delete(id);
          this.#postponed.delete(id);
        };
        // At once, and again after a load that may be ahead of it.
        if (order === 'unload') unload();
        work = work.then(order === 'unload' ? unload : () => this.#obey(order, organizationId, id));
      }
      // It may have missed some.
      if (topics === 'all') work = work.then(() => this.#entries.clear()).then(() => this.#loadHot());
    });
    const sweeping = repeat(
      'drop idle apps',
      Math.min(config.agents.idleMs, maxSweepIntervalMs),
      log,
      async () => {
        this.#sweep();
        if (this.#lacksHotApps || this.#postponed.size > 0) work = work.then(() => this.#catchUp());
      },
    );
    return {
      close: async () => {
        this.#isClosed = true;
        await Promise.all([sweeping.close(), work]);
      },
    };
  }

  /** With no id, the organization's default app, which is made if need be. */
  async find(organizationId: string, id: string): Promise<AppRow> {
    const [{ db }, key] = [this.platform, organizationId + id];
    const load = async () => {
      const known = await selectApp(db, organizationId, id);
      if (!known && !id) await addDefaultApp(db, organizationId);
      const value = known ?? (await selectApp(db, organizationId, id));
      if (!value) throw notFound('app', id);
      return { value, topics: [appTopic(value.id)] };
    };
    return this.#rows.get(key) ?? this.#rows.load(key, load);
  }

  /** What is missing makes it `UNAVAILABLE`. The default app lacks only a model, and that error has the cure. */
  define(app: AppRow): Promise<Definition> {
    return define(this.neighbours, app).catch((error) => {
      throw error instanceof ApiError && !app.is_default ? broken(error) : error;
    });
  }

  /** It is built once however many ask, and again when its hash has changed. */
  async load(app: AppRow, { isForced = false } = {}): Promise<Loaded> {
    requireActive(app);
    const definition = await this.define(app);
    const known = this.#entries.get(app.id);
    const entry =
      known?.definition.hash === definition.hash && !isForced ? known : this.#build(definition, known);
    this.#entries.delete(app.id);
    this.#entries.set(app.id, Object.assign(entry, { definition, usedAt: performance.now() }));
    if (!known) this.#sweep();
    return { definition, flow: await entry.flow };
  }

  has(id: string, hash: string | undefined): boolean {
    const entry = this.#entries.get(id);
    return entry?.isBuilt === true && entry.definition.hash === hash;
  }

  count(organizationId: string | undefined) {
    const entries = [...this.#entries.values()].filter(
      ({ definition, isBuilt }) =>
        isBuilt && (organizationId ?? definition.app.organization_id) === definition.app.organization_id,
    );
    const definitions = entries.map(({ definition }) => definition);
    const hotCount = definitions.filter(({ app }) => app.tier === 'hot').length;
    return {
      loadedCount: entries.length,
      hotCount,
      demandCount: entries.length - hotCount,
      pluginCount: new Set(
        definitions.flatMap(({ plugins }) => plugins.map(({ pid, digest }) => pid + digest)),
      ).size,
      modelCount: new Set(definitions.flatMap(({ models }) => models)).size,
      loadCount: entries.reduce((sum, { loadCount }) => sum + loadCount, 0),
      maxDemandCount: this.platform.config.agents.maxDemandApps,
    };
  }

  #build(definition: Definition, before: Entry | undefined): Entry {
    const { app, plugins } = definition;
    const build = async () => {
      for (const plugin of plugins) await this.neighbours.toolbox.prepare(plugin);
      const framework = await (app.framework === 'langgraph'
        ? import('../frameworks/langgraph.js')
        : import('../frameworks/openai-agents.js'));
      const flow = framework.build(definition);
      entry.isBuilt = true;
      return flow;
    };
    const flow = build().catch((error) => {
      if (this.#entries.get(app.id) === entry) this.#entries.delete(app.id);
      throw error instanceof ApiError ? broken(error) : error;
    });
    const entry: Entry = {
      definition,
      flow,
      loadCount: (before?.loadCount ?? 0) + 1,
      isBuilt: false,
      usedAt: 0,
    };
    return entry;
  }

  #sweep(): void {
    const { idleMs, maxDemandApps } = this.platform.config.agents;
    const demand = [...this.#entries].filter(([, { definition }]) => definition.app.tier === 'demand');
    for (const [index, [id, { usedAt }]] of demand.entries())
      if (demand.length - index > maxDemandApps || performance.now() - usedAt >= idleMs)
        this.#entries.delete(id);
  }

  async #catchUp(): Promise<void> {
    if (this.#lacksHotApps) return this.#loadHot();
    for (const obey of [...this.#postponed.values()]) await obey();
  }

  async #loadHot(): Promise<void> {
    const hot = await selectHotApps(this.platform.db).catch(
      (err) => void this.platform.log.warn({ err }, 'Could not look for hot apps'),
    );
    this.#lacksHotApps = !hot;
    for (const { organization_id, id } of hot ?? []) await this.#obey('load', organization_id, id);
  }

  async #obey(order: Order, organizationId: string, id: string): Promise<void> {
    if (this.#isClosed) return;
    this.#postponed.delete(id);
    try {
      await this.load(await this.find(organizationId, id), { isForced: order === 'reload' });
    } catch (err) {
      if (isOutage(err)) this.#postponed.set(id, () => this.#obey(order, organizationId, id));
      this.platform.log.warn({ err, app: id }, 'Could not load an app');
    }
  }
}

function broken({ message }: ApiError): ApiError {
  return new ApiError('APP_UNAVAILABLE', `The app is broken, until an admin mends it: ${message}`);
}
