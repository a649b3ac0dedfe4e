import { LedgerService } from '../../../gen/mandate/ledger/v1/ledger_pb.js';
import { users } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { ask, perform } from '../forms/actions.js';
import { Name, Titled } from '../ui/cells.js';
import { counted, formatAmount } from '../ui/format.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';
import { Verdict } from '../ui/verdict.js';

const { method } = LedgerService;

const verify = perform({
  label: 'Verify the ledger',
  method: method.verifyLedger,
  request: {},
  result: ({ ok, discrepancies, accountCount, entryCount }) => (
    <Verdict
      passed={ok}
      title={ok ? 'Every balance is what its entries give' : 'Some figures are not what their entries give'}
    >
      {counted(accountCount, 'account')} and {counted(entryCount, 'entry', 'entries')} were checked.
      {discrepancies.map(({ resource, figure, stored, computed }) => (
        <p key={resource + figure}>
          {resource}: {figure} is {stored}, and should be {computed}.
        </p>
      ))}
    </Verdict>
  ),
});

const addAsset = ask({
  label: 'Define a currency',
  about: 'Such as credits of your own. It cannot be changed.',
  method: method.createAsset,
  fields: [{ name: 'code', half: true }, { name: 'decimals', half: true }, { name: 'name' }],
  submit: 'Define',
  done: 'Accounts can now have it.',
});

export default function Accounts() {
  const open = ask({
    label: 'Open an account',
    method: method.createAccount,
    fields: [
      { name: 'name', half: true },
      { name: 'currency', suggestions: Intl.supportedValuesOf('currency'), half: true },
      useSession().has('ledger:any_account') && {
        name: 'ownerUserId',
        label: 'Owner',
        from: users,
        placeholder: 'You',
      },
    ],
    submit: 'Open',
    next: ({ account }) => `/accounts/${account?.id}`,
  });
  return (
    <Page
      title="Accounts"
      about="Money that agents can hold and pay, within a consent."
      actions={[open]}
      more={[addAsset, verify]}
    >
      <List
        of={useList(method.listAccounts, {}, (reply) => reply.accounts)}
        empty="No accounts"
        columns={{
          Account: (row) => (
            <Titled href={`/accounts/${row.id}`} title={row.name}>
              {row.outside && 'The other side of deposits and withdrawals'}
            </Titled>
          ),
          Owner: (row) => <Name of={users} id={row.ownerUserId} />,
          Available: (row) => formatAmount(row.available, row.currency),
          Held: (row) => formatAmount(row.held, row.currency),
        }}
        figures={['Available', 'Held']}
      />
    </Page>
  );
}
