import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { SearchMode } from 'mandate/gen/mandate/knowledge/v1/search_pb';
import MiniSearch from 'minisearch';
import { apiKey, reachingLoopback, startModelServer } from '../test/support/models.js';
import { startNode } from '../test/support/node.js';
import { dataPath } from '../test/support/programs.js';
import { createStores, query } from '../test/support/stores.js';
import { createTenant } from '../test/support/tenant.js';
import { alternate, figure, percentile, repeat, reportRatio, verdict } from './support/measure.js';

const linesOf = (name) => readFileSync(dataPath('scifact', name), 'utf8').trim().split(/\r?\n/);

function readSciFact() {
  const judgements = linesOf('qrels.tsv').map((line) => line.split('\t'));
  const relevantTo = ({ _id }) =>
    judgements.filter(([query, , score]) => query === _id && score > 0).map(([, id]) => id);
  return {
    abstracts: linesOf('corpus.jsonl').map(JSON.parse),
    queries: linesOf('queries.jsonl')
      .map(JSON.parse)
      .map((query) => ({ text: query.text, relevant: relevantTo(query) }))
      .filter(({ relevant }) => relevant.length > 0),
  };
}

/** Uploads `[name, text]`s, and gives the seconds until all are indexed and embedded. */
async function ingest({ file }, files) {
  const [startedAt, queue] = [performance.now(), files.values()];
  await repeat(files.length, 4, () => {
    const [filename, text] = queue.next().value;
    return file.uploadFile({ filename, content: Buffer.from(text), externalId: filename });
  });
  for (; ; await sleep(500)) {
    const { countsByStatus, awaitingVectorsCount } = await file.getFileStatistics({});
    if (countsByStatus.failed) throw new Error('A file has failed');
    if (!countsByStatus.uploaded && !countsByStatus.processing && awaitingVectorsCount === 0)
      return (performance.now() - startedAt) / 1000;
  }
}

/** Asks each query in turn. Gives what was found, and the milliseconds. */
async function askAll(queries, find) {
  const [results, times] = [[], []];
  for (const { text } of queries) {
    const startedAt = performance.now();
    results.push(await find(text));
    times.push(performance.now() - startedAt);
  }
  return { results, times };
}

const searching =
  ({ search }, mode, more) =>
  async (query) => {
    const { hits, notices } = await search.search({ query, mode, ...more });
    if (notices.length > 0) throw new Error(notices.join(' '));
    return hits.map(({ filename }) => filename);
  };
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

function ndcgAt10(queries, results) {
  const gainOf = (hits) =>
    hits.slice(0, 10).reduce((sum, isHit, rank) => sum + isHit / Math.log2(rank + 2), 0);
  return mean(
    queries.map(
      ({ relevant }, index) =>
        gainOf(results[index].map((id) => relevant.includes(id))) / gainOf(relevant.map(() => true)),
    ),
  );
}

export async function benchSciFact(keep) {
  const { abstracts, queries } = readSciFact();
  const { env } = await keep(createStores());
  const node = await keep(
    startNode({ ...env, MANDATE_LOCAL_EMBEDDINGS: process.env.MANDATE_LOCAL_EMBEDDINGS ?? '' }),
  );
  const editor = await (await createTenant(node)).addAgent(['editor']);
  const seconds = await ingest(
    editor,
    abstracts.map(({ _id, title, text }) => [_id, `${title}\n\n${text}`]),
  );
  console.log(
    `SciFact, ${env.DATABASE_URL ? 'on PostgreSQL' : 'embedded'}: ${figure(abstracts.length / seconds)} files a second`,
  );

  for (const [name, atLeast] of [['KEYWORD', 0.67], ['VECTOR'], ['HYBRID', 0.7]]) {
    const { results, times } = await askAll(
      queries,
      searching(editor, SearchMode[name], { groupByFile: true }),
    );
    const score = ndcgAt10(queries, results);
    console.log(
      `nDCG@10, ${name.toLowerCase()}: ${score.toFixed(3)}, at ${figure(mean(times))} ms a query${verdict(score, { atLeast })}`,
    );
  }
  const peer = new MiniSearch({ idField: '_id', fields: ['title', 'text'] });
  peer.addAll(abstracts);
  const askPeer = (query) =>
    peer
      .search(query)
      .slice(0, 10)
      .map(({ id }) => id);
  console.log(
    `nDCG@10, MiniSearch: ${ndcgAt10(queries, (await askAll(queries, askPeer)).results).toFixed(3)}`,
  );
  const timing = (find) => async () => mean((await askAll(queries.slice(0, 100), find)).times);
  const pairs = await alternate(
    timing(searching(editor, SearchMode.KEYWORD, { groupByFile: true })),
    timing(askPeer),
  );
  reportRatio('A keyword query, against MiniSearch', pairs, 'ms', { atMost: 1 });
}

/** Files of 100 chunks, each of SciFact's sentences in a new order. The vectors are noise, of the local model's size. */
export async function benchKnowledgeGrowth(keep) {
  const { abstracts, queries } = readSciFact();
  const sentences = abstracts
    .flatMap(({ text }) => text.split(/(?<=\.) /))
    .filter(({ length }) => length < 350);
  const [{ env }, server] = [await keep(createStores()), await keep(startModelServer())];
  server.act = (reply, { input }) => {
    server.requests.length = 0;
    reply.json(200, {
      data: input.map((text) => ({
        embedding: [...createHash('shake128', { outputLength: 384 }).update(text).digest()].map(
          (byte) => byte - 128,
        ),
      })),
    });
  };
  const admin = await (await createTenant(await keep(startNode({ ...env, ...reachingLoopback })))).addAgent([
    'admin',
  ]);
  await admin.modelConfig.createModelConfig({
    name: 'main',
    provider: 'openai_compatible',
    apiKey,
    baseUrl: server.url,
    defaultModel: 'noise',
  });
  await admin.modelSetting.setModelSettings({ purpose: 'embeddings', settings: { model: 'main' } });
  const section = (n) =>
    `# Section ${n}\n\n${[7919, 104_729, 15_485_863, 32_452_843, 49_979_687].map((prime) => sentences[(n * prime + Math.floor(n / 1000)) % sentences.length]).join(' ')}`;
  const fileOf = (n) => [
    `${n}.md`,
    Array.from({ length: 100 }, (_, index) => section(100 * n + index)).join('\n\n'),
  ];

  async function time(name, when = '') {
    const { chunkCount } = await admin.file.getFileStatistics({});
    const { times } = await askAll(queries.slice(0, 100), searching(admin, SearchMode[name]));
    const [p50, p95] = [0.5, 0.95].map((share) => percentile(times, share));
    console.log(
      `${figure(chunkCount)} chunks, ${name.toLowerCase()}${when}: p50 ${figure(p50)} ms, p95 ${figure(p95)} ms${verdict(p95, { atMost: 200 })}`,
    );
  }

  const costs = [];
  for (const [from, until] of [
    [0, 100],
    [100, 1000],
  ]) {
    const seconds = await ingest(
      admin,
      Array.from({ length: until - from }, (_, index) => fileOf(from + index)),
    );
    costs.push((10 * seconds) / (until - from));
    for (const name of ['KEYWORD', 'VECTOR', 'HYBRID']) await time(name);
  }
  await waitForAutovacuum(env.DATABASE_URL);
  await time('KEYWORD', ', once autovacuum has passed');
  reportRatio(
    'Ingesting a chunk of the last 90,000, against one of the first 10,000',
    [costs.toReversed()],
    'ms',
    { atMost: 1.5 },
  );
}

/** Until then, a search must look up each new posting in its table, beside the index. */
async function waitForAutovacuum(url) {
  const text = `select relallvisible > 0.95 * pg_relation_size(oid) / 8192 as done from pg_class where relname = 'postings'`;
  for (let second = 0; second < 180; second++) {
    if ((await query(url, text))[0].done) return;
    await sleep(1000);
  }
  throw new Error('Autovacuum has not passed in three minutes.');
}
