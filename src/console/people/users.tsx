import { type User, UserKind, UserService, UserStatus } from '../../../gen/mandate/identity/v1/user_pb.js';
import { roles } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { ask, confirm, perform } from '../forms/actions.js';
import { type Actions, goTo } from '../ui/actions.js';
import { Status, Tags, Time, Titled } from '../ui/cells.js';
import { ChoiceFilter, choicesOf, Filters, useEnumParam } from '../ui/filters.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';
import { Copyable } from '../ui/verbatim.js';
import { SignUps } from './sign-ups.js';

const { method } = UserService;
const rolesField = { name: 'roles', from: roles } as const;

const invited = ({ invitationLink }: { invitationLink: string }) =>
  invitationLink ? (
    <Copyable text={invitationLink}>
      This server sends no mail, so pass this link on. It works once, for 7 days.
    </Copyable>
  ) : (
    'The invitation is on its way.'
  );

const invite = ask({
  label: 'Invite',
  title: 'Invite a person',
  method: method.inviteUser,
  initial: { roles: ['member'] },
  fields: [{ name: 'email', half: true }, { name: 'name', half: true }, rolesField],
  submit: 'Invite',
  result: invited,
});

const addServiceAccount = ask({
  label: 'New service account',
  about: 'An account for a program. It works through API keys.',
  method: method.createServiceAccount,
  initial: { roles: ['member'] },
  fields: [{ name: 'name' }, rolesField],
  submit: 'Create',
});

export const nameOf = ({ name, email, username }: User) => name || email || username;

export const memberColumns = {
  Name: (row: User) => (
    <Titled title={nameOf(row)}>
      {row.kind === UserKind.SERVICE_ACCOUNT ? 'Service account' : row.name && (row.email || row.username)}
    </Titled>
  ),
  Roles: (row: User) => <Tags of={row.roles} />,
  Status: (row: User) => <Status is={UserStatus[row.status]} />,
};

function actionsFor(user: User, isSelf: boolean): Actions {
  const { id, status, kind, email } = user;
  const [name, isActive] = [nameOf(user), status === UserStatus.ACTIVE];
  return [
    ask({
      label: 'Edit',
      title: `Edit ${name}`,
      method: method.updateUser,
      initial: user,
      fields: [{ name: 'name' }, rolesField],
    }),
    status === UserStatus.INVITED &&
      perform({
        label: 'Invite again',
        method: method.inviteUser,
        request: { email, name: user.name, roles: user.roles },
        result: invited,
      }),
    isActive &&
      !isSelf &&
      kind === UserKind.PERSON &&
      perform({
        label: 'Get a password link',
        method: method.createPasswordLink,
        request: { id },
        result: ({ link }) => (
          <Copyable text={link}>With this, {name} sets a password: once, within an hour.</Copyable>
        ),
      }),
    isActive && goTo('Check access', `/access/check?user=${id}`),
    isActive &&
      !isSelf &&
      confirm({
        label: 'Deactivate',
        title: `Deactivate ${name}?`,
        about: 'Their keys, consents and logins here end. Their records stay.',
        method: method.deactivateUser,
        request: { id },
      }),
    status === UserStatus.DEACTIVATED &&
      perform({ label: 'Reactivate', method: method.reactivateUser, request: { id } }),
    !isSelf &&
      confirm({
        label: 'Remove',
        title: `Remove ${name}?`,
        about: 'Their keys, consents, memories and personal records here are deleted.',
        method: method.deleteUser,
        request: { id },
      }),
  ];
}

export default function Users() {
  const { userId, has } = useSession();
  return (
    <Page
      title="Users"
      about="The people and service accounts of this organization."
      actions={[invite, addServiceAccount]}
    >
      <Filters>
        <ChoiceFilter param="kind" label="Kind" all="Any kind" choices={choicesOf(UserKind)} />
      </Filters>
      <List
        of={useList(method.listUsers, { kind: useEnumParam('kind', UserKind) }, (reply) => reply.users)}
        empty="Nobody"
        columns={{ ...memberColumns, Added: (row) => <Time at={row.createTime} /> }}
        menu={(row) => actionsFor(row, row.id === userId)}
      />
      {has('system:manage') && <SignUps />}
    </Page>
  );
}
