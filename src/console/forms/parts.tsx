import { type DescMessage, getOption, type JsonObject, type JsonValue } from '@bufbuild/protobuf';
import { ActionIcon, Button, Group, Input } from '@mantine/core';
import { ArrowDown, ArrowUp, Plus, Trash2 } from 'lucide-react';
import { useEffect, useState } from 'react';
import { bounds } from '../../../gen/mandate/api/v1/options_pb.js';
import { inWords } from '../ui/format.js';
import { Control } from './controls.js';
import type { Field, Items, Part, Section } from './fields.js';
import { itemsAt, type Place, placeOf, placesOf, valueAt } from './places.js';
import type { Problems } from './request.js';

export interface Binding {
  readonly schema: DescMessage;
  readonly values: JsonObject;
  readonly problems: Problems;
  set(place: Place, value: JsonValue | undefined): void;
  setUnreadable(place: Place, problem: string | undefined): void;
}

interface Shared {
  readonly binding: Binding;
  readonly within?: string;
}

export function Parts({ parts, ...shared }: Shared & { parts: readonly Part[] }) {
  if (!parts.some(Boolean)) return null;
  return (
    <div className="fields">
      {parts.map((part) => {
        if (!part) return null;
        if ('heading' in part) return <SectionPart key={part.heading} section={part} {...shared} />;
        if ('each' in part) return <ItemsPart key={part.name} items={part} {...shared} />;
        return <FieldPart key={[part.name, ...(part.inside ?? [])].join('/')} field={part} {...shared} />;
      })}
    </div>
  );
}

function FieldPart({ field, binding, within }: Shared & { field: Field }) {
  const place = placeOf(binding.schema, field, within);
  const { descriptor, keys, wireName } = place;
  const label = field.label ?? inWords(field.inside?.at(-1) ?? descriptor.name);
  const input = {
    // A dialog gives the focus to the first that has this.
    'data-autofocus': !field.from || undefined,
    label,
    name: wireName,
    description: field.hint,
    placeholder: field.placeholder,
    required: field.required ?? (!field.inside && getOption(descriptor, bounds).required),
    error: binding.problems.get(wireName)?.replace(wireName, () => label),
  };
  return (
    <div data-half={field.half || undefined}>
      <Control
        descriptor={descriptor}
        field={field}
        input={input}
        value={valueAt(binding.values, keys)}
        onChange={(value) => binding.set(place, value)}
        onProblem={(problem) => binding.setUnreadable(place, problem)}
      />
    </div>
  );
}

function SectionPart({ section: { heading, folded, parts }, ...shared }: Shared & { section: Section }) {
  const { schema, values, problems } = shared.binding;
  const [isOpen, setOpen] = useState(false);
  const hasProblem = placesOf(schema, parts, values, shared.within).some(({ wireName }) =>
    problems.has(wireName),
  );
  useEffect(() => {
    if (hasProblem) setOpen(true);
  }, [hasProblem]);
  if (!folded)
    return (
      <fieldset className="section">
        <legend>{heading}</legend>
        <Parts parts={parts} {...shared} />
      </fieldset>
    );
  return (
    <details
      className="section"
      open={isOpen || hasProblem}
      onToggle={({ currentTarget }) => setOpen(currentTarget.open)}
    >
      <summary>{heading}</summary>
      <Parts parts={parts} {...shared} />
    </details>
  );
}

function ItemsPart({ items: { name, noun, blank, each }, binding, within = '' }: Shared & { items: Items }) {
  const place = placeOf(binding.schema, { name }, within);
  const list = itemsAt(binding.values, place);
  // Keys that move with their items, so that what is half typed moves too.
  const [keys, setKeys] = useState(() => list.map((_, index) => index));
  function arrange(order: readonly number[]): void {
    setKeys(order.map((index) => keys[index] ?? Math.max(-1, ...keys) + 1));
    binding.set(
      place,
      order.map((index) => list[index] ?? blank(list.length)),
    );
  }
  const order = list.map((_, index) => index);
  const swap = (upper: number) => arrange(order.with(upper, upper + 1).with(upper + 1, upper));
  const problem = binding.problems.get(place.wireName);
  return (
    <div className="items">
      {order.map((index) => {
        const title = `${noun} ${index + 1}`;
        return (
          <fieldset key={keys[index]} className="item" aria-label={inWords(title)}>
            <Group gap={2} justify="flex-end" className="item-tools">
              <ActionIcon
                aria-label={`Move ${title} up`}
                disabled={index === 0}
                onClick={() => swap(index - 1)}
              >
                <ArrowUp />
              </ActionIcon>
              <ActionIcon
                aria-label={`Move ${title} down`}
                disabled={index === list.length - 1}
                onClick={() => swap(index)}
              >
                <ArrowDown />
              </ActionIcon>
              <ActionIcon aria-label={`Remove ${title}`} onClick={() => arrange(order.toSpliced(index, 1))}>
                <Trash2 />
              </ActionIcon>
            </Group>
            <p className="item-title">{inWords(title)}</p>
            <Parts parts={each(index)} binding={binding} within={`${within}${name}.${index}.`} />
          </fieldset>
        );
      })}
      {problem && (
        <Input.Error role="alert" tabIndex={-1}>
          {problem}
        </Input.Error>
      )}
      <div>
        <Button
          variant="default"
          size="xs"
          leftSection={<Plus />}
          onClick={() => arrange([...order, list.length])}
        >
          Add {noun}
        </Button>
      </div>
    </div>
  );
}
