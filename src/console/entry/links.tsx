// Where mailed links lead.
import { useState } from 'react';
import { Redirect, useParams, useSearchParams } from 'wouter';
import { AuthService } from '../../../gen/mandate/identity/v1/auth_pb.js';
import { RegistrationService } from '../../../gen/mandate/identity/v1/registration_pb.js';
import { call } from '../api/calls.js';
import { reasonOf, violationsOf } from '../api/errors.js';
import { chooseOrganization } from '../api/transport.js';
import { Form } from '../forms/form.js';
import { Door, passwordRules } from './door.js';

export default function Links() {
  const Link = new Map([
    ['password', SetPassword],
    ['email', Verify],
    ['invitation', Invitation],
  ]).get(String(useParams().purpose));
  const token = useSearchParams()[0].get('token') ?? '';
  return Link ? <Link token={token} /> : <Redirect to="/" replace />;
}

/** The link has done its work either way: if this fails, the sign-in page comes next. */
async function enter(username: string, password: string): Promise<void> {
  if (password) await call(AuthService.method.login, { username, password, useCookie: true }).catch(() => {});
  location.replace('/');
}

function SetPassword({ token }: { token: string }) {
  return (
    <Door title="Set your password">
      <Form
        method={AuthService.method.resetPassword}
        initial={{ token }}
        fields={[{ name: 'newPassword', hint: passwordRules }]}
        submit="Set password"
        wide
        onDone={({ username }, { newPassword }) => enter(username, newPassword)}
      />
    </Door>
  );
}

function Verify({ token }: { token: string }) {
  const [isTaken, setTaken] = useState(false);
  return (
    <Door title="Verify your address" about="Your password shows that the account is yours.">
      <Form
        method={RegistrationService.method.verifyEmail}
        initial={{ token }}
        fields={[
          { name: 'password', autoComplete: 'current-password' },
          isTaken && { name: 'username', label: 'Another username' },
        ]}
        submit="Verify"
        wide
        onError={(error) => reasonOf(error) === 'ALREADY_EXISTS' && setTaken(true)}
        onDone={({ email }, { password }) => enter(email, password)}
      />
    </Door>
  );
}

function Invitation({ token }: { token: string }) {
  const [needsPresent, setNeedsPresent] = useState(false);
  return (
    <Door
      title="Accept the invitation"
      about="If you are new here, choose a password. If you have an account, leave it empty."
    >
      <Form
        method={RegistrationService.method.redeemInvitation}
        initial={{ token }}
        fields={[
          needsPresent && { name: 'password', label: 'Present password', autoComplete: 'current-password' },
          { name: 'newPassword', hint: passwordRules },
        ]}
        submit="Accept"
        wide
        onError={(error) => violationsOf(error)[0]?.field === 'password' && setNeedsPresent(true)}
        onDone={({ email, organizationId }, { password, newPassword }) => {
          chooseOrganization(organizationId);
          return enter(email, newPassword || password);
        }}
      />
    </Door>
  );
}
