import { Effect, PolicyService } from '../../../gen/mandate/access/v1/policy_pb.js';
import { permissions } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { ask, confirm, toggle } from '../forms/actions.js';
import { goTo } from '../ui/actions.js';
import { Status, Tags, Titled } from '../ui/cells.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';

const { method } = PolicyService;

export default function Policies() {
  const names = (permissions.useChoices().choices ?? []).map(({ value }) => value);
  const fields = [
    { name: 'name', required: true, half: true },
    { name: 'effect', required: true, half: true },
    {
      name: 'permissions',
      suggestions: names,
      required: true,
      hint: 'Also signals:* for all of one kind, or * for all.',
    },
    {
      name: 'condition',
      as: 'code',
      required: true,
      placeholder: "!user.email.endsWith('@example.com')",
      hint: 'CEL, over user, actor, consumer, resource, request and now.',
    },
    { name: 'description', as: 'text' },
  ] as const;
  return (
    <Page
      title="Policies"
      about="A policy allows or denies permissions on a condition. Deny wins."
      actions={[
        ask({
          label: 'New policy',
          method: method.createPolicy,
          initial: { effect: Effect.DENY },
          fields,
          submit: 'Create',
        }),
        goTo('Why was this refused?', '/access/check'),
      ]}
    >
      <List
        of={useList(method.listPolicies, {}, (reply) => reply.policies)}
        empty={['No policies', 'Roles alone decide.']}
        columns={{
          Policy: (row) => <Titled title={row.name}>{row.description}</Titled>,
          Effect: (row) => <Status is={row.disabled ? 'DISABLED' : Effect[row.effect]} />,
          Permissions: (row) => <Tags of={row.permissions} max={3} />,
          Condition: (row) => <code>{row.condition}</code>,
        }}
        menu={(row) => [
          ask({
            label: 'Edit',
            title: `Edit ${row.name}`,
            method: method.updatePolicy,
            initial: row,
            fields,
          }),
          toggle(method.updatePolicy, row),
          confirm({
            label: 'Delete',
            title: `Delete ${row.name}?`,
            about: 'It stops holding within a second.',
            method: method.deletePolicy,
            request: { id: row.id },
          }),
        ]}
      />
    </Page>
  );
}
