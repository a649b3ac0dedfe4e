import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { SearchMode } from 'mandate/gen/mandate/knowledge/v1/search_pb';
import { describe, expect, test } from 'vitest';
import { openTail, range } from '../support/calls.js';
import { describeWith, forTest, openNode, ownNode, servers, testAll } from '../support/fixtures.js';
import { startHttpServer } from '../support/http-server.js';
import { createLibrary } from '../support/knowledge.js';
import { apiKey, startModelServer } from '../support/models.js';
import { startNode } from '../support/node.js';
import { createStores, query } from '../support/stores.js';
import { actFor } from '../support/tenant.js';

const mode = SearchMode.VECTOR;
const passages = (count, word) => range(0, count).map((n) => `# ${word}${n}\n\n.`);

/** Noise that depends on the model and the text. A model's name ends in its dimensions. */
function vectorOf(model, text) {
  const bytes = createHash('shake128', { outputLength: Number(/\d+$/.exec(model)) })
    .update(model + text)
    .digest();
  return [...bytes].map((byte) => byte - 127.5);
}

describe("an organization's model", () => {
  const node = openNode;

  async function setUp(model) {
    const [library, server] = [await createLibrary(node), await forTest(startModelServer())];
    const embed = (reply, body) =>
      reply.json(200, {
        data: body.input.map((text) => ({ embedding: vectorOf(body.model, text) })),
        usage: { prompt_tokens: body.input.length },
      });
    server.act = embed;
    const { system } = library;
    await system.modelConfig.createModelConfig({
      name: 'main',
      provider: 'openai_compatible',
      apiKey,
      baseUrl: server.url,
      defaultModel: 'chat',
    });
    const use = (name) =>
      system.modelSetting.setModelSettings({ purpose: 'embeddings', settings: { model: `main/${name}` } });
    await use(model);
    const awaiting = async () => (await library.editor.file.getFileStatistics({})).awaitingVectorsCount;
    return {
      ...library,
      server,
      embed,
      use,
      awaiting,
      embedded: () => server.requests.flatMap(({ json }) => json.input),
    };
  }

  test('finds the exact top 10, filtered too, and a small organization is not crowded out', async () => {
    const [large, small] = [await setUp('m32'), await setUp('m32')];
    const [many, few] = [passages(2000, 'many'), passages(30, 'few')];
    const [, { id }] = await Promise.all([
      large.add('many.md', many.join('\n\n')),
      large.add('few.md', few.join('\n\n')),
      small.add('few.md', few.join('\n\n')),
    ]);
    const nearest = (texts, question) => {
      const asked = vectorOf('m32', question);
      const cosine = (vector) =>
        vector.reduce((sum, x, at) => sum + x * asked[at], 0) / Math.hypot(...vector);
      return texts
        .map((text) => [text, cosine(vectorOf('m32', text))])
        .sort((a, b) => b[1] - a[1])
        .slice(0, 10)
        .map(([text]) => text)
        .sort();
    };
    for (const question of ['one', 'two', 'three']) {
      const top = async ({ search }, more) =>
        (await search(question, { mode, ...more })).map(({ text }) => text).sort();
      expect([await top(large), await top(large, { fileIds: [id] }), await top(small)]).toEqual([
        nearest([...many, ...few], question),
        nearest(few, question),
        nearest(few, question),
      ]);
    }
  });

  test('can be changed, to any dimension, and its vectors never meet those of another', async () => {
    const { editor, add, search, server, embed, use, awaiting, embedded, settled } = await setUp('a3072');
    const { id } = await add('a.txt', 'Apples');
    await editor.file.reprocessFile({ id });
    await settled(id);
    expect([embedded(), await search('Apples', { mode })]).toMatchObject([
      ['Apples'],
      [{ score: expect.closeTo(1, 2) }],
    ]);

    const held = [];
    server.act = (reply, body) =>
      body.input[0] === 'Apples' ? held.push(() => embed(reply, body)) : embed(reply, body);
    await use('b3072');
    expect(await editor.search.search({ query: 'Pears', mode })).toMatchObject({
      hits: [],
      notices: [expect.stringContaining('no vectors yet')],
    });
    await expect.poll(() => held.length).toBe(1);
    server.act = embed;
    held[0]();
    await expect.poll(awaiting).toBe(0);
    expect(await editor.search.search({ query: 'Apples' })).toMatchObject({
      hits: [{ score: 1 }],
      mode: SearchMode.HYBRID,
      notices: [],
    });
    expect((await editor.file.previewFileDeletion({ id })).vectorCount).toBe(1);
  });

  test('is charged to the uploader and the searcher; past a budget, files complete and keywords work', async () => {
    const { editor, system, addAgent, settled, embedded } = await setUp('m8');
    await system.price.setPrice({ model: 'm8', inputUsdPerMillion: '1000', outputUsdPerMillion: '0' });
    const agent = await actFor(editor, await addAgent(), ['files:read', 'files:write'], {
      spendLimitUsd: '0.02',
    });
    const add = async (text) =>
      settled((await agent.file.uploadFile({ filename: 'a.txt', content: Buffer.from(text) })).file.id);
    await add('Short');
    await add('A text that is too long for the limit');
    expect(await agent.search.search({ query: 'A question that is past the limit' })).toMatchObject({
      hits: [{ text: expect.stringContaining('too long') }],
      notices: [expect.stringMatching(/keywords alone.*budget/)],
    });
    expect([embedded(), (await system.usage.listUsage({})).records]).toMatchObject([
      ['Short'],
      [{ consentId: agent.granted.id, effectiveUserId: editor.userId }],
    ]);
  });

  test('stops when the consent that pays ends, which holds up nobody else', async () => {
    const { editor, addAgent, add, settled, server, embed, embedded, awaiting } = await setUp('m8');
    const agent = await actFor(editor, await addAgent(), ['files:write']);
    server.act = async (reply, body) => {
      server.act = embed;
      await editor.consent.revokeConsent({ id: agent.granted.id });
      embed(reply, body);
    };
    const content = Buffer.from(passages(100, 'part').join('\n\n'));
    const { id } = await settled((await agent.file.uploadFile({ filename: 'a.md', content })).file.id);
    await add('b.txt', 'Another');
    expect([embedded().length, await awaiting()]).toEqual([33, 1]);
    await editor.file.reprocessFile({ id });
    await settled(id);
    expect([embedded().length, await awaiting()]).toEqual([101, 0]);
  });
});

describeWith([testAll], 'the local model', { timeout: 240_000 }, () => {
  test('is downloaded when it can be had, with progress; till then keywords work, and then meaning does', async () => {
    // The first request fails, and later ones are sent on to the real hub.
    const hub = await forTest(
      startHttpServer(({ url }, response) =>
        response
          .writeHead(hub.requests.length === 1 ? 503 : 302, { location: `https://huggingface.co${url}` })
          .end(),
      ),
    );
    const node = await ownNode({ MANDATE_LOCAL_EMBEDDINGS: '', MANDATE_MODEL_HUB_URL: hub.url });
    const { editor, add, search } = await createLibrary(node);
    const tail = await openTail(editor, { channelName: 'sys.files' });
    await add('car.txt', 'The automobile needs new tyres.');
    await add('cat.txt', 'The kitten sleeps on the sofa.');
    expect(await editor.search.search({ query: 'kitten' })).toMatchObject({
      hits: [{ filename: 'cat.txt' }],
      notices: [expect.stringContaining('could not be downloaded')],
    });
    await expect
      .poll(async () => (await editor.file.getFileStatistics({})).awaitingVectorsCount, {
        timeout: 200_000,
        interval: 250,
      })
      .toBe(0);
    expect([
      (await search('a young cat napping'))[0].filename,
      (await search('vehicle repair'))[0].filename,
    ]).toEqual(['cat.txt', 'car.txt']);
    while (!tail.values.some(({ percent, file_id }) => !file_id && percent === 100)) await tail.next();
    expect(hub.requests).toHaveLength(4);

    const folder = await ownNode({
      MANDATE_LOCAL_EMBEDDINGS: join(node.dataDir, 'models', 'Xenova', 'all-MiniLM-L6-v2'),
    });
    const other = await createLibrary(folder);
    await other.add('long.txt', 'A kitten. '.repeat(190));
    expect(await other.search('cat', { mode })).toHaveLength(1);
  });
});

describeWith([servers], 'a database whose role cannot install pgvector', () => {
  test('serves keywords, and says what vectors need', async () => {
    const { env } = await forTest(createStores());
    const url = new URL(env.DATABASE_URL);
    url.username = url.pathname.slice(1);
    url.password = 'secret';
    await query(
      env.DATABASE_URL,
      `create role ${url.username} login password 'secret'; alter database ${url.username} owner to ${url.username}`,
    );
    const { editor, add } = await createLibrary(await forTest(startNode({ ...env, DATABASE_URL: url.href })));
    await add('a.txt', 'Apples');
    expect(await editor.search.search({ query: 'apple' })).toMatchObject({
      hits: [{}],
      notices: [expect.stringContaining('create extension vector')],
    });
  });
});
