import { type Role, RoleService } from '../../../gen/mandate/identity/v1/role_pb.js';
import { permissions } from '../api/catalogues.js';
import { useAll } from '../api/paging.js';
import { ask, confirm } from '../forms/actions.js';
import type { Action } from '../ui/actions.js';
import { Titled } from '../ui/cells.js';
import { counted } from '../ui/format.js';
import { Page } from '../ui/page.js';
import { List, Table } from '../ui/table.js';

const { method } = RoleService;

const fields = [
  { name: 'description', as: 'text' },
  { name: 'permissions', from: permissions },
  { name: 'channelPrefixes', label: 'Signals only on channels that begin with' },
] as const;

const show = (role: Role): Action => ({
  label: 'Show',
  run: (open) =>
    open({ title: `What ${role.name} may do`, size: 'xl', content: () => <Rights role={role} /> }),
});

export default function Roles() {
  // The built-in ones come with every page.
  const list = useAll(method.listRoles, {}, (reply) => [
    ...(reply.nextPageToken ? [] : reply.builtInRoles),
    ...reply.roles,
  ]);
  return (
    <Page
      title="Roles"
      about="Named sets of permissions. Whoever makes or gives one must have all that it gives."
      actions={[
        ask({
          label: 'New role',
          method: method.createRole,
          fields: [{ name: 'name' }, ...fields],
          submit: 'Create',
        }),
      ]}
    >
      <List
        of={list}
        empty="No roles"
        columns={{
          Role: (row) => <Titled title={row.name}>{row.description}</Titled>,
          Kind: (row) => (row.id ? 'Custom' : 'Built in'),
          Gives: (row) => counted(row.permissions.length, 'permission'),
        }}
        buttons={(row) => [show(row)]}
        menu={(row) =>
          row.id
            ? [
                ask({
                  label: 'Edit',
                  title: `Edit ${row.name}`,
                  method: method.updateRole,
                  initial: row,
                  fields,
                }),
                confirm({
                  label: 'Delete',
                  title: `Delete ${row.name}?`,
                  about: 'No user, group or provider may name it.',
                  method: method.deleteRole,
                  request: { id: row.id },
                }),
              ]
            : []
        }
      />
    </Page>
  );
}

function Rights({ role }: { role: Role }) {
  const given = (permissions.useChoices().choices ?? []).filter(({ value }) =>
    role.permissions.includes(value),
  );
  return (
    <Table
      rows={given}
      columns={{ Permission: (row) => <code>{row.value}</code>, Meaning: (row) => row.detail }}
    />
  );
}
