import { ConsentService, ConsentStatus } from '../../../gen/mandate/access/v1/consent_pb.js';
import { users } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { goTo } from '../ui/actions.js';
import { Faint, Name, Status, Tags, Time, Titled } from '../ui/cells.js';
import { ChoiceFilter, choicesOf, Filters, useEnumParam, useParam } from '../ui/filters.js';
import { formatDollars } from '../ui/format.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';
import { grant, revoke } from './actions.js';

export default function Consents() {
  const { userId, has } = useSession();
  const isEveryones = useParam('whose')[0] === 'all';
  const filter = { userId: isEveryones ? '' : userId, status: useEnumParam('status', ConsentStatus) };
  const list = useList(ConsentService.method.listConsents, filter, (reply) => reply.consents);
  return (
    <Page
      title="Consents"
      about="Applications that act for you: what they may do, and what they have done."
      actions={[grant]}
    >
      <Filters>
        <ChoiceFilter param="status" label="Status" all="Any status" choices={choicesOf(ConsentStatus)} />
        {has('consents:manage') && (
          <ChoiceFilter
            param="whose"
            label="Whose"
            all="Mine"
            choices={[{ value: 'all', label: "Everyone's" }]}
          />
        )}
      </Filters>
      <List
        of={list}
        empty={['No consents', 'No application acts for you without one.']}
        columns={{
          Application: ({ id, consumerName, purpose }) => (
            <Titled href={`/consents/${id}`} title={consumerName}>
              {purpose}
            </Titled>
          ),
          For: isEveryones && ((row) => <Name of={users} id={row.userId} />),
          Permissions: (row) => <Tags of={row.permissions} max={3} />,
          'Spend limit': ({ spendLimitUsd }) =>
            spendLimitUsd ? formatDollars(spendLimitUsd) : <Faint>None</Faint>,
          Status: (row) => <Status is={ConsentStatus[row.status]} />,
          Ends: (row) => <Time at={row.endTime ?? row.expireTime} />,
        }}
        buttons={(row) => [
          row.status === ConsentStatus.REQUESTED && goTo('Review', `/consents/${row.id}`),
          revoke(row),
        ]}
      />
    </Page>
  );
}
