import { SearchMode } from '../../../gen/mandate/knowledge/v1/search_pb.js';
import { ApiError, formatCount } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import type { Knowledge } from '../knowledge.js';
import { selectLibrary } from '../library.js';
import { countAwaiting, vectorScores } from '../vectors/queries.js';
import { keywordScores } from './keywords.js';
import { type Depth, fuse, groupByFile, rank, type Scored, type Scores } from './ranking.js';
import type { Scope } from './scope.js';

/** How far each ranking is read before the two are fused. */
const fusionDepth = 100;

/** Ranks for one search, which may ask several times, and keeps what its reply must say. */
export class Retrieval {
  /** What has been used. */
  mode = SearchMode.UNSPECIFIED;
  readonly notices = new Set<string>();
  #vectors: Promise<Scores | undefined> | undefined;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly call: Call,
    readonly query: string,
    private readonly whole: Scope,
  ) {}

  /** @param keywords if not the query's own */
  async find(mode: SearchMode, scope: Scope, depth: Depth, keywords = this.query): Promise<Scored[]> {
    const { db } = this.knowledge;
    const byKeywords = (asDeep: Depth) =>
      rank(db, keywordScores(scope.organizationId, keywords), scope, asDeep);
    if (mode !== SearchMode.KEYWORD) this.#vectors ??= this.#embed();
    const vectors = await this.#vectors;
    this.mode = vectors ? mode : SearchMode.KEYWORD;
    if (!vectors) return byKeywords(depth);
    if (mode === SearchMode.VECTOR) return rank(db, vectors, scope, depth);
    const deeper = { ...depth, count: Math.max(depth.count, fusionDepth) };
    const fused = fuse(
      ...(await Promise.all([byKeywords(deeper), rank(db, vectors, scope, deeper)])),
      deeper,
    );
    const { perFile, count } = depth;
    return (perFile ? groupByFile(fused).flatMap((group) => group.slice(0, perFile)) : fused).slice(0, count);
  }

  async #embed(): Promise<Scores | undefined> {
    const [{ db, embedders }, { organizationId, files }] = [this.knowledge, this.whole];
    const library = await selectLibrary(db, organizationId);
    if (!library) return undefined;
    const embedder = await embedders.find(organizationId);
    try {
      if (embedder instanceof ApiError) throw embedder;
      const vector = await embedder.embedQuery(this.call, this.query);
      const awaiting =
        library.embedded_with === embedder.name ? 0 : await countAwaiting(db, files, embedder.name);
      if (awaiting > 0)
        this.notices.add(
          `Files that have no vectors yet, and are found only by keywords: ${formatCount(awaiting)}.`,
        );
      return vectorScores(organizationId, embedder.name, vector);
    } catch (error) {
      this.call.throwIfAborted();
      if (!(error instanceof ApiError)) throw error;
      this.notices.add(`This search used keywords alone. ${error.message}`);
      return undefined;
    }
  }
}
