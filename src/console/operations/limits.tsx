import { useQuery } from '@connectrpc/connect-query';
import { Alert } from '@mantine/core';
import { ConsumerService } from '../../../gen/mandate/identity/v1/consumer_pb.js';
import { Period, type RateLimit, RateLimitService } from '../../../gen/mandate/limits/v1/rate_limit_pb.js';
import { consumers, users } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { ask, confirm } from '../forms/actions.js';
import { Faint, Name, Tags, Time, Titled } from '../ui/cells.js';
import { Meter } from '../ui/figures.js';
import { CatalogueFilter, Filters, useParam } from '../ui/filters.js';
import { formatCount, formatSeconds } from '../ui/format.js';
import { Card, Page } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { List } from '../ui/table.js';

const { method } = RateLimitService;
const periods = ['perSecond', 'perMinute', 'perHour', 'perDay', 'perWeek', 'perMonth'] as const;
const maxCounted = 6;

const fields = [
  ...periods.map((name) => ({ name, placeholder: 'No limit', half: true })),
  { name: 'startTime', label: 'In force from', half: true },
  { name: 'endTime', label: 'Until', half: true },
] as const;

const allowanceOf = (limit: RateLimit) =>
  periods
    .filter((name) => limit[name] > 0)
    .map((name) => `${formatCount(limit[name])} / ${name.slice(3).toLowerCase()}`);

export default function Limits() {
  const [consumerId] = useParam('application');
  const list = useList(method.listRateLimits, { consumerId }, (reply) => reply.rateLimits);
  const state = useQuery(method.getLimiterState).data;
  const countedIds = consumerId
    ? [consumerId]
    : [...new Set(list.data?.map((row) => row.consumerId))].slice(0, maxCounted);
  const add = ask({
    label: 'New limit',
    method: method.createRateLimit,
    initial: { consumerId },
    fields: [
      { name: 'consumerId', label: 'Application', from: consumers, half: true },
      { name: 'scope', label: 'Only this service or RPC', placeholder: 'All calls', half: true },
      ...fields,
    ],
    submit: 'Create',
  });
  return (
    <Page
      title="Rate limits"
      about="How often each application may call. Limits that are in force together add up."
      actions={[add]}
    >
      {state && !state.currentlyActive && (
        <Alert color="orange">
          {state.enabled ? 'The counters do not answer' : 'The operator has switched the limiter off'}, so
          calls pass uncounted.
        </Alert>
      )}
      <Filters>
        <CatalogueFilter param="application" label="Application" all="Any application" from={consumers} />
      </Filters>
      <List
        of={list}
        empty={['No limits of its own', "The server's defaults hold."]}
        columns={{
          Application: (row) => (
            <Titled
              href={`/limits?application=${row.consumerId}`}
              title={<Name of={consumers} id={row.consumerId} />}
            >
              {row.scope}
            </Titled>
          ),
          Calls: (row) => <Tags of={allowanceOf(row)} />,
          From: (row) => <Time at={row.startTime} />,
          Until: (row) => <Time at={row.endTime} />,
        }}
        menu={(row) => [
          ask({
            label: 'Edit',
            title: 'Edit the limit',
            method: method.updateRateLimit,
            initial: row,
            fields,
          }),
          confirm({
            label: 'Delete',
            title: 'Delete this limit?',
            about: "With no other, the server's defaults hold for the application.",
            method: method.deleteRateLimit,
            request: { id: row.id },
          }),
        ]}
      />
      <div className="columns">
        {countedIds.map((id) => (
          <Counters key={id} consumerId={id} />
        ))}
      </div>
    </Page>
  );
}

function Counters({ consumerId }: { consumerId: string }) {
  const [session, [chosenId]] = [useSession(), useParam('user')];
  const found = useQuery(ConsumerService.method.getConsumer, { id: consumerId });
  const consumer = found.data?.consumer;
  // Logins are counted for each user apart.
  const request = { consumerId, userId: consumer?.builtIn ? chosenId || session.userId : '' };
  const query = useQuery(method.getCounters, request, { enabled: !found.isPending, refetchInterval: 2000 });
  const reset = confirm({
    label: 'Reset',
    title: 'Reset these counters?',
    about: 'The application has its whole allowance again.',
    method: method.resetCounters,
    request,
  });
  return (
    <Card title={`Counters of ${consumer?.name ?? 'the application'}`} actions={[reset]}>
      {consumer?.builtIn && <CatalogueFilter param="user" label="Whose" all="Yours" from={users} />}
      <Loaded from={query}>
        {({ counters }) =>
          counters.length === 0 ? (
            <Faint>Nothing limits it, so nothing is counted.</Faint>
          ) : (
            counters.map(({ scope, period, callsMade, limit, resetInSeconds }) => {
              const label = `Per ${Period[period]?.toLowerCase()}${scope && `, ${scope}`}`;
              return (
                <Meter key={label} label={label} used={Number(callsMade)} limit={Number(limit)}>
                  <span>
                    {label}{' '}
                    {resetInSeconds > 0 && (
                      <Faint>resets in {formatSeconds(resetInSeconds).replace(/(,| and) .*/, '')}</Faint>
                    )}
                  </span>
                  <span>
                    {formatCount(callsMade)} of {formatCount(limit)}
                  </span>
                </Meter>
              );
            })
          )
        }
      </Loaded>
    </Card>
  );
}
