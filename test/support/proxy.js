import { once } from 'node:events';
import { connect, createServer } from 'node:net';

const defaultPorts = { 'redis:': 6379, 'postgres:': 5432, 'postgresql:': 5432 };

/**
 * Stands between a program and one of the test's servers, so that the test can cut that program off.
 * @param loseAnswerTo the first connection whose requests come to match this is closed in place of its answer
 */
export async function startProxy(targetUrl, loseAnswerTo = undefined) {
  const target = new URL(targetUrl);
  const sockets = new Set();
  let isCut = false;
  let isSilent = false;
  let hasLostAnswer = false;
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
    if (loseAnswerTo) awaitMatch(inbound, outbound);
  });
  function awaitMatch(inbound, outbound) {
    let sent = '';
    inbound.on('data', (part) => {
      if (hasLostAnswer) return;
      sent += part.toString('latin1');
      hasLostAnswer = loseAnswerTo.test(sent);
      if (!hasLostAnswer) return;
      outbound.unpipe();
      outbound.once('data', () => inbound.destroy()).resume();
    });
  }
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => {
    isCut = true;
    for (const socket of sockets) socket.destroy();
  };
  return {
    url: Object.assign(new URL(target), { host: `127.0.0.1:${server.address().port}` }).href,
    cut,
    hasLostAnswer: () => hasLostAnswer,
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
