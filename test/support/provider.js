import { hash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';

export const clientSecret = 'the client-secret/of+tests';

/**
 * A provider that says what a test tells it to, lies included. It signs in `claims` at once. `idToken` makes
 * the ID token of them, and `userinfo` and `emails` are served as they are.
 */
export async function startProvider({ path = '' } = {}) {
  const grants = new Map();
  let key;
  const provider = {
    claims: {},
    userinfo: undefined,
    emails: [],
    requests: [],
    status: 200,
    idToken: (claims) => provider.sign(claims),
    sign({ aheadSeconds = 0, ...claims }) {
      const iat = Math.floor(Date.now() / 1000) + aheadSeconds;
      return new SignJWT({ iss: provider.issuer, aud: 'mandate', iat, exp: iat + 300, ...claims })
        .setProtectedHeader({ alg: 'RS256', kid: key.kid })
        .sign(key.privateKey);
    },
    async rotate() {
      key = { ...(await generateKeyPair('RS256')), kid: randomUUID() };
    },
  };
  const answers = {
    'openid-configuration': () => ({
      issuer: provider.issuer,
      authorization_endpoint: `${provider.origin}/authorize`,
      token_endpoint: `${provider.origin}/token`,
      jwks_uri: `${provider.origin}/jwks`,
      userinfo_endpoint: `${provider.origin}/user`,
      token_endpoint_auth_methods_supported: ['client_secret_post'],
      ...provider.metadata,
    }),
    jwks: async () => ({ keys: [{ ...(await exportJWK(key.publicKey)), kid: key.kid }] }),
    user: () => provider.userinfo ?? { sub: provider.claims.sub },
    emails: () => provider.emails,
    async token(form) {
      const grant = grants.get(form.get('code'));
      grants.delete(form.get('code'));
      if (form.get('client_secret') !== clientSecret) return { error: 'invalid_client' };
      if (grant?.get('code_challenge') !== hash('sha256', form.get('code_verifier'), 'base64url'))
        return { error: 'invalid_grant' };
      const nonce = grant.get('nonce');
      const id_token =
        nonce || provider.addsIdToken
          ? await provider.idToken({ nonce, ...provider.claims, ...(!nonce && { iss: 'its own name' }) })
          : undefined;
      return { access_token: 'access', token_type: 'bearer', id_token };
    },
  };
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, provider.origin);
    const name = url.pathname.split('/').at(-1);
    provider.requests.push(name);
    if (name === 'authorize') {
      const [code, query] = [randomUUID(), url.searchParams];
      grants.set(code, query);
      const location = `${query.get('redirect_uri')}?${new URLSearchParams({ code, state: query.get('state') })}`;
      return response.writeHead(302, { location }).end();
    }
    const answer = await answers[name]?.(new URLSearchParams(await text(request)));
    const status = answer?.error && !provider.hidesErrors ? 400 : provider.status;
    response
      .writeHead(answer ? status : 404, { 'content-type': 'application/json' })
      .end(JSON.stringify(answer));
  });
  await Promise.all([provider.rotate(), once(server.listen(0, '127.0.0.1'), 'listening')]);
  const origin = `http://127.0.0.1:${server.address().port}`;
  return Object.assign(provider, {
    origin,
    issuer: origin + path,
    stop() {
      server.closeAllConnections();
      server.close();
    },
  });
}

/** The claims of someone new, with a verified address. */
export function newPerson(more) {
  const sub = randomUUID();
  return { sub, email: `${sub}@example.com`, email_verified: true, ...more };
}
