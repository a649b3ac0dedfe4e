import { Alert } from '@mantine/core';
import { CircleCheck, CircleX } from 'lucide-react';
import type { ReactNode } from 'react';

/** What has come of a test or a check. */
export function Verdict({
  passed,
  title,
  children,
}: {
  passed: boolean;
  title: string;
  children?: ReactNode;
}) {
  return (
    <Alert
      color={passed ? 'green' : 'red'}
      role="status"
      icon={passed ? <CircleCheck size={20} /> : <CircleX size={20} />}
      title={title}
    >
      {children}
    </Alert>
  );
}
