import { AuthService } from '../../../gen/mandate/identity/v1/auth_pb.js';
import { RegistrationService } from '../../../gen/mandate/identity/v1/registration_pb.js';
import type { ApiError } from '../../platform/errors.js';
import { type Form, type Input, page } from '../../rpc/http/page.js';
import { type RouteRequest, route, type Web } from '../../rpc/http/route.js';
import type { Purpose } from '../accounts/links.js';

type LinkForm = Omit<Form, 'token'> & { readonly title: string; readonly text: string };

const rules = 'A password has 8 to 128 characters, with a capital letter, a small letter and a digit.';
const newPassword: Input = {
  name: 'new_password',
  label: 'New password',
  autocomplete: 'new-password',
  isRequired: true,
};
const password: Input = {
  name: 'password',
  label: 'Password',
  autocomplete: 'current-password',
  isRequired: true,
};
const username: Input = { name: 'username', label: 'Username', autocomplete: 'username', isRequired: false };

const forms: Record<Purpose, LinkForm> = {
  password: { title: 'Set your password', text: rules, inputs: [newPassword], button: 'Set password' },
  email: {
    title: 'Verify your address',
    text: 'Enter your Mandate password.',
    inputs: [password],
    button: 'Verify',
  },
  invitation: {
    title: 'Accept the invitation',
    text: `If you are new here, choose a password. ${rules} If you have an account, leave it empty.`,
    inputs: [{ ...newPassword, isRequired: false }],
    button: 'Accept',
  },
};

/** Where mailed links lead. Opening one uses nothing up, since mail scanners open them too. */
export function linkForms(): Web {
  return {
    pages: Object.entries(forms).map(([purpose, { title, text, ...form }]) => ({
      path: `/auth/${purpose}`,
      isInConsole: true,
      answer: (query) => page(200, title, text, { ...form, token: query.get('token') ?? '' }),
    })),
    routes: [
      route({
        at: 'POST /auth/password',
        rpc: AuthService.method.resetPassword,
        read: (request) => ({ token: field(request, 'token'), newPassword: field(request, 'new_password') }),
        answer: (reply) => page(200, 'Your password is set', `Sign in as ${reply.username}.`),
        refuse: askAgain(forms.password, () => []),
      }),
      route({
        at: 'POST /auth/email',
        rpc: RegistrationService.method.verifyEmail,
        read: (request) => ({
          token: field(request, 'token'),
          password: field(request, 'password'),
          username: field(request, 'username'),
        }),
        answer: (reply) => page(200, 'Your address is verified', `Sign in as ${reply.email}.`),
        refuse: askAgain(forms.email, (error, { fields }) =>
          error.reason === 'ALREADY_EXISTS' || fields.has('username') ? [username] : [],
        ),
      }),
      route({
        at: 'POST /auth/invitation',
        rpc: RegistrationService.method.redeemInvitation,
        read: (request) => ({
          token: field(request, 'token'),
          password: field(request, 'password'),
          newPassword: field(request, 'new_password'),
        }),
        answer: (reply) =>
          page(200, `You have joined ${reply.organizationName}`, `Sign in as ${reply.email}.`),
        refuse: askAgain(forms.invitation, (error, { fields }) =>
          error.details.violations?.[0]?.field === 'password' || fields.has('password')
            ? [{ ...password, label: 'Present password' }]
            : [],
        ),
      }),
    ],
  };
}

function field({ fields }: RouteRequest, name: string): string {
  return fields.get(name) ?? '';
}

/** Shows the form again with the error. @param more gives the inputs that only some people need */
function askAgain(
  { title, inputs, button }: LinkForm,
  more: (error: ApiError, request: RouteRequest) => Input[],
) {
  return (error: ApiError, status: number, request: RouteRequest) => {
    const form = { token: field(request, 'token'), inputs: [...more(error, request), ...inputs], button };
    const text = error.message
      .replace(/^new_password/, 'The new password')
      .replace(/^(password|username)/, 'The $1');
    return page(status, title, text, error.reason === 'LINK_INVALID' ? undefined : form);
  };
}
