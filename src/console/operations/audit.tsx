import { timestampFromMs } from '@bufbuild/protobuf/wkt';
import { TextInput } from '@mantine/core';
import { AuditService } from '../../../gen/mandate/audit/v1/audit_pb.js';
import { consumers, users } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { CatalogueFilter, Filters, TextFilter, useParam } from '../ui/filters.js';
import { Page } from '../ui/page.js';
import { Events } from './events.js';

export default function Audit() {
  const [until, setUntil] = useParam('until');
  const endMs = Date.parse(`${until}T23:59:59.999`);
  const filter = {
    // As the API names it, or as the table shows it.
    action: useParam('action')[0]
      .trim()
      .replace(
        /(?:^|\s+)(\w)(\S*)/g,
        (_, first, rest) => first.toUpperCase() + (rest === 'PI' ? 'pi' : rest),
      ),
    resource: useParam('resource')[0].trim(),
    userId: useParam('user')[0],
    consumerId: useParam('application')[0],
    endTime: endMs > 0 ? timestampFromMs(endMs) : undefined,
  };
  return (
    <Page title="Audit log" about="Every change, every refusal, and all that is done under a consent.">
      <Filters>
        <TextFilter param="action" label="Action, such as AccessDenied" />
        <TextFilter param="resource" label="Resource, or its type" />
        <CatalogueFilter param="user" label="Who" all="Anyone" from={users} />
        <CatalogueFilter param="application" label="Application" all="Any application" from={consumers} />
        <TextInput
          type="date"
          aria-label="Up to this day"
          leftSection="Until"
          leftSectionWidth={52}
          defaultValue={until}
          onChange={({ currentTarget }) => setUntil(currentTarget.value, { replace: true })}
        />
      </Filters>
      <Events
        of={useList(AuditService.method.listEvents, filter, (reply) => reply.events)}
        empty="No event matches"
        showsWho
      />
    </Page>
  );
}
