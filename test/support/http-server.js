import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/** An outside service on loopback. It keeps each request, and lets `answer(request, response)` deal with it. */
export async function startHttpServer(answer) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const { method, url, headers } = incoming;
    const request = { method, url, headers, body: await text(incoming).catch(() => ''), isClosed: false };
    response.once('close', () => {
      request.isClosed = true;
    });
    requests.push(request);
    await answer(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = `127.0.0.1:${server.address().port}`;
  return {
    address,
    url: `http://${address}`,
    requests,
    stop() {
      server.closeAllConnections();
      server.close();
    },
  };
}
