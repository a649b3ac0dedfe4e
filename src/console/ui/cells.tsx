// Small things that tables and facts are made of.
import { type Timestamp, timestampDate } from '@bufbuild/protobuf/wkt';
import { Badge, Group, Text } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { Catalogue } from '../api/catalogue.js';
import { useSession } from '../api/session.js';
import { formatNearTime, formatTime, inWords, shortenIds } from './format.js';

const colors = {
  green: 'ACCEPTED ACTIVE ALLOW ALLOWED APPROVED COMPLETED ENABLED LIVE LOADED PASSED PUBLISHED SUCCEEDED',
  blue: 'PROCESSING RUNNING',
  orange: 'CHANGES_REQUESTED IN_REVIEW INVITED NEEDS_RECONNECTING RECONNECTING REQUESTED SUSPENDED WAITING',
  red: 'BROKEN DENY FAILED LOST REFUSED',
};

export function colorOf(status: string): string {
  return Object.entries(colors).find(([, names]) => names.split(' ').includes(status))?.[0] ?? 'gray';
}

/** @param is the name of an enum's value */
export function Status({ is = 'UNKNOWN' }: { is: string | undefined }) {
  return (
    <Badge component="span" color={colorOf(is)}>
      {inWords(is)}
    </Badge>
  );
}

export function Time({ at, otherwise = '—' }: { at: Timestamp | undefined; otherwise?: string }) {
  if (!at) return <Faint>{otherwise}</Faint>;
  const time = timestampDate(at);
  return (
    <time dateTime={time.toISOString()} title={formatTime(time)}>
      {formatNearTime(time)}
    </time>
  );
}

export function Faint({ children }: { children: ReactNode }) {
  return <span className="faint">{children}</span>;
}

/** A row's name, with a line beneath it. */
export function Titled({ href, title, children }: { href?: string; title: ReactNode; children?: ReactNode }) {
  return (
    <>
      {href ? (
        <Link href={href} className="title">
          {title}
        </Link>
      ) : (
        <span className="title">{title}</span>
      )}
      {children && (
        <Text component="div" size="xs" c="dimmed" lineClamp={2}>
          {children}
        </Text>
      )}
    </>
  );
}

export function Tags({ of, max = 6 }: { of: readonly string[]; max?: number }) {
  if (of.length === 0) return <Faint>—</Faint>;
  return (
    <Group gap={4}>
      {of.slice(0, max).map((tag) => (
        <Badge key={tag} color="gray">
          {tag}
        </Badge>
      ))}
      {of.length > max && <Faint>and {of.length - max} more</Faint>}
    </Group>
  );
}

/** The names of things, or the ends of their ids for someone who cannot list them. */
export function Name({
  of,
  id,
  otherwise = '—',
}: {
  of: Catalogue;
  id: string | readonly string[];
  otherwise?: string;
}) {
  const { choices } = of.useChoices();
  const { userId } = useSession();
  const ids = [id].flat().filter(Boolean);
  if (ids.length === 0) return <Faint>{otherwise}</Faint>;
  return ids.map((each, index) => (
    <Fragment key={each}>
      {index > 0 && ', '}
      {choices?.find(({ value }) => value === each)?.label ??
        (each === userId ? 'You' : <code title={each}>{shortenIds(each)}</code>)}
    </Fragment>
  ));
}
