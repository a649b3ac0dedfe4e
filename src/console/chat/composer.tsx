import { ActionIcon, Textarea } from '@mantine/core';
import { ArrowUp, Square } from 'lucide-react';
import { useState } from 'react';

interface ComposerProps {
  readonly placeholder: string;
  readonly disabled?: boolean;
  onSend(text: string): void;
  /** Given while an answer is under way. */
  readonly onStop?: () => void;
}

export function Composer({ placeholder, disabled, onSend, onStop }: ComposerProps) {
  const [text, setText] = useState('');
  function send(event: { preventDefault(): void }): void {
    event.preventDefault();
    if (disabled || onStop || !text.trim()) return;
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
          disabled={disabled || !text.trim()}
        >
          <ArrowUp />
        </ActionIcon>
      )}
    </form>
  );
}
