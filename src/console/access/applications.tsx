import { ConsumerService } from '../../../gen/mandate/identity/v1/consumer_pb.js';
import { RateLimitService } from '../../../gen/mandate/limits/v1/rate_limit_pb.js';
import { useList } from '../api/paging.js';
import { ask, confirm } from '../forms/actions.js';
import { goTo } from '../ui/actions.js';
import { Time, Titled } from '../ui/cells.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';

const { method } = ConsumerService;

const fields = [
  { name: 'name', required: true },
  { name: 'description', as: 'text' },
  { name: 'restricted', label: 'Only those who manage keys can make keys for it' },
] as const;

export default function Applications() {
  return (
    <Page
      title="Applications"
      about="The programs that call Mandate. Each has keys and rate limits, and can be given consents."
      actions={[ask({ label: 'New application', method: method.createConsumer, fields, submit: 'Create' })]}
    >
      <List
        of={useList(method.listConsumers, {}, (reply) => reply.consumers)}
        empty="No applications"
        columns={{
          Name: (row) => <Titled title={row.name}>{row.description}</Titled>,
          'Keys by': (row) =>
            row.builtIn ? 'Nobody: it is built in' : row.restricted ? 'Those who manage keys' : 'Any member',
          Created: (row) => <Time at={row.createTime} />,
        }}
        menu={(row) => [
          !row.builtIn && goTo('Its keys', `/keys?application=${row.id}`, method.listApiKeys),
          goTo('Its rate limits', `/limits?application=${row.id}`, RateLimitService.method.listRateLimits),
          !row.builtIn &&
            ask({
              label: 'Edit',
              title: `Edit ${row.name}`,
              method: method.updateConsumer,
              initial: row,
              fields,
            }),
          !row.builtIn &&
            confirm({
              label: 'Delete',
              title: `Delete ${row.name}?`,
              about: 'Its rate limits go, and its consents are revoked. Revoke its keys first.',
              method: method.deleteConsumer,
              request: { id: row.id },
            }),
        ]}
      />
    </Page>
  );
}
