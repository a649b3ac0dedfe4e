import { Button, Group, Text } from '@mantine/core';
import { useClipboard } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { formatJson } from './format.js';

/** Text exactly as it is. */
export function Verbatim({ children }: { children: ReactNode }) {
  return <pre className="verbatim">{children}</pre>;
}

export function Json({ of }: { of: unknown }) {
  return <Verbatim>{typeof of === 'string' ? formatJson(of) : JSON.stringify(of, null, 2)}</Verbatim>;
}

/** A key or a link, to be taken elsewhere. */
export function Copyable({ text, children }: { text: string; children?: ReactNode }) {
  const { copy, copied } = useClipboard();
  return (
    <>
      {children && <Text size="sm">{children}</Text>}
      <Group gap="xs" wrap="nowrap" align="flex-start">
        <code className="verbatim copyable">{text}</code>
        {isSecureContext && (
          <Button variant="default" flex="none" onClick={() => copy(text)}>
            {copied ? 'Copied' : 'Copy'}
          </Button>
        )}
      </Group>
    </>
  );
}
