import { once } from 'node:events';
import { connect, createServer } from 'node:net';

const defaultPorts = { 'redis:': 6379, 'postgres:': 5432, 'postgresql:': 5432 };

/** Stands between a program and one of the test's servers, so that the test can cut that program off. */
export async function startProxy(targetUrl) {
  const target = new URL(targetUrl);
  const sockets = new Set();
  let isCut = false;
  let isSilent = false;
  const server = createServer({ noDelay: true }, (inbound) => {
    if (isCut) return inbound.destroy();
    if (isSilent) return sockets.add(inbound.on('error', () => {}));
    const outbound = connect({
      port: target.port || defaultPorts[target.protocol],
      host: target.hostname,
      noDelay: true,
    });
    for (const [from, to] of [
      [inbound, outbound],
      [outbound, inbound],
    ]) {
      sockets.add(from);
      from.on('error', () => {}).once('close', () => sockets.delete(from) && to.destroy());
      from.pipe(to);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => {
    isCut = true;
    for (const socket of sockets) socket.destroy();
  };
  return {
    url: Object.assign(new URL(target), { host: `127.0.0.1:${server.address().port}` }).href,
    cut,
    /** From now on nothing passes, and nothing is closed. */
    silence() {
      isSilent = true;
      for (const socket of sockets) socket.unpipe().pause();
    },
    /** For new connections. One that was silenced stays so. */
    mend() {
      isCut = false;
      isSilent = false;
    },
    remove() {
      cut();
      server.close();
    },
  };
}
