// Filters live in the address, so that a view can be linked to and the back button undoes them.
import { NativeSelect, Select, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { Search } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useSearchParams } from 'wouter';
import type { Catalogue, Choice } from '../api/catalogue.js';
import { inWords } from './format.js';

const typingPauseMs = 300;

export function useParam(
  name: string,
): [value: string, set: (value: string, options?: { replace: boolean }) => void] {
  const [params, setParams] = useSearchParams();
  function set(value: string, options?: { replace: boolean }): void {
    const next = new URLSearchParams(location.search);
    if (value) next.set(name, value);
    else next.delete(name);
    setParams(next, options);
  }
  return [params.get(name) ?? '', set];
}

type Enum = Readonly<Record<string, string | number>>;

/** The value of an enum that a parameter names, or 0. */
export function useEnumParam(name: string, values: Enum): number {
  return Number(values[useParam(name)[0].toUpperCase()]) || 0;
}

export function choicesOf(values: Enum): Choice[] {
  return Object.entries(values)
    .filter(([, number]) => typeof number === 'number' && number > 0)
    .map(([name]) => ({ value: name.toLowerCase(), label: inWords(name) }));
}

export function Filters({ children }: { children: ReactNode }) {
  return <search className="filters">{children}</search>;
}

interface FilterProps {
  readonly param: string;
  readonly label: string;
}

export function TextFilter({ param, label }: FilterProps) {
  const [value, set] = useParam(param);
  const [typed, setTyped] = useState<string>();
  const settle = useDebouncedCallback((text: string) => {
    set(text, { replace: Boolean(value) });
    setTyped(undefined);
  }, typingPauseMs);
  return (
    <TextInput
      type="search"
      className="text-filter"
      aria-label={label}
      placeholder={label}
      leftSection={<Search />}
      value={typed ?? value}
      onChange={({ currentTarget }) => {
        setTyped(currentTarget.value);
        settle(currentTarget.value);
      }}
    />
  );
}

/** @param all what it means to choose nothing */
export function ChoiceFilter({
  param,
  label,
  all,
  choices,
}: FilterProps & { all: string; choices: readonly Choice[] }) {
  const [value, set] = useParam(param);
  return (
    <NativeSelect
      aria-label={label}
      data={[{ value: '', label: all }, ...choices]}
      value={value}
      onChange={({ currentTarget }) => set(currentTarget.value)}
    />
  );
}

export function CatalogueFilter({ param, label, all, from }: FilterProps & { all: string; from: Catalogue }) {
  const [value, set] = useParam(param);
  const { choices = [], isClosed } = from.useChoices();
  if (isClosed) return null;
  const data = choices.map((choice) => ({ value: choice.value, label: choice.label }));
  return (
    <Select
      aria-label={label}
      placeholder={all}
      data={data}
      limit={100}
      searchable
      clearable
      value={value || null}
      onChange={(chosen) => set(chosen ?? '')}
    />
  );
}
