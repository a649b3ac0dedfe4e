import * as oauth from 'openid-client';
import { messageOf, shorten } from '../../platform/errors.js';
import type { Identity } from '../identity.js';
import type { Method } from '../logins/methods.js';

import { type Connection, connect } from './connections.js';
import { type Draft, isForBrowsers, isGateway, type Kind } from './provider.js';
import { blame } from './remote.js';

const methodOf: Record<Kind, Method> = {
  oidc: 'single_sign_on',
  oauth2: 'single_sign_on',
  jwt_issuer: 'outside_jwt',
  gateway_login: 'gateway_login',
  dauth: 'dauth',
};

/** What providers call a code that they do not know, once they have accepted the client. The second is GitHub's. */
const unknownCodeErrors = ['invalid_grant', 'bad_verification_code'];

/** Collects the findings of a test. */
class Report {
  readonly checks: { name: string; passed: boolean; message: string }[] = [];

  get passed(): boolean {
    return this.checks.every(({ passed }) => passed);
  }

  /** @param probe gives what it found, or throws it */
  async check(name: string, probe: () => Promise<string>): Promise<void> {
    const [passed, message] = await probe().then(
      (found) => [true, found] as const,
      (error) => [false, shorten(messageOf(error), 500)] as const,
    );
    this.checks.push({ name, passed, message });
  }

  checkSwitch({ methods }: Identity, method: Method): Promise<void> {
    return this.check('switch', () => methods.require(method).then(() => 'This way in is switched on.'));
  }

  toReply() {
    return { passed: this.passed, checks: this.checks };
  }
}

export async function testProvider(identity: Identity, provider: Draft, secret: string, redirectUri: string) {
  const report = new Report();
  await report.checkSwitch(identity, methodOf[provider.type]);
  // A gateway calls us, and its key was checked with its settings.
  if (isGateway(provider)) return report.toReply();
  const connecting = connect(identity.outbound, provider, secret);
  if (provider.type !== 'oauth2' && !provider.settings.jwksUrl)
    await report.check('discovery', async () => checkDiscovery(provider, await connecting));
  const connection = await connecting.catch(() => undefined);
  const keys = connection?.keys;
  if (keys) {
    await report.check('keys', async () => {
      await keys.reload();
      if (keys.count === 0) throw new Error('The provider publishes no key.');
      return `The provider publishes ${keys.count} ${keys.count === 1 ? 'key' : 'keys'}.`;
    });
  }
  if (connection && isForBrowsers(provider))
    await report.check('client', () => checkClient(provider, connection, redirectUri));
  return report.toReply();
}

export async function testPasswordLogin(identity: Identity) {
  const { signingKeys, mailer } = identity;
  const report = new Report();
  await report.checkSwitch(identity, 'password');
  await report.check('signing_key', () => signingKeys.signer().then(() => 'Tokens can be signed.'));
  await report.check('mail', async () => {
    await mailer?.verify();
    return mailer
      ? 'The SMTP server lets Mandate in.'
      : 'There is no SMTP server, so admins pass links on by hand.';
  });
  return report.toReply();
}

function checkDiscovery({ type, settings }: Draft, { client }: Connection): string {
  const { issuer, code_challenge_methods_supported: methods } = client.serverMetadata();
  if (type === 'jwt_issuer' && issuer !== settings.issuer)
    throw new Error(
      `The provider calls itself ${issuer}. Set issuer to exactly that, as its tokens have it.`,
    );
  // Entra supports it without saying so.
  if (type === 'oidc' && methods && !methods.includes('S256'))
    throw new Error('The provider does not support PKCE with S256.');
  return `The issuer is ${issuer}.`;
}

/** Redeems a code that cannot exist. What the provider objects to shows whether it knows the client. */
async function checkClient(provider: Draft, { client }: Connection, redirect_uri: string): Promise<string> {
  const parameters = {
    code: oauth.randomState(),
    code_verifier: oauth.randomPKCECodeVerifier(),
    redirect_uri,
  };
  const error = await oauth
    .genericGrantRequest(client, 'authorization_code', parameters)

    .then(
      () => new Error('it gave a token for a code that it had never issued'),
      (thrown: unknown) => thrown,
    );
  if (unknownCodeErrors.includes(Object(error).error))
    return 'The provider refuses a made-up code, and not the client.';
  return blame(provider)(error);
}
