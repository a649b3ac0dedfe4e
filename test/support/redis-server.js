import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { freePort, makeFolder, start } from './programs.js';

/** A Redis of the test's own, which it may wipe, freeze and kill. */
export async function startRedis({ cluster = false } = {}) {
  const folder = makeFolder();
  const port = await freePort();
  const args = ['--bind', '127.0.0.1', '--port', port, '--dir', folder.path, '--save', ''];
  if (cluster) args.push('--cluster-enabled', 'yes', '--cluster-port', await freePort());
  const url = `redis://127.0.0.1:${port}`;
  let program;
  const server = {
    url,
    get pid() {
      return program.child.pid;
    },
    async command(...words) {
      const client = new Redis(url);
      try {
        await once(client, 'ready');
        return await client.call(...words);
      } finally {
        client.disconnect();
      }
    },
    async start() {
      program = start('redis-server', args.map(String));
      await program.waitFor(/Ready to accept connections/);
    },
    kill: () => program.stop('SIGKILL'),
    freeze: () => program.child.kill('SIGSTOP'),
    thaw: () => program.child.kill('SIGCONT'),
    async remove() {
      await server.kill();
      folder.remove();
    },
  };
  await server.start();
  if (cluster) {
    await server.command('CLUSTER', 'ADDSLOTSRANGE', 0, 16_383);
    while (!(await server.command('CLUSTER', 'INFO')).includes('cluster_state:ok')) await sleep(100);
  }
  return server;
}
