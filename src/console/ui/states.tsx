import { Code } from '@connectrpc/connect';
import { Alert, Button, Group, Skeleton, Stack, Text } from '@mantine/core';
import { CircleAlert, Inbox } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { explanationOf, hasCode, messageOf } from '../api/errors.js';
import type { Fetched } from '../api/paging.js';

export function Loading() {
  return (
    <Stack role="status" aria-label="Loading" gap="sm" py="xs" className="loading">
      {['60%', '90%', '75%'].map((width) => (
        <Skeleton key={width} height={18} width={width} />
      ))}
    </Stack>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="empty">
      <Inbox size={28} />
      <Text fw={600}>{title}</Text>
      <Text component="div" size="sm" c="dimmed">
        {children}
      </Text>
    </div>
  );
}

export function Failure({ error, refetch }: { error: unknown; refetch?: () => unknown }) {
  const explanation = explanationOf(error);
  const isFinal = hasCode(error, Code.NotFound, Code.PermissionDenied, Code.InvalidArgument);
  return (
    <Alert color="red" icon={<CircleAlert />}>
      <Group justify="space-between" gap="xs">
        {messageOf(error)}
        {explanation && <Link href={explanation}>Why was this refused?</Link>}
        {refetch && !isFinal && (
          <Button size="compact-sm" variant="default" onClick={() => refetch()}>
            Try again
          </Button>
        )}
      </Group>
    </Alert>
  );
}

/** What was there stays while a later reading fails, so that no form loses its text. */
export function Loaded<Query extends Fetched<unknown>>({
  from,
  children,
}: {
  from: Query;
  children: (data: NonNullable<Query['data']>) => ReactNode;
}) {
  const { data, error, refetch } = from;
  return (
    <>
      {Boolean(error) && <Failure error={error} refetch={refetch} />}
      {data ? children(data) : !error && <Loading />}
    </>
  );
}
