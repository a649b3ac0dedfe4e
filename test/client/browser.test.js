import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { startBrowser } from '../support/browser.js';
import { describeWith, forSuite, ownNode, testAll } from '../support/fixtures.js';
import { root } from '../support/programs.js';
import { createTenant } from '../support/tenant.js';

const modules = [
  'mandate',
  '@connectrpc/connect-web',
  ...['', '/codegenv2', '/wire', '/wkt'].map((path) => `@bufbuild/protobuf${path}`),
  ...['', '/protocol', '/protocol-connect', '/protocol-grpc', '/protocol-grpc-web'].map(
    (path) => `@connectrpc/connect${path}`,
  ),
];

/** Serves an empty page that can import the package, unbundled. */
async function servePage() {
  const pathOf = (name) => `/${relative(root, fileURLToPath(import.meta.resolve(name)))}`;
  const imports = Object.fromEntries(modules.map((name) => [name, pathOf(name)]));
  const server = createServer(async ({ url }, response) => {
    const isScript = /^\/(dist|node_modules)\/.*\.js$/.test(url) && !url.includes('..');
    response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
    response.end(
      isScript
        ? await readFile(join(root, url))
        : `<script type="importmap">${JSON.stringify({ imports })}</script>`,
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { origin: `http://127.0.0.1:${server.address().port}`, stop: () => server.close() };
}

// As text, since the test runner would rewrite a function's imports.
const inPage = (options) => `(async ({ url, apiKey, transport }) => {
  const { createClient, reasonOf } = await import('mandate');
  const createTransport = (await import('@connectrpc/connect-web'))[transport];
  const client = createClient({ url, apiKey, createTransport });
  const replies = client.tail({ channelName: 'c' });
  await replies.next();
  let remaining;
  const onHeader = (headers) => { remaining = headers.get('x-rate-limit-remaining'); };
  await client.signalChannels.publish({ channelName: 'c', payloadJson: '"from a page"' }, { onHeader });
  const { value } = await replies.next();
  return { payload: value.messages[0].payloadJson, remaining, refusal: await client.auth.whoAmI({}).catch(reasonOf) };
})(${JSON.stringify(options)})`;

describeWith([testAll, 'chromium'], 'Connect-Web in Chromium', () => {
  const suite = forSuite(async (keep) => {
    const [listed, unlisted] = [await keep(servePage()), await keep(servePage())];
    const node = await ownNode({ MANDATE_CORS_ORIGINS: listed.origin }, keep);
    const args = ['--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
    const browser = await keep(startBrowser(args));
    return { listed, unlisted, node, browser };
  });

  async function runFrom({ origin }, transport) {
    const tenant = await createTenant(suite.node);
    const { secret, consumerId } = await tenant.addAgent();
    await tenant.system.rateLimit.createRateLimit({ consumerId, perHour: 2n });
    const page = await suite.browser.newPage();
    await page.goto(origin);
    return page.evaluate(inPage({ url: suite.node.httpUrl, apiKey: secret, transport }));
  }

  test.for(['createConnectTransport', 'createGrpcWebTransport'])(
    '%s publishes and tails from a listed origin',
    async (transport) => {
      expect(await runFrom(suite.listed, transport)).toEqual({
        payload: '"from a page"',
        remaining: '0',
        refusal: 'RATE_LIMITED',
      });
    },
  );

  test('gets nothing from another origin', async () => {
    await expect(runFrom(suite.unlisted, 'createConnectTransport')).rejects.toThrow('Failed to fetch');
  });
});
