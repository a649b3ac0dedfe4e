import { getOption } from '@bufbuild/protobuf';
import { ActionIcon, Textarea } from '@mantine/core';
import { ArrowUp, Square } from 'lucide-react';
import { useState } from 'react';
import { ChatRequestSchema } from '../../../gen/mandate/agents/v1/chat_pb.js';
import { bounds } from '../../../gen/mandate/api/v1/options_pb.js';
import { useKeeping, useUnsent } from '../forms/unsent.js';

const { maxLength } = getOption(ChatRequestSchema.field.message, bounds);

interface ComposerProps {
  readonly placeholder: string;
  /** The place at which a text that is not sent is kept while the view is left. */
  readonly keptAt?: string;
  readonly disabled?: boolean;
  onSend(text: string): void;
  /** Given while an answer is under way. */
  readonly onStop?: () => void;
}

export function Composer({ placeholder, keptAt, disabled, onSend, onStop }: ComposerProps) {
  const [text, setText] = useState(useUnsent<string>(keptAt) ?? '');
  useKeeping(keptAt, text || undefined);
  const isTooLong = [...text.slice(0, 2 * maxLength + 2)].length > maxLength;
  function send(event: { preventDefault(): void }): void {
    event.preventDefault();
    if (disabled || onStop || isTooLong || !text.trim()) return;
    onSend(text);
    setText('');
  }
  return (
    <form className="composer" onSubmit={send}>
      <Textarea
        variant="unstyled"
        aria-label={placeholder}
        placeholder={placeholder}
        autosize
        maxRows={10}
        error={
          isTooLong &&
          `A message can have ${maxLength.toLocaleString('en')} characters. Upload the rest as a file.`
        }
        value={text}
        onChange={({ currentTarget }) => setText(currentTarget.value)}
        onKeyDown={(event) =>
          event.key === 'Enter' && !event.shiftKey && !event.nativeEvent.isComposing && send(event)
        }
      />
      {onStop ? (
        <ActionIcon key="stop" size="lg" variant="default" aria-label="Stop" onClick={onStop}>
          <Square />
        </ActionIcon>
      ) : (
        <ActionIcon
          type="submit"
          size="lg"
          variant="filled"
          color="brand"
          aria-label="Send"
          disabled={disabled || isTooLong || !text.trim()}
        >
          <ArrowUp />
        </ActionIcon>
      )}
    </form>
  );
}
