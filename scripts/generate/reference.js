import { getOption, hasOption, ScalarType } from '@bufbuild/protobuf';
import { getComments } from '@bufbuild/protoplugin';
import { Code } from '@connectrpc/connect';

/** The API reference, in Markdown, from the protos' comments and options. */
export function renderReference({ registry, files, services }, catalogue) {
  const options = {
    access: registry.getExtension('mandate.api.v1.access'),
    bounds: registry.getExtension('mandate.api.v1.bounds'),
  };
  const methods = services.flatMap(({ desc }) => desc.methods);
  const envelopes = new Set(methods.flatMap((method) => [method.input, method.output]).filter(isEnvelope));
  const typeFiles = files.filter((file) => file.proto.package !== 'mandate.api.v1');
  const blocks = [
    '<!-- Generated from the protos by `npm run generate`. Do not edit. -->',
    '# API reference',
    'The conventions that all RPCs share are in [Calling the API](calling.md).',
    [...services.map(({ desc }) => desc.name), 'Types', 'Errors'].map((name) => `- ${link(name)}`).join('\n'),
    ...services.flatMap(({ desc }) => [
      `## ${desc.name}`,
      `\`${desc.typeName}\`. ${comment(desc)}`,
      ...desc.methods.flatMap((method) => renderMethod(method, options)),
    ]),
    '## Types',
    ...typeFiles
      .flatMap((file) => [...file.messages, ...file.enums])
      .filter((type) => !envelopes.has(type))
      .flatMap((type) => [
        `### ${type.name}`,
        comment(type),
        type.kind === 'enum' ? renderValues(type) : renderFields('Field', type, options),
      ]),
    '## Errors',
    table(
      ['Reason', 'Code'],
      Object.entries(catalogue).map(([reason, code]) => [`\`${reason}\``, constantCase(Code[code])]),
    ),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

function renderMethod(method, options) {
  const streams = method.methodKind === 'server_streaming';
  return [
    `### ${method.name}`,
    comment(method),
    describeAccess(getOption(method, options.access)),
    renderFields(
      method.methodKind === 'client_streaming' ? 'Each request' : 'Request',
      method.input,
      options,
    ),
    isEnvelope(method.output)
      ? renderFields(streams ? 'Each reply' : 'Reply', method.output, options)
      : `${streams ? 'Streams' : 'Returns'} ${link(method.output.name)}.`,
  ];
}

function describeAccess(access) {
  const quoted = (names, word) => names.map((name) => `\`${name}\``).join(` ${word} `);
  const permissions = quoted(access.anyOf, 'or') || quoted(access.allOf, 'and');
  const need = permissions || (access.public ? 'no credential' : 'any credential');
  const isInPerson = access.inPerson || (access.signedIn && !access.underConsent);
  return [
    `Needs ${need}${access.resource && ` on \`${access.resource}\``}.`,
    isInPerson && 'Not under a consent.',
    access.allOrganizations && 'Takes `x-org-id: __all__`.',
  ]
    .filter(Boolean)
    .join(' ');
}

function renderFields(heading, message, options) {
  if (message.fields.length === 0) return '';
  const rows = message.fields.map((field) => {
    const bounds = hasOption(field, options.bounds) ? describeBounds(getOption(field, options.bounds)) : '';
    return [`\`${field.name}\``, typeOf(field), [comment(field), bounds].filter(Boolean).join(' ')];
  });
  return table([heading, 'Type', 'Notes'], rows);
}

function renderValues(type) {
  return table(
    ['Value', 'Notes'],
    type.values.map((value) => [`\`${value.name}\``, comment(value)]),
  );
}

function describeBounds(bounds) {
  const number = (value) => value.toLocaleString('en-US');
  const parts = [
    bounds.required && 'required',
    bounds.uuid && 'a UUID',
    bounds.patternHint,
    bounds.maxCount > 0 && `at most ${number(bounds.maxCount)} items`,
    bounds.maxLength > 0 && `at most ${number(bounds.maxLength)} characters`,
    bounds.maxBytes > 0 && `at most ${number(bounds.maxBytes)} bytes as JSON`,
    bounds.min !== undefined && `at least ${number(bounds.min)}`,
    bounds.max !== undefined && `at most ${number(bounds.max)}`,
  ];
  return `*(${parts.filter(Boolean).join('; ')})*`;
}

function typeOf(field) {
  const named = field.message ?? field.enum;
  let type = named ? link(named.name) : ScalarType[field.scalar].toLowerCase();
  if (named?.typeName.startsWith('google.')) type = named.name;
  if (field.fieldKind === 'map') return `map of ${type}`;
  return field.fieldKind === 'list' ? `list of ${type}` : type;
}

function table(headings, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [headings, headings.map(() => '---'), ...rows].map(line).join('\n');
}

const isEnvelope = (message) => /(Request|Response)$/.test(message.name);
const comment = (desc) => (getComments(desc).leading ?? '').trim().replace(/\s*\n\s*/g, ' ');
const link = (name) => `[${name}](#${name.toLowerCase()})`;
const constantCase = (name) => name.replace(/(?<=.)[A-Z]/g, '_$&').toUpperCase();
