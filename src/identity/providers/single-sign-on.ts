import { AuthService } from '../../../gen/mandate/identity/v1/auth_pb.js';
import { ApiError, invalidField, notFound } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import { lockAccount, ownersChange } from '../accounts/accounts.js';
import { loginEnded } from '../credentials/standing.js';
import type { Identity } from '../identity.js';
import { signInWithCode } from '../logins/codes.js';
import { readCookie, setCookie } from '../logins/cookies.js';
import { signInWithCookie } from '../logins/logins.js';
import { selectLogin } from '../logins/queries.js';
import { callerOfLogin } from '../logins/standing.js';
import { deriveSecret, hashSecret, newSecret } from '../secrets.js';
import { authorizationUrlOf, identify, type Trip } from './authorization-code.js';
import type { Person } from './claims.js';
import { insertState, takeState } from './identity-queries.js';
import { callbackKeyOf, isForBrowsers, type Provider, redirectUriOf, requireEnabled } from './provider.js';
import { admitPerson, linkPerson, lockIdentity } from './provisioning.js';
import { selectProvider } from './queries.js';
import { blame } from './remote.js';

const tripSeconds = 600;

interface Departure {
  readonly provider: string;
  readonly returnUrl: string;
  readonly codeChallenge: string;
  /** Set to link an identity to this login's account, rather than to sign in. */
  readonly loginId: string | null;
}

/** Gives the address at the provider that the browser must go to. */
export async function sendToProvider(identity: Identity, call: Call, departure: Departure): Promise<string> {
  const { db, site, methods, connections } = identity;
  await methods.require('single_sign_on');
  const return_url = checkReturnUrl(identity, departure.returnUrl);
  const provider = await selectProvider(db, departure.provider);
  if (!provider || !isForBrowsers(provider)) throw notFound('provider', departure.provider);
  requireEnabled(provider);
  // A browser keeps its secret, so that two tabs can be away at once.
  const kept = readCookie(site, call, 'mandate_browser');
  const browser = kept && /^[\w-]{47}$/.test(kept) ? kept : newSecret('cookie');
  const trip = tripOf(identity, provider, browser, newSecret('oneTime'));
  const url = await authorizationUrlOf(provider, await connections.to(provider), trip).catch(blame(provider));
  await insertState(db, {
    secret_hash: hashSecret(`${browser} ${trip.state}`),
    provider_id: provider.id,
    return_url,
    code_challenge: departure.codeChallenge,
    login_id: departure.loginId,
    expires_at: new Date(Date.now() + 1000 * tripSeconds),
  });
  setCookie(site, call, 'mandate_browser', browser, tripSeconds);
  return url;
}

/** Takes the answer that a provider has sent a browser back with, and gives the address to go on to. */
export async function finishAtProvider(
  identity: Identity,
  call: Call,
  callbackKey: string,
  answer: URLSearchParams,
) {
  const { db, site, methods, connections, signInLimiter } = identity;
  await methods.require('single_sign_on');
  const browser = readCookie(site, call, 'mandate_browser') ?? '';
  const state = answer.get('state') ?? '';
  const { saved, provider, person } = await signInLimiter.attempt(
    call,
    'single_sign_on',
    undefined,
    async () => {
      const saved = await takeState(db, hashSecret(`${browser} ${state}`));
      const provider = saved && (await selectProvider(db, saved.provider_id));
      if (!provider || callbackKeyOf(provider) !== callbackKey) {
        throw new ApiError(
          'SIGN_IN_STATE_INVALID',
          `This sign-in is over, took more than 10 minutes, or began in another browser or at another address than ${site.url}. Start again.`,
        );
      }
      requireEnabled(provider);
      const trip = tripOf(identity, provider, browser, state);
      const person = await identify(provider, await connections.to(provider), trip, answer).catch(
        blame(provider),
      );
      return { saved, provider, person };
    },
  );

  if (saved.login_id) {
    await link(identity, call, saved.login_id, provider, person);
    return saved.return_url;
  }
  const proof = await admitPerson(identity, provider, person, 'single_sign_on');
  const returnUrl = new URL(saved.return_url);
  if (saved.code_challenge)
    returnUrl.searchParams.set('code', await signInWithCode(identity, call, proof, saved.code_challenge));
  else await signInWithCookie(identity, call, proof);
  call.refund(AuthService.method.startSingleSignOn);
  return returnUrl.href;
}

async function link(
  identity: Identity,
  call: Call,
  loginId: string,
  provider: Provider,
  person: Person,
): Promise<void> {
  const login = await selectLogin(identity.db, 'id', loginId);
  if (!login) throw loginEnded();
  const { userId } = await callerOfLogin(identity, login);
  const details = { linked_provider_id: provider.id, subject: person.subject };
  await call.commit({ ...(await ownersChange(identity.db, userId)), details }, async (trx) => {
    await lockIdentity(trx, provider, person);
    const account = await lockAccount(trx, userId);
    // A new password may have ended the login while the provider was being asked.
    if (!(await selectLogin(trx, 'id', loginId))) throw loginEnded();
    await linkPerson(trx, provider, person, account);
  });
}

/** The verifier and the nonce come from the browser's own secret, so none of the three is stored. */
function tripOf({ site }: Identity, provider: Provider, browser: string, state: string): Trip {
  return {
    redirectUri: redirectUriOf(site, provider),
    state,
    nonce: deriveSecret('oneTime', browser, `nonce ${state}`),
    codeVerifier: deriveSecret('oneTime', browser, `verifier ${state}`),
  };
}

function checkReturnUrl({ site, config }: Identity, text: string): string {
  const home = `${site.url}/`;
  const url = URL.parse(text.startsWith('/') ? site.url + text : text || `${home}auth/done`);
  const [withoutQuery = ''] = url?.href.split(/[?#]/) ?? [];
  if (url && (url.href.startsWith(home) || config.signIn.returnUrls.includes(withoutQuery))) return url.href;
  throw invalidField('return_url', 'is neither on this server nor listed in MANDATE_RETURN_URLS.');
}
