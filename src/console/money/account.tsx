import { useQuery } from '@connectrpc/connect-query';
import { useParams } from 'wouter';
import {
  type Account as Balance,
  type Hold,
  LedgerService,
  Purpose,
} from '../../../gen/mandate/ledger/v1/ledger_pb.js';
import { accounts } from '../api/catalogues.js';
import { readPages, useList } from '../api/paging.js';
import { ask, confirm } from '../forms/actions.js';
import type { Action, Actions } from '../ui/actions.js';
import { Time, Titled } from '../ui/cells.js';
import { Figures } from '../ui/figures.js';
import { saveAs } from '../ui/files.js';
import { formatAmount, inWords } from '../ui/format.js';
import { LoadedPage } from '../ui/loaded-page.js';
import { Block, Page } from '../ui/page.js';
import { List } from '../ui/table.js';

const { method } = LedgerService;
const back = { href: '/accounts', label: 'Accounts' };

const payee = { name: 'toAccountId', label: 'To', from: accounts } as const;
const sumIn = (currency: string) =>
  [
    { name: 'value.amount', label: `Amount in ${currency}`, required: true },
    { name: 'description', as: 'text' },
  ] as const;

function movesOf({ id: accountId, currency }: Balance): Actions {
  const [value, sum] = [{ currency }, sumIn(currency)];
  return [
    ask({
      label: 'Transfer',
      method: method.transfer,
      initial: { fromAccountId: accountId, value },
      fields: [payee, ...sum],
      submit: 'Transfer',
    }),
    ask({
      label: 'Hold',
      method: method.createHold,
      initial: { accountId, value },
      fields: [...sum, { name: 'ttlSeconds', label: 'Released after, in seconds', placeholder: 'Never' }],
      submit: 'Hold',
    }),
    ask({
      label: 'Deposit',
      method: method.deposit,
      initial: { accountId, value },
      fields: sum,
      submit: 'Deposit',
    }),
    ask({
      label: 'Withdraw',
      method: method.withdraw,
      initial: { accountId, value },
      fields: sum,
      submit: 'Withdraw',
    }),
  ];
}

function endsOf({ id: holdId, currency, remaining }: Hold): Actions {
  return [
    ask({
      label: 'Capture',
      method: method.capture,
      initial: { holdId, value: { currency, amount: remaining } },
      fields: [payee, ...sumIn(currency)],
      submit: 'Capture',
    }),
    confirm({
      label: 'Release',
      title: `Release ${formatAmount(remaining, currency)}?`,
      about: 'It becomes available again, and can no longer be captured.',
      method: method.release,
      request: { holdId },
    }),
  ];
}

export default function Account() {
  const query = useQuery(method.getAccount, { id: useParams().id });
  return (
    <LoadedPage from={query} title="Account" back={back}>
      {({ account }) => account && <Details account={account} />}
    </LoadedPage>
  );
}

function Details({ account }: { account: Balance }) {
  const { id: accountId, name, currency, available, held, outside } = account;
  const holds = useList(method.listHolds, { accountId, openOnly: true }, (reply) => reply.holds);
  const statement = useList(method.getStatement, { accountId, newestFirst: true }, (reply) => reply.lines);
  const exportAll: Action = {
    label: 'Export as CSV',
    run: async () =>
      saveAs(
        `${name}.csv`,
        (await readPages(method.exportStatement, { accountId })).map(({ csv }) => csv),
      ),
  };
  return (
    <Page title={name} about={<code>{accountId}</code>} back={back} actions={outside ? [] : movesOf(account)}>
      <Figures of={{ Available: formatAmount(available, currency), Held: formatAmount(held, currency) }} />
      <Block title="Open holds">
        <List
          of={holds}
          empty="Nothing is held"
          columns={{
            Hold: (row) => <Titled title={row.description || 'Hold'} />,
            Amount: (row) => formatAmount(row.amount),
            Captured: (row) => formatAmount(row.captured),
            Remaining: (row) => formatAmount(row.remaining),
            Expires: (row) => <Time at={row.expireTime} otherwise="Never" />,
          }}
          figures={['Amount', 'Captured', 'Remaining']}
          buttons={endsOf}
        />
      </Block>
      <Block title="Statement" actions={[exportAll]}>
        <List
          of={statement}
          empty="No entries"
          columns={{
            Entry: ({ entry }) => (
              <Titled title={inWords(Purpose[entry?.purpose ?? 0] ?? '')}>{entry?.description}</Titled>
            ),
            Change: (row) => formatAmount(row.availableChange),
            Available: (row) => formatAmount(row.available),
            Held: (row) => formatAmount(row.held),
            When: (row) => <Time at={row.entry?.createTime} />,
          }}
          figures={['Change', 'Available', 'Held']}
        />
      </Block>
    </Page>
  );
}
