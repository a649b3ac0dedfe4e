import { setTimeout as sleep } from 'node:timers/promises';
import { startRedis } from './redis-server.js';

const addressesOf = (servers) => servers.map(({ port }) => `127.0.0.1:${port}`).join();

async function until(server, words, pattern) {
  while (!pattern.test(String(await server.command(...words)))) await sleep(100);
}

/** Three shards, and a replica of the first. */
export async function startCluster(keep, options) {
  const config = ['cluster-node-timeout 1500', 'cluster-require-full-coverage no'];
  const servers = [];
  while (servers.length < 4) servers.push(await keep(startRedis({ ...options, config, isShard: true })));
  const [first, , , replica] = servers;
  for (const [index, range] of [
    [0, 5460],
    [5461, 10_922],
    [10_923, 16_383],
  ].entries()) {
    await servers[index].command('CLUSTER', 'SET-CONFIG-EPOCH', index + 1);
    await servers[index].command('CLUSTER', 'ADDSLOTSRANGE', ...range);
  }
  for (const [index, server] of servers.entries())
    for (const { port, busPort } of servers.slice(index + 1))
      await server.command('CLUSTER', 'MEET', '127.0.0.1', port, busPort);
  const firstId = await first.command('CLUSTER', 'MYID');
  await until(replica, ['CLUSTER', 'NODES'], new RegExp(firstId));
  await replica.command('CLUSTER', 'REPLICATE', firstId);
  await until(replica, ['INFO'], /master_link_status:up/);
  for (const server of servers) {
    await until(server, ['CLUSTER', 'INFO'], /cluster_state:ok.*cluster_slots_ok:16384/s);
    await until(server, ['CLUSTER', 'NODES'], /slave/);
  }
  return {
    primary: first,
    replica,
    servers,
    url: first.url.replace(/:\/\/(.*@)?.*/, `+cluster://$1${addressesOf(servers.slice(0, 2))}`),
  };
}

/** A primary, its replica and a sentinel. */
export async function startSentinel(keep, options) {
  const primary = await keep(startRedis(options));
  const replica = await keep(startRedis({ ...options, config: [`replicaof 127.0.0.1 ${primary.port}`] }));
  await until(replica, ['INFO'], /master_link_status:up/);
  const watching = [
    `monitor main 127.0.0.1 ${primary.port} 1`,
    'down-after-milliseconds main 1500',
    'failover-timeout main 3000',
    `auth-pass main ${options.password}`,
  ];
  const sentinel = await keep(
    startRedis({ ...options, config: watching.map((line) => `sentinel ${line}`), isSentinel: true }),
  );
  await until(sentinel, ['SENTINEL', 'REPLICAS', 'main'], /master-link-status,ok/);
  const place = `${addressesOf([sentinel])}/main?sentinel_password=${encodeURIComponent(options.password)}`;
  return {
    primary,
    replica,
    servers: [primary],
    url: primary.url.replace(/:\/\/(.*@)?.*/, `+sentinel://$1${place}`),
  };
}
