import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { startNode, withoutAddressLimits } from './node.js';
import { makeFolder } from './programs.js';
import { createStores } from './stores.js';

/** Starts the node that tests share. Each takes an organization of its own on it. */
export default async function setup({ provide }) {
  const template = makeFolder();
  process.env.EMPTY_DATABASE = join(template.path, 'database');
  await (await PGlite.create(process.env.EMPTY_DATABASE)).close();

  const stores = await createStores();
  const node = await startNode({ ...stores.env, ...withoutAddressLimits });
  provide('node', { httpUrl: node.httpUrl, grpcAddress: node.grpcAddress });
  return async () => {
    await node.stop();
    await stores.remove();
    template.remove();
    const errors = node.logs().filter(({ level }) => level === 'error' || level === 'fatal');
    if (errors.length === 0) return;
    console.error('The shared node logged errors:', errors);
    process.exitCode = 1;
  };
}
