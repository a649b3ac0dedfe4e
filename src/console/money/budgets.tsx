import { Link } from 'wouter';
import {
  type Budget,
  BudgetPeriod,
  BudgetScope,
  BudgetService,
} from '../../../gen/mandate/models/v1/budget_pb.js';
import type { Catalogue } from '../api/catalogue.js';
import { apps, consumers, groups, users } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { ask, confirm } from '../forms/actions.js';
import type { Field } from '../forms/fields.js';
import { oneOf } from '../ui/actions.js';
import { Name, Time, Titled } from '../ui/cells.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';
import { BudgetMeter } from './budget-meter.js';

const { method } = BudgetService;

type Subject = Field<'userId' | 'groupId' | 'consumerId' | 'appId'> & { from: Catalogue };

const scopes: Partial<Record<BudgetScope, { label: string; subject?: Subject }>> = {
  [BudgetScope.ORGANIZATION]: { label: 'The whole organization' },
  [BudgetScope.EACH_USER]: { label: 'Each person apart' },
  [BudgetScope.GROUP]: { label: 'A group', subject: { name: 'groupId', label: 'Group', from: groups } },
  [BudgetScope.USER]: { label: 'One person', subject: { name: 'userId', label: 'Person', from: users } },
  [BudgetScope.CONSUMER]: {
    label: 'An application',
    subject: { name: 'consumerId', label: 'Application', from: consumers },
  },
  [BudgetScope.APP]: { label: 'An app', subject: { name: 'appId', label: 'App', from: apps } },
};

const limit = { name: 'limitUsd', label: 'Limit in dollars', required: true, half: true } as const;

const add = oneOf(
  'New budget',
  Object.entries(scopes).map(([scope, { label, subject }]) =>
    ask({
      label,
      title: `New budget: ${label.toLowerCase()}`,
      method: method.createBudget,
      initial: { period: BudgetPeriod.MONTH, eachUser: Number(scope) === BudgetScope.EACH_USER },
      fields: [
        subject && { ...subject, required: true },
        limit,
        { name: 'period', half: true },
        { name: 'name' },
      ],
      prepare(request) {
        // Without its subject, it would hold the whole organization.
        if (subject && !Reflect.get(request, subject.name)) throw new Error(`Choose ${label.toLowerCase()}.`);
        return request;
      },
      submit: 'Create',
    }),
  ),
);

export default function Budgets() {
  return (
    <Page
      title="Budgets"
      about="Ceilings on what model calls cost. A call must fit every budget that applies to it."
      actions={[add]}
    >
      <List
        of={useList(method.listBudgets, {}, (reply) => reply.budgets, { pollMs: () => 10_000 })}
        empty={['No budgets', 'Nothing limits what model calls cost.']}
        columns={{
          Budget: (row) => (
            <Titled title={row.name || <Holder budget={row} />}>{row.name && <Holder budget={row} />}</Titled>
          ),
          Spent: (row) => <BudgetMeter budget={row} label={row.name || 'Spent'} />,
          'Starts again': (row) => <Time at={row.resetTime} otherwise="Never" />,
        }}
        menu={(row) =>
          row.scope === BudgetScope.CONSENT
            ? []
            : [
                ask({
                  label: 'Edit',
                  title: 'Edit the budget',
                  method: method.updateBudget,
                  initial: { ...row, limitUsd: row.limitUsd.replace(/\.?0+$/, '') },
                  fields: [{ name: 'name', half: true }, limit],
                }),
                confirm({
                  label: 'Delete',
                  title: 'Delete this budget?',
                  about: 'The calls that it counts are no longer held to it.',
                  method: method.deleteBudget,
                  request: { id: row.id },
                }),
              ]
        }
      />
    </Page>
  );
}

function Holder({ budget: { scope, subjectId } }: { budget: Budget }) {
  const { label, subject } = scopes[scope] ?? {};
  if (!label) return <Link href={`/consents/${subjectId}`}>A consent</Link>;
  if (subject)
    return (
      <>
        {subject.label}: <Name of={subject.from} id={subjectId} />
      </>
    );
  return scope === BudgetScope.EACH_USER ? `${label}; these figures are yours` : label;
}
