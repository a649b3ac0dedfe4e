import { CentralPointService } from '../../../gen/mandate/agents/v1/central_point_pb.js';
import { applications, apps, users } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { ask, confirm } from '../forms/actions.js';
import { Faint, Name, Titled } from '../ui/cells.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';

const { method } = CentralPointService;

const fields = [
  { name: 'name', placeholder: 'help-desk', required: true, half: true },
  { name: 'appId', label: 'Leads to', from: apps, required: true, half: true },
  {
    heading: 'Open it to anyone',
    folded: true,
    parts: [
      { name: 'serviceAccountUserId', label: 'With the rights of this service account', from: users },
      {
        name: 'consumerId',
        label: 'Counted as this application',
        from: applications,
        hint: 'It needs a rate limit, and it or the account a budget.',
      },
    ],
  },
] as const;

export default function CentralPoints() {
  return (
    <Page
      title="Central points"
      about="A stable name for an app, which can be swapped behind it."
      actions={[
        ask({ label: 'New central point', method: method.createCentralPoint, fields, submit: 'Create' }),
      ]}
    >
      <List
        of={useList(method.listCentralPoints, {}, (reply) => reply.centralPoints)}
        empty="No central points"
        columns={{
          Name: (row) => <Titled title={row.name}>{row.public && <code>{row.id}</code>}</Titled>,
          'Leads to': (row) => <Name of={apps} id={row.appId} />,
          'Open to': (row) =>
            row.public ? (
              <>
                Anyone, as <Name of={users} id={row.serviceAccountUserId} />
              </>
            ) : (
              <Faint>Members</Faint>
            ),
        }}
        menu={(row) => [
          ask({
            label: 'Edit',
            title: `Edit ${row.name}`,
            method: method.updateCentralPoint,
            initial: row,
            fields,
          }),
          confirm({
            label: 'Delete',
            title: `Delete ${row.name}?`,
            about: 'Programs that chat by this name are refused.',
            method: method.deleteCentralPoint,
            request: { id: row.id },
          }),
        ]}
      />
    </Page>
  );
}
