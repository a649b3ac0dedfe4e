import { useQuery } from '@connectrpc/connect-query';
import { useEffect } from 'react';
import { Origin, SettingService } from '../../../gen/mandate/settings/v1/setting_pb.js';
import { queries } from '../api/calls.js';
import { useSession } from '../api/session.js';
import { ask, confirm } from '../forms/actions.js';
import type { Field } from '../forms/fields.js';
import { brandKey, isColor, isLocalImage, isOutwardLink } from '../shell/brand.js';
import { Faint, Titled } from '../ui/cells.js';
import { Page } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { LogoControl } from './logo.js';
import { origins } from './settings.js';

const { method } = SettingService;

interface Property {
  readonly name: string;
  readonly label: string;
  readonly field: Partial<Field>;
  /** What the console takes. The server stores any text. */
  readonly rule?: readonly [holds: (value: string) => boolean, otherwise: string];
}

const known: readonly Property[] = [
  { name: 'webui_title', label: 'Title', field: { as: 'text', placeholder: 'Mandate' } },
  {
    name: 'webui_logo_url',
    label: 'Logo',
    field: { control: LogoControl },
    rule: [isLocalImage, 'Choose an image: the console loads none from elsewhere.'],
  },
  {
    name: 'webui_primary_color',
    label: 'Colour',
    field: {
      as: 'text',
      placeholder: '#4f46e5',
      hint: 'A light one is darkened, so that text on it can be read.',
    },
    rule: [isColor, 'Give a colour such as #0f766e.'],
  },
  { name: 'webui_sign_in_text', label: 'Text on the sign-in page', field: {} },
  {
    name: 'webui_help_url',
    label: 'Help link',
    field: { as: 'text', placeholder: 'https://' },
    rule: [isOutwardLink, 'Give an address that begins with https://, http:// or mailto:.'],
  },
];

export default function Branding() {
  const { organizationId, has } = useSession();
  const query = useQuery(method.listWebUiProperties, { organizationId });
  const { data } = query;
  useEffect(() => {
    if (data) void queries.invalidateQueries({ queryKey: brandKey });
  }, [data]);
  const change = ({ name, label, field, rule }: Property, value?: string) =>
    ask({
      label: 'Change',
      title: label,
      method: method.setWebUiProperty,
      initial: { name, value },
      fields: [
        { ...field, name: 'value', label },
        has('system:manage') && { name: 'global', label: 'For every organization, and for the sign-in page' },
      ],
      prepare(request) {
        if (rule && !rule[0](request.value)) throw new Error(rule[1]);
        return request;
      },
    });
  return (
    <Page
      title="Branding"
      about="How the console looks. Anyone can read these, also without signing in. Other browsers follow within 10 minutes."
    >
      <Loaded from={query}>
        {({ properties }) => (
          <Table
            rows={known.map((each) => ({
              ...each,
              stored: properties.find(({ name }) => name === each.name),
            }))}
            columns={{
              Property: (row) => <Titled title={row.label}>{row.name}</Titled>,
              Value: ({ stored }) =>
                stored?.value.startsWith('data:') ? (
                  'An image'
                ) : stored?.value ? (
                  <span className="free">{stored.value}</span>
                ) : (
                  <Faint>Not set</Faint>
                ),
              'Set by': ({ stored }) => origins[stored?.origin ?? Origin.CONFIG],
            }}
            buttons={({ stored, ...row }) => [
              (stored?.origin === Origin.ORGANIZATION ||
                (stored?.origin === Origin.GLOBAL && has('system:manage'))) &&
                confirm({
                  label: 'Reset',
                  title: `Reset the ${row.label.toLowerCase()}?`,
                  about: 'The value beneath it holds again.',
                  method: method.deleteWebUiProperty,
                  request: { name: row.name, global: stored.origin === Origin.GLOBAL },
                }),
              change(row, stored?.value),
            ]}
          />
        )}
      </Loaded>
    </Page>
  );
}
