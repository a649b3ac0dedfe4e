import { useQuery } from '@connectrpc/connect-query';
import { Textarea, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useState } from 'react';
import { Level, RuleService, Scope } from '../../../gen/mandate/knowledge/v1/rule_pb.js';
import { collections } from '../api/catalogues.js';
import { messageOf } from '../api/errors.js';
import { useList } from '../api/paging.js';
import { ask, confirm, perform } from '../forms/actions.js';
import { Faint, Tags, Titled } from '../ui/cells.js';
import { CatalogueFilter, Filters, useParam } from '../ui/filters.js';
import { counted, inWords } from '../ui/format.js';
import { Card, Page } from '../ui/page.js';
import { Empty, Loading } from '../ui/states.js';
import { List } from '../ui/table.js';

const { method } = RuleService;

const patternHint = 'RE2, in any letter case. One group in brackets captures the value.';

const fields = [
  { name: 'fieldName', label: 'Field', placeholder: 'invoice_number', required: true },
  { name: 'pattern', as: 'code', hint: patternHint, required: true },
  { name: 'scope', label: 'Where it looks', half: true },
  { name: 'level', label: 'What the value holds for', half: true },
  {
    heading: 'More',
    folded: true,
    parts: [
      { name: 'queryPattern', label: 'Another pattern for questions', as: 'code' },
      { name: 'priority', hint: "Of a field's rules, the highest that matches wins." },
      { name: 'chunkBoundary', label: 'Each match begins a new passage' },
    ],
  },
] as const;

const preview = ({ pattern, scope }: { pattern: string; scope: Scope }) => (
  <Trial pattern={pattern} scope={scope} />
);

export default function Rules() {
  const { choices, isClosed } = collections.useChoices();
  const first = choices?.[0];
  const collectionId = useParam('collection')[0] || (first?.value ?? '');
  const list = useList(method.listRules, { collectionId }, (reply) => reply.rules, {
    enabled: collectionId !== '',
  });
  const [pattern, setPattern] = useState('');
  const add = ask({
    label: 'New rule',
    method: method.createRule,
    initial: { collectionId, pattern, scope: Scope.FULL, level: Level.DOCUMENT },
    fields,
    preview,
    submit: 'Create',
  });
  const apply = perform({
    label: 'Apply to its files',
    method: method.refreshRules,
    request: { collectionId },
    done: ({ queuedCount }) => `${counted(queuedCount, 'file')} will be read again.`,
  });
  return (
    <Page
      title="Rules"
      about="A rule finds a field, such as an invoice's number, in a collection's files and in questions."
      actions={collectionId ? [add, apply] : []}
    >
      <Filters>
        <CatalogueFilter
          param="collection"
          label="Collection"
          all={first?.label ?? 'Collection'}
          from={collections}
        />
      </Filters>
      {!collectionId &&
        (choices || isClosed ? (
          <Empty title="No collections">Rules belong to a collection.</Empty>
        ) : (
          <Loading />
        ))}
      {collectionId && (
        <List
          of={list}
          empty="This collection has no rules"
          columns={{
            Field: (row) => <Titled title={row.fieldName} />,
            Pattern: (row) => <code>{row.pattern}</code>,
            Scope: (row) => inWords(String(Scope[row.scope])),
            Level: (row) => inWords(String(Level[row.level])),
            Priority: (row) => row.priority,
          }}
          figures={['Priority']}
          menu={(row) => [
            ask({
              label: 'Edit',
              title: `Edit the rule for ${row.fieldName}`,
              method: method.updateRule,
              initial: row,
              fields,
              preview,
            }),
            confirm({
              label: 'Delete',
              title: `Delete the rule for ${row.fieldName}?`,
              about: 'Files keep what it has found until they are read again.',
              method: method.deleteRule,
              request: { id: row.id },
            }),
          ]}
        />
      )}
      <Card title="Try a pattern" about="Nothing is saved.">
        <TextInput
          label="Pattern"
          description={patternHint}
          placeholder="Invoice (\d+)"
          value={pattern}
          onChange={({ currentTarget }) => setPattern(currentTarget.value)}
        />
        <Trial pattern={pattern} scope={Scope.FULL} />
      </Card>
    </Page>
  );
}

/** Shows what the server finds, as the pattern or the text is typed. */
function Trial({ pattern, scope }: { pattern: string; scope: Scope }) {
  const [text, setText] = useState('');
  const [[settledPattern], [settledText]] = [useDebouncedValue(pattern, 200), useDebouncedValue(text, 200)];
  const { data, error } = useQuery(
    method.testRule,
    { pattern: settledPattern, text: settledText, scope },
    { enabled: settledPattern.trim() !== '' },
  );
  return (
    <div className="block">
      <Textarea
        label={scope === Scope.FILENAME ? 'A name to try it on' : 'A text to try it on'}
        autosize
        minRows={2}
        maxRows={10}
        value={text}
        onChange={({ currentTarget }) => setText(currentTarget.value)}
      />
      <div role="status">
        {error && <span className="problem">{messageOf(error)}</span>}
        {data &&
          (data.values.length > 0 ? (
            <Tags of={[...new Set(data.values)]} max={100} />
          ) : (
            <Faint>No match</Faint>
          ))}
      </div>
    </div>
  );
}
