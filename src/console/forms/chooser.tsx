import type { DescField } from '@bufbuild/protobuf';
import {
  Autocomplete,
  type ComboboxItem,
  MultiSelect,
  NativeSelect,
  Select,
  TagsInput,
  Text,
  TextInput,
} from '@mantine/core';
import type { Catalogue, Choice } from '../api/catalogue.js';
import { inWords } from '../ui/format.js';
import type { ControlProps } from './fields.js';

type Props = ControlProps & { readonly descriptor: DescField };

const maxShown = 100;

/** A field that takes one or more of some choices, or a list of texts. */
export function Chooser(props: Props) {
  const { field, descriptor, input, value, onChange } = props;
  if (field.from) return <FromCatalogue {...props} from={field.from} />;
  if (descriptor.fieldKind === 'list')
    return field.choices ? <Searchable {...props} choices={field.choices} /> : <Texts {...props} />;
  if (field.suggestions)
    return (
      <Autocomplete
        {...input}
        data={field.suggestions}
        limit={maxShown}
        value={String(value ?? '')}
        onChange={(text) => onChange(text || undefined)}
      />
    );
  const choices =
    field.choices ??
    (descriptor.enum?.values ?? [])
      .filter(({ number }) => number > 0)
      .map(({ name, localName }) => ({ value: name, label: inWords(localName) }));
  const known = withCurrent(choices, value === undefined ? [] : [String(value)]);
  const blank =
    value === undefined || (!input.required && input.placeholder)
      ? [{ value: '', label: input.placeholder ?? 'Choose…' }]
      : [];
  const isNumber = field.as === 'number';
  return (
    <NativeSelect
      {...input}
      data={[...blank, ...known].map(({ value, label }) => ({ value, label }))}
      value={String(value ?? '')}
      onChange={({ currentTarget: { value: chosen } }) =>
        onChange(!chosen ? undefined : isNumber ? Number(chosen) : chosen)
      }
    />
  );
}

/** Someone who may not list the things can still give their ids. */
function FromCatalogue({ from, ...props }: Props & { from: Catalogue }) {
  const { choices = [], isClosed } = from.useChoices();
  if (!isClosed) return <Searchable {...props} choices={choices} />;
  const input = {
    ...props.input,
    description: <>{props.input.description} Your role cannot list these, so give ids.</>,
  };
  if (props.descriptor.fieldKind === 'list') return <Texts {...props} input={input} />;
  return (
    <TextInput
      {...input}
      value={String(props.value ?? '')}
      onChange={({ currentTarget }) => props.onChange(currentTarget.value.trim() || undefined)}
    />
  );
}

function Searchable({ descriptor, input, value, onChange, choices }: Props & { choices: readonly Choice[] }) {
  const chosen = [value ?? []].flat().map(String);
  const details = new Map(choices.map((choice) => [choice.value, choice.detail]));
  const common = {
    ...input,
    data: withCurrent(choices, chosen).map(({ value, label }) => ({ value, label })),
    searchable: true,
    limit: maxShown,
    nothingFoundMessage: 'Nothing to choose',
    renderOption: ({ option }: { option: ComboboxItem }) => (
      <div>
        {option.label}
        <Text size="xs" c="dimmed">
          {details.get(option.value)}
        </Text>
      </div>
    ),
  };
  if (descriptor.fieldKind === 'list')
    return (
      <MultiSelect
        {...common}
        placeholder={chosen.length > 0 ? undefined : input.placeholder}
        hidePickedOptions
        value={chosen}
        onChange={(list) => onChange(list.length > 0 ? list : undefined)}
      />
    );
  return (
    <Select
      {...common}
      clearable={!input.required}
      allowDeselect={false}
      value={chosen[0] ?? null}
      onChange={(one) => onChange(one ?? undefined)}
    />
  );
}

function Texts({ field, input, value, onChange }: Props) {
  return (
    <TagsInput
      {...input}
      data={field.suggestions}
      limit={maxShown}
      splitChars={[]}
      value={(value ?? []) as string[]}
      onChange={(list) => onChange(list.length > 0 ? list : undefined)}
    />
  );
}

/** A value that is no longer offered stays until someone takes it out. */
function withCurrent(choices: readonly Choice[], current: readonly string[]): Choice[] {
  const missing = current.filter((value) => !choices.some((choice) => choice.value === value));
  return [...choices, ...missing.map((value) => ({ value, label: value }))];
}
