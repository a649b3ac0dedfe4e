import { createHash, randomUUID } from 'node:crypto';
import { pipeline } from 'node:stream';
import { startHttpServer } from '../http-server.js';
import { Tree } from './tree.js';

const client = { client_id: 'a-client', client_secret: 'the-secret-of-a-client' };

/**
 * A provider on loopback: OAuth and faults here, and its own protocol by a stand-in, which has these members.
 *
 * - `kind`, its field in `CreateSourceRequest`, and `credentialType`.
 * - `oauth`: `{rotates, isValidStart(query), tokens(issued), badGrant}`. `rotates` if a refresh token works once;
 *   `tokens` gives the body for `{accessToken, refreshToken, expiresInSeconds}`; `badGrant` is a reply.
 * - `unauthorized`, a reply, and `rateLimited(seconds)`, a list of each reply by which the provider says so.
 * - `open(service)`, which gives `{addresses, location(folder), route(request)}`. `addresses` are the credential's
 *   `base_url` and the like. `route` gets `{method, path, query, headers, json}`, and gives `{role, answer()}`. The role is
 *   `listing` for the pages of a full listing, `changes`, `download` (with the file's `node`), or `other`.
 *
 * A reply is `{status, headers, body}`, with a body that is JSON unless it is a Buffer.
 */
export async function startService(standIn) {
  const codes = new Map();
  const [accessTokens, refreshTokens] = [new Set(), new Set()];
  const handedOut = new Map();
  const service = {
    tree: new Tree(),
    /** A stand-in puts it in its cursors, and refuses those of an earlier one as expired. */
    cursorEpoch: 1,
    /** `{role, node, at}` of each request to the API that had a good token. */
    seen: [],
    count: (role) => service.seen.filter((request) => request.role === role).length,
    /** A test's own: it may wait, and may give a reply in place of the stand-in's. */
    intercept: (_request) => undefined,
    /** An address on another host that serves these bytes to anyone, for a redirect. */
    handOut(content) {
      const path = `/${randomUUID()}`;
      handedOut.set(path, content);
      return elsewhere.url + path;
    },
    tokenLifetimeSeconds: 3600,
    refreshCount: 0,
    expireAccessTokens: () => accessTokens.clear(),
    revoke: () => [accessTokens, refreshTokens].map((tokens) => tokens.clear()),
    issue() {
      const [accessToken, refreshToken] = [`access-${randomUUID()}`, `refresh-${randomUUID()}`];
      accessTokens.add(accessToken);
      refreshTokens.add(refreshToken);
      return { accessToken, refreshToken, expiresInSeconds: service.tokenLifetimeSeconds };
    },
  };

  function authorize(query) {
    if (query.client_id !== client.client_id || !standIn.oauth.isValidStart(query)) return { status: 400 };
    const code = randomUUID();
    codes.set(code, query);
    const location = `${query.redirect_uri}?${new URLSearchParams({ code, state: query.state })}`;
    return { status: 302, headers: { location } };
  }

  function grant(form) {
    const { badGrant, rotates, tokens } = standIn.oauth;
    if (form.client_id !== client.client_id || form.client_secret !== client.client_secret)
      return { status: 401, body: { error: 'invalid_client' } };
    if (form.grant_type === 'refresh_token') {
      if (!refreshTokens.has(form.refresh_token)) return badGrant;
      if (rotates) refreshTokens.delete(form.refresh_token);
      service.refreshCount++;
      return { body: tokens({ ...service.issue(), ...(!rotates && { refreshToken: undefined }) }) };
    }
    const start = codes.get(form.code);
    codes.delete(form.code);
    const challenge = createHash('sha256').update(String(form.code_verifier)).digest('base64url');
    const isRight = start?.redirect_uri === form.redirect_uri && start?.code_challenge === challenge;
    return isRight ? { body: tokens(service.issue()) } : badGrant;
  }

  async function answer({ method, url, headers, body }) {
    const { pathname: path, searchParams } = new URL(url, server.url);
    const query = Object.fromEntries(searchParams);
    if (path === '/oauth/authorize') return authorize(query);
    if (path === '/oauth/token')
      return (
        (await service.intercept({ role: 'token' })) ?? grant(Object.fromEntries(new URLSearchParams(body)))
      );
    if (!accessTokens.has(headers.authorization?.replace(/^Bearer /, ''))) return standIn.unauthorized;
    const json = headers['content-type']?.startsWith('application/json') ? JSON.parse(body) : undefined;
    const { answer: usual, ...routed } = protocol.route({ method, path, query, headers, json });
    const request = { ...routed, at: Date.now() };
    service.seen.push(request);
    return (await service.intercept(request)) ?? usual();
  }

  const server = await startHttpServer(async (request, response) =>
    send(response, await answer(request).catch((error) => ({ status: 418, body: { error: error.stack } }))),
  );
  const elsewhere = await startHttpServer(({ url }, response) =>
    send(response, handedOut.has(url) ? { body: handedOut.get(url) } : { status: 404 }),
  );
  Object.assign(service, { url: server.url, elsewhere });
  const protocol = standIn.open(service);
  return Object.assign(service, {
    location: (folder) => ({ case: standIn.kind, value: protocol.location(folder) }),
    /** A credential's data, without tokens. */
    application: {
      ...client,
      ...protocol.addresses,
      authorization_url: `${server.url}/oauth/authorize`,
      token_url: `${server.url}/oauth/token`,
    },
    stop() {
      server.stop();
      elsewhere.stop();
    },
  });
}

function send(response, { status = 200, headers, body, parts }) {
  if (parts) return pipeline(parts, response.writeHead(status, headers), () => {});
  const isJson = body !== undefined && !Buffer.isBuffer(body);
  response.writeHead(status, { ...(isJson && { 'content-type': 'application/json' }), ...headers });
  response.end(isJson ? JSON.stringify(body) : body);
}
