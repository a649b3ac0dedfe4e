// Controls whose text is not yet a value while it is being typed.
import { type JsonValue, ScalarType } from '@bufbuild/protobuf';
import { Textarea, TextInput } from '@mantine/core';
import { type ChangeEvent, useEffect, useState } from 'react';
import type { ControlProps } from './fields.js';

const maxInt32 = 2 ** 31 - 1;

/** @param parse throws what is wrong, as a sentence without its subject */
function useParsed(
  { value, onChange, onProblem, input }: ControlProps,
  show: (value: JsonValue) => string,
  parse: (text: string) => JsonValue,
) {
  const [text, setText] = useState(() => (value === undefined ? '' : show(value)));
  const [problem, setProblem] = useState<string>();
  useEffect(() => {
    onProblem(problem);
    return () => onProblem(undefined);
  });
  return {
    ...input,
    value: text,
    onChange({ currentTarget }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) {
      setText(currentTarget.value);
      try {
        onChange(currentTarget.value.trim() ? parse(currentTarget.value.trim()) : undefined);
        setProblem(undefined);
      } catch (error) {
        setProblem((error as Error).message);
      }
    },
  };
}

export function NumberControl({ scalar, ...props }: ControlProps & { scalar: ScalarType }) {
  const isWhole = scalar !== ScalarType.DOUBLE;
  const bound = useParsed(props, String, (text) => {
    if (!(isWhole ? /^-?\d+$/ : /^-?(\d+\.?\d*|\.\d+)$/).test(text))
      throw new Error(
        isWhole ? 'must be a whole number, in digits alone.' : 'must be a number, such as 0.5.',
      );
    if (Math.abs(Number(text)) > (scalar === ScalarType.INT32 ? maxInt32 : Number.MAX_SAFE_INTEGER))
      throw new Error('is too large.');
    return scalar === ScalarType.INT64 ? String(Number(text)) : Number(text);
  });
  return <TextInput {...bound} inputMode={isWhole ? 'numeric' : 'decimal'} autoComplete="off" />;
}

export function JsonControl(props: ControlProps) {
  const bound = useParsed(props, (value) => JSON.stringify(value, null, 2), parseObject);
  return <Textarea {...bound} autosize minRows={4} maxRows={20} data-code spellCheck={false} />;
}

function parseObject(text: string): JsonValue {
  let value: JsonValue;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new Error(`is not JSON: ${(error as Error).message}.`);
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw new Error('must be a JSON object, in braces.');
  return value;
}

export function TimeControl(props: ControlProps) {
  const bound = useParsed(props, toLocalTime, (text) => {
    if (!/^(?!0000)\d{4}-/.test(text)) throw new Error('must have a year of four digits.');
    return new Date(text).toISOString();
  });
  return <TextInput {...bound} type="datetime-local" />;
}

function toLocalTime(value: JsonValue): string {
  const time = new Date(String(value));
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}
