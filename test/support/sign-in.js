import { randomUUID } from 'node:crypto';
import { post, whoAmIPath } from './calls.js';
import { connect } from './tenant.js';

export const password = 'Correct-horse-1';
export const otherPassword = 'Battery-staple-2';

export const newEmail = (domain = 'example.com') => `${randomUUID()}@${domain}`;
export const tokenOf = (link) => new URL(link).searchParams.get('token');
export const anyone = (node) => connect(node, '');

/** A client for a new login, with the login's tokens and ids. */
export async function logIn(node, username, secret = password) {
  const session = await anyone(node).auth.login({ username, password: secret });
  return { ...session, ...connect(node, session.accessToken), email: username };
}

/** A new person with a password that `admin` has set, signed in. */
export async function addLogin(node, admin, roles = ['member'], email = newEmail()) {
  await admin.user.createUser({ email, roles, password });
  return logIn(node, email);
}

/** `WhoAmI` over HTTP: its reply, or the reason of its error. */
export async function whoIs(node, headers) {
  const { json, reason } = await post(node, whoAmIPath, {}, headers);
  return reason ?? json;
}

export const bearer = (token) => ({ authorization: `Bearer ${token}` });

/** As much of a browser as redirects need: it keeps cookies, and takes one step at a time. */
export function createBrowser() {
  const cookies = new Map();
  const browser = {
    get headers() {
      return { cookie: [...cookies].map((pair) => pair.join('=')).join('; ') };
    },
    keep(headers) {
      for (const cookie of headers.getSetCookie()) cookies.set(...cookie.split(';')[0].split('='));
    },
    /** Gives where the page leads, or the reason on it. */
    async visit(url) {
      const response = await fetch(url, { redirect: 'manual', headers: browser.headers });
      browser.keep(response.headers);
      const text = await response.text();
      return {
        location: response.headers.get('location'),
        reason: /\(([A-Z_]+)\)<\/p>/.exec(text)?.[1],
        text,
      };
    },
    /** From a provider's authorization address to where Mandate sends the browser in the end. */
    async goThrough(authorizationUrl) {
      return browser.visit((await browser.visit(authorizationUrl)).location);
    },
  };
  return browser;
}

/** The whole trip in a new browser. It gives the caller, with `client` for the cookie, or the reason of a refusal. */
export async function signInThrough(node, provider) {
  const browser = createBrowser();
  const start = await browser.visit(`${node.httpUrl}/auth/start?provider=${provider}`);
  const { reason } = start.location ? await browser.goThrough(start.location) : start;
  if (reason) return reason;
  const call = (method, body = {}, headers = {}) =>
    post(node, `/mandate.identity.v1.${method}`, body, { ...browser.headers, ...headers });
  return { ...(await whoIs(node, browser.headers)), browser, call };
}
