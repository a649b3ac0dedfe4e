import { CloseButton, Textarea, TextInput } from '@mantine/core';
import { useState } from 'react';
import type { ControlProps } from './fields.js';

type Typing = { currentTarget: { value: string } };

export function TextControl({ field, input, value, onChange, kind }: ControlProps & { kind: string }) {
  const text = typeof value === 'string' ? value : '';
  // A field of one line would drop them.
  const [hadLines] = useState(text.includes('\n'));
  const common = {
    ...input,
    value: text,
    onChange: ({ currentTarget }: Typing) => onChange(currentTarget.value || undefined),
  };
  if (kind === 'text' && !hadLines)
    return <TextInput {...common} autoComplete={field.autoComplete ?? 'off'} />;
  return (
    <Textarea
      {...common}
      autosize
      minRows={2}
      maxRows={16}
      data-code={kind === 'code' || undefined}
      spellCheck={kind !== 'code'}
    />
  );
}

/** One that is stored has the value `true`, and stays unless it is replaced or removed by its button. */
export function SecretControl({ field, input, value, onChange }: ControlProps) {
  const [isStored, setStored] = useState(value === true);
  function remove(): void {
    setStored(false);
    onChange(undefined);
  }
  return (
    <TextInput
      {...input}
      {...(isStored && {
        placeholder: 'Stored. Type to replace it.',
        rightSection: <CloseButton aria-label={`Remove ${input.label}`} onClick={remove} />,
        rightSectionPointerEvents: 'all',
      })}
      type="password"
      autoComplete={field.autoComplete ?? 'new-password'}
      value={typeof value === 'string' ? value : ''}
      onChange={({ currentTarget }: Typing) => onChange(currentTarget.value || isStored || undefined)}
    />
  );
}
