import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { startNode, withoutAddressLimits } from './node.js';
import { makeFolder } from './programs.js';
import { createStores } from './stores.js';

/** Starts a node for each worker. Its tests share it, and each takes an organization of its own on it. */
export default async function setup({ provide, config }) {
  const template = makeFolder();
  process.env.EMPTY_DATABASE = join(template.path, 'database');
  await (await PGlite.create(process.env.EMPTY_DATABASE)).close();

  const stores = await Promise.all(Array.from({ length: config.maxWorkers }, () => createStores()));
  const nodes = await Promise.all(stores.map(({ env }) => startNode({ ...env, ...withoutAddressLimits })));
  provide(
    'nodes',
    nodes.map(({ httpUrl, grpcAddress }) => ({ httpUrl, grpcAddress })),
  );
  return async () => {
    for (const node of nodes) await node.stop();
    for (const { remove } of [...stores, template]) await remove();
    const errors = nodes
      .flatMap((node) => node.logs())
      .filter(({ level }) => level === 'error' || level === 'fatal');
    if (errors.length === 0) return;
    console.error('The shared nodes logged errors:', errors);
    process.exitCode = 1;
  };
}
