import { chownSync, copyFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram, freePort, makeFolder, mustRun } from './programs.js';

/** PostgreSQL refuses to run as root. */
const owner = process.getuid() === 0 ? { uid: 65_534, gid: 65_534 } : undefined;

/** A PostgreSQL of the test's own, which it may crash. Its superuser is `mandate`. */
export async function startPostgres({ certificate } = {}) {
  const [folder, port] = [makeFolder(), await freePort()];
  const data = join(folder.path, 'data');
  const give = (path) => owner && chownSync(path, owner.uid, owner.gid);
  const run = (name, ...args) =>
    mustRun(findProgram(name), ['--pgdata', data, ...args], { cwd: folder.path, ...owner });
  give(folder.path);
  await run('initdb', ...'--username mandate --auth trust --encoding UTF8 --locale C --no-sync'.split(' '));
  for (const [name, path] of certificate
    ? [
        ['server.crt', certificate.cert],
        ['server.key', certificate.key],
      ]
    : []) {
    copyFileSync(path, join(data, name));
    give(join(data, name));
  }
  const options = `-h 127.0.0.1 -p ${port} -k ${folder.path} -c fsync=off -c ssl=${Boolean(certificate)}`;
  const server = {
    port,
    url: `postgres://mandate@127.0.0.1:${port}/postgres`,
    start: () => run('pg_ctl', '--log', join(folder.path, 'log'), '--options', options, 'start'),
    crash: () => run('pg_ctl', '--mode', 'immediate', 'stop'),
    /** Copies its data, as a replica that then lags. The function that it gives has that copy take over. */
    async replicate() {
      const replica = join(folder.path, 'replica');
      await server.crash();
      await mustRun('cp', ['-Rp', data, replica]);
      await server.start();
      return async () => {
        await server.crash();
        rmSync(data, { recursive: true });
        renameSync(replica, data);
        await server.start();
      };
    },
    remove: () =>
      server
        .crash()
        .catch(() => {})
        .finally(folder.remove),
  };
  await server.start();
  return server;
}
