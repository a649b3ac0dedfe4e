import { useQuery } from '@connectrpc/connect-query';
import { AuthService } from '../../../gen/mandate/identity/v1/auth_pb.js';
import { type Profile as Account, ProfileService } from '../../../gen/mandate/identity/v1/profile_pb.js';
import { UserService } from '../../../gen/mandate/identity/v1/user_pb.js';
import { call } from '../api/calls.js';
import { useSession } from '../api/session.js';
import { passwordRules } from '../entry/door.js';
import { ask, confirm, perform } from '../forms/actions.js';
import type { Action } from '../ui/actions.js';
import { Tags, Time } from '../ui/cells.js';
import { Facts } from '../ui/figures.js';
import { Card, Page } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Copyable } from '../ui/verbatim.js';

const { method } = ProfileService;

const verification = ({ link }: { link: string }) =>
  link ? (
    <Copyable text={link}>This server sends no mail. Open this link:</Copyable>
  ) : (
    'A link is on its way. Follow it within a day.'
  );

export default function Profile() {
  const { organizationId } = useSession();
  const leave = confirm({
    label: 'Leave this organization',
    title: 'Leave this organization?',
    about: 'Your keys and logins here end. What you have made stays with the organization.',
    method: UserService.method.leaveOrganization,
    request: { organizationId },
    next: '/',
  });
  return (
    <Page title="Profile" about="Your account is the same in every organization." more={[leave]} narrow>
      <Loaded from={useQuery(method.getProfile)}>
        {({ profile }) =>
          profile && (
            <>
              <Details profile={profile} />
              <WaysIn profile={profile} />
            </>
          )
        }
      </Loaded>
    </Page>
  );
}

function Details({ profile }: { profile: Account }) {
  const { name, username, email, emailVerified, roles, userId } = profile;
  return (
    <Card
      title="Account"
      actions={[
        ask({
          label: 'Change username',
          method: method.updateProfile,
          initial: { username },
          fields: [{ name: 'username' }],
        }),
        ask({
          label: 'Change email',
          method: method.changeEmail,
          fields: [
            { name: 'email', label: 'New email' },
            { name: 'currentPassword', autoComplete: 'current-password' },
          ],
          submit: 'Send the link',
          result: verification,
        }),
        email &&
          !emailVerified &&
          perform({
            label: 'Verify email',
            method: method.requestEmailVerification,
            request: {},
            result: verification,
          }),
      ]}
    >
      <Facts
        of={{
          Name: name,
          Username: username,
          Email: email && `${email}${emailVerified ? '' : ' (not verified)'}`,
          'Roles here': <Tags of={roles} />,
          'User id': <code>{userId}</code>,
        }}
      />
    </Card>
  );
}

function WaysIn({ profile: { hasPassword, identities } }: { profile: Account }) {
  const { organizationId } = useSession();
  const providers =
    useQuery(AuthService.method.listSignInOptions, { organizationId }, { staleTime: 'static' }).data
      ?.providers ?? [];
  const common = {
    about: 'This signs you out everywhere, here too. Your API keys stay.',
    done: 'Sign in with your new password.',
  };
  const newPassword = { name: 'newPassword', hint: passwordRules } as const;
  const password = hasPassword
    ? ask({
        ...common,
        label: 'Change password',
        method: AuthService.method.changePassword,
        fields: [{ name: 'currentPassword', autoComplete: 'current-password' }, newPassword],
      })
    : ask({ ...common, label: 'Set a password', method: method.setPassword, fields: [newPassword] });
  const links = providers
    .filter(({ id }) => !identities.some(({ providerId }) => providerId === id))
    .map(
      ({ id, name, displayName }): Action => ({
        label: `Link ${displayName || name}`,
        run: async () =>
          location.assign(
            (await call(method.linkIdentity, { provider: id, returnUrl: '/profile' })).authorizationUrl,
          ),
      }),
    );
  return (
    <Card
      title="Signing in"
      about={hasPassword ? 'You have a password.' : 'You have no password.'}
      actions={[password, ...links]}
    >
      {identities.length > 0 && (
        <Table
          rows={identities}
          columns={{ Provider: (row) => row.providerName, Linked: (row) => <Time at={row.createTime} /> }}
          buttons={({ id, providerName }) => [
            confirm({
              label: 'Unlink',
              title: `Unlink ${providerName}?`,
              about: 'Logins that came through it end.',
              method: method.unlinkIdentity,
              request: { id },
            }),
          ]}
        />
      )}
    </Card>
  );
}
