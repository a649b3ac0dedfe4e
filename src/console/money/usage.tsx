import type { Timestamp } from '@bufbuild/protobuf/wkt';
import { Alert } from '@mantine/core';
import { lazy, Suspense } from 'react';
import {
  Outcome,
  UsageDimension,
  UsageService,
  type UsageTotal,
} from '../../../gen/mandate/models/v1/usage_pb.js';
import { apps, consumers, users } from '../api/catalogues.js';
import { useAll, useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { Faint, Name, Status, Time, Titled } from '../ui/cells.js';
import { Figures, Meter } from '../ui/figures.js';
import { CatalogueFilter, ChoiceFilter, Filters, useParam } from '../ui/filters.js';
import { counted, formatCount, formatDollars, formatMs } from '../ui/format.js';
import { Block, Card, Page } from '../ui/page.js';
import { Loaded, Loading } from '../ui/states.js';
import { List, Paged } from '../ui/table.js';
import { lastDays, startOfLastDays } from './periods.js';

const Chart = lazy(() => import('./chart.js'));

const { getUsageTotals, listUsage } = UsageService.method;
const periods = [7, 90].map((count) => ({ value: String(count), label: `Last ${count} days` }));
const compact = new Intl.NumberFormat('en', { notation: 'compact' });
const maxShares = 6;

interface Filter {
  readonly startTime: Timestamp;
  readonly userId: string;
  readonly consumerId: string;
}

const costOf = ({ usage }: UsageTotal) => Number(usage?.costUsd);
const tokensOf = ({ usage }: Pick<UsageTotal, 'usage'>) =>
  Number(usage ? usage.inputTokens + usage.outputTokens : 0);
const useTotals = (filter: Filter, by: UsageDimension) =>
  useAll(getUsageTotals, { ...filter, by }, (reply) => reply.totals);

export default function Usage() {
  const isEveryones = useSession().has('usage:read');
  const [period] = useParam('days');
  const dayCount = Number(periods.find(({ value }) => value === period)?.value ?? 30);
  const filter = {
    startTime: startOfLastDays(dayCount),
    userId: useParam('user')[0],
    consumerId: useParam('application')[0],
  };
  return (
    <Page
      title="Usage"
      about={`What ${isEveryones ? "everyone's" : 'your'} model calls have cost. Days are in UTC.`}
    >
      <Filters>
        <ChoiceFilter param="days" label="Period" all="Last 30 days" choices={periods} />
        <CatalogueFilter param="user" label="For" all="For anyone" from={users} />
        <CatalogueFilter param="application" label="Application" all="Any application" from={consumers} />
      </Filters>
      <Paged of={useTotals(filter, UsageDimension.DAY)} empty="No model was called in this time">
        {(days) => (
          <>
            <ByDay totals={days} dayCount={dayCount} />
            <div className="columns">
              <Shares title="By model" filter={filter} by={UsageDimension.MODEL} />
              <Shares title="By app" filter={filter} by={UsageDimension.APP} />
              {isEveryones && <Shares title="By person" filter={filter} by={UsageDimension.USER} />}
              <Shares title="By application" filter={filter} by={UsageDimension.CONSUMER} />
            </div>
            <Calls filter={filter} />
          </>
        )}
      </Paged>
    </Page>
  );
}

function ByDay({ totals, dayCount }: { totals: readonly UsageTotal[]; dayCount: number }) {
  const sum = (figure: (total: UsageTotal) => number | bigint, of = totals) =>
    of.reduce((all, total) => all + Number(figure(total)), 0);
  const series = (figure: (total: UsageTotal) => number) =>
    lastDays(dayCount).map((day) => ({
      day,
      value: sum(
        figure,
        totals.filter(({ key }) => key === day),
      ),
    }));
  const unpriced = sum((total) => total.unpricedCount);
  return (
    <>
      <Figures
        of={{
          Spend: formatDollars(sum(costOf)),
          Calls: formatCount(sum((total) => total.attemptCount)),
          'Input tokens': formatCount(sum((total) => total.usage?.inputTokens ?? 0)),
          'Output tokens': formatCount(sum((total) => total.usage?.outputTokens ?? 0)),
        }}
      />
      {unpriced > 0 && (
        <Alert color="orange" role="status">
          The spend leaves out {counted(unpriced, 'call')} whose price is unknown.
        </Alert>
      )}
      <div className="columns">
        <Suspense fallback={<Loading />}>
          <Card title="Spend by day">
            <Chart label="Spend" days={series(costOf)} format={formatDollars} />
          </Card>
          <Card title="Tokens by day">
            <Chart label="Tokens" days={series(tokensOf)} format={compact.format} />
          </Card>
        </Suspense>
      </div>
    </>
  );
}

function Shares({ title, filter, by }: { title: string; filter: Filter; by: UsageDimension }) {
  return (
    <Card title={title}>
      <Loaded from={useTotals(filter, by)}>
        {(totals) => {
          const ranked = totals.toSorted((one, other) => costOf(other) - costOf(one));
          const whole = totals.reduce((all, total) => all + costOf(total), 0);
          return (
            <>
              {ranked.slice(0, maxShares).map((total) => (
                <Meter
                  key={total.key}
                  label={`Share of ${total.name || total.key || 'none'}`}
                  used={costOf(total)}
                  limit={whole || 1}
                  color="brand"
                >
                  <span>
                    {by === UsageDimension.APP ? (
                      <Name of={apps} id={total.key} otherwise="No app" />
                    ) : (
                      total.name || total.key
                    )}
                  </span>
                  <span>{formatDollars(total.usage?.costUsd ?? '')}</span>
                </Meter>
              ))}
              {ranked.length > maxShares && <Faint>and {formatCount(ranked.length - maxShares)} more</Faint>}
            </>
          );
        }}
      </Loaded>
    </Card>
  );
}

function Calls({ filter }: { filter: Filter }) {
  return (
    <Block title="Latest calls">
      <List
        of={useList(listUsage, { ...filter, pageSize: 10 }, (reply) => reply.records)}
        empty="No calls"
        columns={{
          Model: (row) => <Titled title={row.model}>{row.errorReason || row.purpose}</Titled>,
          For: (row) => <Name of={users} id={row.effectiveUserId} />,
          Outcome: (row) => <Status is={Outcome[row.outcome]} />,
          Tokens: (row) => formatCount(tokensOf(row)),
          Cost: (row) => formatDollars(row.usage?.costUsd ?? ''),
          Time: (row) => formatMs(row.latencyMs),
          When: (row) => <Time at={row.createTime} />,
        }}
        figures={['Tokens', 'Cost', 'Time']}
      />
    </Block>
  );
}
