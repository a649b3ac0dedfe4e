import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { startNode, withoutAddressLimits } from './node.js';
import { makeFolder, mustRun, root } from './programs.js';
import { createStores } from './stores.js';

/** Starts a node for each worker. Its tests share it, and each takes an organization of its own on it. */
export default async function setup({ provide, config, vitest }) {
  const templates = await makeTemplates();
  const count = Math.min(config.maxWorkers, (!config.watch && vitest.state.getPaths().length) || Infinity);
  const stores = await Promise.all(Array.from({ length: count }, () => createStores({ migrated: true })));
  const nodes = await Promise.all(stores.map(({ env }) => startNode({ ...env, ...withoutAddressLimits })));
  provide(
    'nodes',
    nodes.map(({ httpUrl, grpcAddress }) => ({ httpUrl, grpcAddress })),
  );
  return async () => {
    for (const node of nodes) await node.stop();
    for (const { remove } of [...stores, ...templates]) await remove();
    const errors = nodes
      .flatMap((node) => node.logs())
      .filter(({ level }) => level === 'error' || level === 'fatal');
    if (errors.length === 0) return;
    console.error('The shared nodes logged errors:', errors);
    process.exitCode = 1;
  };
}

/** The databases that `createStores` copies. */
async function makeTemplates() {
  const empty = makeFolder();
  const path = join(empty.path, 'database');
  async function makeEmpty() {
    await (await PGlite.create(path)).close();
    process.env.EMPTY_DATABASE = path;
  }
  async function makeMigrated() {
    const stores = await createStores();
    const { DATABASE_URL, MANDATE_DATA_DIR } = stores.env;
    await mustRun(process.execPath, [join(root, 'test/support/migrate.js')], { env: stores.env });
    if (DATABASE_URL) process.env.MIGRATED_DATABASE_NAME = new URL(DATABASE_URL).pathname.slice(1);
    else process.env.MIGRATED_DATABASE = join(MANDATE_DATA_DIR, 'database');
    return stores;
  }
  const madeEmpty = makeEmpty();
  // An embedded one begins as a copy of the empty one.
  if (!process.env.DATABASE_URL) await madeEmpty;
  const [migrated] = await Promise.all([makeMigrated(), madeEmpty]);
  return [empty, migrated];
}
