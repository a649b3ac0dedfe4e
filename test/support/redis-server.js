import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { freePort, makeFolder, start } from './programs.js';

/**
 * A Redis of the test's own, which it may wipe, freeze and kill. With `cluster`, it is the only shard of one.
 * @param config more lines for its configuration
 */
export async function startRedis({
  cluster = false,
  isShard = cluster,
  isSentinel,
  certificate,
  password,
  config = [],
} = {}) {
  const [folder, port, busPort] = [makeFolder(), await freePort(), await freePort()];
  const lines = ['bind 127.0.0.1', `dir ${folder.path}`, ...config];
  if (!isSentinel) lines.push('save ""', 'repl-diskless-sync-delay 0');
  if (isShard) lines.push('cluster-enabled yes', `cluster-port ${busPort}`);
  if (password) lines.push(`requirepass ${password}`, `masterauth ${password}`);
  if (certificate) {
    const { cert, key } = certificate;
    const settings = [
      `port ${port}`,
      `cert-file ${cert}`,
      `key-file ${key}`,
      `ca-cert-file ${cert}`,
      'auth-clients no',
      'replication yes',
      'cluster yes',
    ];
    lines.push('port 0', ...settings.map((setting) => `tls-${setting}`));
  } else lines.push(`port ${port}`);
  const path = join(folder.path, 'redis.conf');
  writeFileSync(path, lines.join('\n'));
  const url = `redis${certificate ? 's' : ''}://${password ? `:${encodeURIComponent(password)}@` : ''}127.0.0.1:${port}`;
  let program;
  const server = {
    url,
    port,
    busPort,
    get pid() {
      return program.child.pid;
    },
    async command(...words) {
      const client = new Redis(url, certificate ? { tls: { ca: readFileSync(certificate.cert) } } : {});
      try {
        await once(client, 'ready');
        return await client.call(...words);
      } finally {
        client.disconnect();
      }
    },
    async start() {
      program = start('redis-server', [path, ...(isSentinel ? ['--sentinel'] : [])]);
      await program.waitFor(/Ready to accept connections|\+monitor/);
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
