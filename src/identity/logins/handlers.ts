import { AuthService } from '../../../gen/mandate/identity/v1/auth_pb.js';
import { rightsWithinLimit } from '../../rpc/caller.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { changePassword } from '../accounts/passwords.js';
import { requestReset, resetPassword } from '../accounts/resets.js';
import type { Identity } from '../identity.js';
import { proveOutsideToken } from '../providers/issuers.js';
import { selectBrowserProviders } from '../providers/queries.js';
import { finishAtProvider, sendToProvider } from '../providers/single-sign-on.js';
import { redeemCode } from './codes.js';
import { signInWithTokens, signOut } from './logins.js';
import { logIn, logInDirectly } from './password-login.js';
import { refresh } from './refresh.js';
import { issueServiceToken } from './tokens.js';

export function authEndpoints(identity: Identity): Endpoint[] {
  const { config, db, methods, signingKeys } = identity;
  return implement(AuthService, {
    whoAmI: (_, { caller }) => ({
      userId: caller.userId,
      effectiveUserId: caller.effectiveUserId,
      consumerId: caller.consumerId,
      organizationId: caller.organizationId,
      permissions: [...rightsWithinLimit(caller).keys()].sort(),
      consentId: caller.consentId,
      confined: caller.isConfined,
    }),
    async listSignInOptions({ organizationId }) {
      const providers = (await methods.isOn('single_sign_on'))
        ? await selectBrowserProviders(db, organizationId)
        : [];
      return {
        providers: providers.map(({ id, name, settings, organization_id }) => ({
          id,
          name,
          displayName: settings.displayName || name,
          organizationId: organization_id ?? '',
        })),
        methods: await methods.listOn(),
        signUpOpen: config.signIn.isSignUpOpen && (await methods.isOn('password')),
      };
    },
    login: (request, call) => logIn(identity, call, request),
    refresh: ({ refreshToken }, call) => refresh(identity, call, refreshToken),
    async logout(_, call) {
      await signOut(identity, call);
      return {};
    },
    async changePassword({ currentPassword, newPassword }, call) {
      await changePassword(identity, call, currentPassword, newPassword);
      return {};
    },
    async requestPasswordReset({ email }, call) {
      await requestReset(identity, call, email);
      return {};
    },
    async resetPassword({ token, newPassword }, call) {
      return { username: await resetPassword(identity, call, token, newPassword) };
    },
    async exchangeToken({ audience }, call) {
      return { ...(await issueServiceToken(identity, call, audience)), audience };
    },
    async exchangeOutsideToken({ token }, call) {
      return signInWithTokens(identity, call, await proveOutsideToken(identity, call, token.trim()));
    },
    async directLogin(request, call) {
      return { token: await logInDirectly(identity, call, request) };
    },
    async startSingleSignOn(request, call) {
      return { authorizationUrl: await sendToProvider(identity, call, { ...request, loginId: null }) };
    },
    async finishSingleSignOn({ provider, query }, call) {
      return { returnUrl: await finishAtProvider(identity, call, provider, new URLSearchParams(query)) };
    },
    redeemSignInCode: ({ code, codeVerifier }, call) => redeemCode(identity, call, code, codeVerifier),
    async rotateSigningKey({ revokeEarlier }, call) {
      return { keyId: await signingKeys.rotate(call, revokeEarlier) };
    },
  });
}
