import { useQuery } from '@connectrpc/connect-query';
import { OrganizationService } from '../../../gen/mandate/identity/v1/organization_pb.js';
import { Origin, type Setting, SettingService } from '../../../gen/mandate/settings/v1/setting_pb.js';
import { useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { ask, confirm } from '../forms/actions.js';
import type { Actions } from '../ui/actions.js';
import { Faint, Titled } from '../ui/cells.js';
import { Facts } from '../ui/figures.js';
import { Block, Card, Page } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { List } from '../ui/table.js';

const { method } = SettingService;
const { getOrganization, updateOrganization } = OrganizationService.method;

export const origins: Readonly<Record<number, string>> = {
  [Origin.CONFIG]: 'The default',
  [Origin.GLOBAL]: 'The installation',
  [Origin.ORGANIZATION]: 'This organization',
};

function actionsFor(
  { name, value, description, origin, globalOnly }: Setting,
  isSystemAdmin: boolean,
): Actions {
  if (globalOnly && !isSystemAdmin) return [];
  const isResettable = origin === Origin.ORGANIZATION || (origin === Origin.GLOBAL && isSystemAdmin);
  return [
    isResettable &&
      confirm({
        label: 'Reset',
        title: `Reset ${name}?`,
        about: 'The value beneath it holds again.',
        method: method.resetSetting,
        request: { name, global: origin === Origin.GLOBAL },
      }),
    ask({
      label: 'Change',
      title: name,
      about: description,
      method: method.setSetting,
      initial: { name, value, global: globalOnly },
      fields: [
        { name: 'value' },
        isSystemAdmin &&
          !globalOnly && { name: 'global', label: 'For every organization that has no value of its own' },
      ],
    }),
  ];
}

export default function Settings() {
  const { organizationId, has } = useSession();
  const query = useQuery(getOrganization, { id: organizationId });
  const organization = query.data?.organization;
  const rename =
    organization &&
    ask({
      label: 'Rename',
      method: updateOrganization,
      initial: organization,
      fields: [{ name: 'name', required: true }],
    });
  return (
    <Page title="Settings" about="They change while the server runs, and hold on every node within a second.">
      <Card title="Organization" actions={[rename]}>
        <Loaded from={query}>
          {() => (
            <Facts
              of={{
                Name: organization?.name,
                Plan: organization?.plan || 'No limits',
                Id: <code>{organizationId}</code>,
              }}
            />
          )}
        </Loaded>
      </Card>
      <Block title="Values">
        <List
          of={useList(method.listSettings, {}, (reply) => reply.settings)}
          empty="No settings"
          columns={{
            Setting: (row) => <Titled title={row.name}>{row.description}</Titled>,
            Value: (row) => row.value || <Faint>None</Faint>,
            'Set by': (row) => origins[row.origin],
          }}
          buttons={(row) => actionsFor(row, has('system:manage'))}
        />
      </Block>
    </Page>
  );
}
