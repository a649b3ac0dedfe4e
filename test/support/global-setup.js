import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { sourceEnv, startNode, withoutAddressLimits } from './node.js';
import { makeFolder, mustRun, root } from './programs.js';
import { createStores } from './stores.js';

/** Starts the nodes that tests share, each test in an organization of its own. A node has few slots for jobs, so each worker has an open one. */
export default async function setup({ provide, config, vitest }) {
  const [templates, sources] = [await makeTemplates(), makeFolder()];
  const count = Math.min(config.maxWorkers, (!config.watch && vitest.state.getPaths().length) || Infinity);
  const [nodes, stores] = [[], []];
  async function start(settings) {
    const own = await createStores({ migrated: true });
    stores.push(own);
    const node = await startNode({ ...own.env, ...withoutAddressLimits, ...settings });
    nodes.push(node);
    const { httpUrl, grpcAddress, passwordLink, databaseUrl } = node;
    return { httpUrl, grpcAddress, passwordLink, databaseUrl, root: settings?.MANDATE_SOURCE_ROOTS };
  }
  const [sharedNode, ...openNodes] = await Promise.all([
    start(),
    ...Array.from({ length: count }, () => start(sourceEnv(sources.path))),
  ]);
  provide('nodes', { sharedNode, openNodes });
  return async () => {
    await Promise.all(nodes.map((node) => node.stop()));
    for (const { remove } of [...stores, ...templates, sources]) await remove();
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
