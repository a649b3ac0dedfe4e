import { expect, test } from 'vitest';
import { forTest } from '../support/fixtures.js';
import { startNode } from '../support/node.js';
import { createStores, openDatabase } from '../support/stores.js';

test('an embedded node frees the room of deleted rows', async () => {
  const { env } = await forTest(createStores({ embedded: true }));
  const sizeAfter = async (...statements) => {
    const { execute, close } = await openDatabase(env);
    for (const text of statements) await execute(text);
    const [{ size }] = await execute("select pg_relation_size('scrap')::int as size");
    await close();
    return size;
  };
  const statements = ['create table scrap as select generate_series(1, 5000)', 'delete from scrap'];
  expect(await sizeAfter(...statements)).toBeGreaterThan(100_000);
  await (await forTest(startNode(env))).stop();
  expect(await sizeAfter()).toBe(0);
});
