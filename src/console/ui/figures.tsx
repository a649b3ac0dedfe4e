import { Progress } from '@mantine/core';
import type { ReactNode } from 'react';

type Named = Readonly<Record<string, ReactNode>>;

const given = (named: Named) => Object.entries(named).filter(([, value]) => value || value === 0);

/** What is known of one thing. Empty facts are left out. */
export function Facts({ of }: { of: Named }) {
  return <Terms className="facts" named={of} />;
}

/** A row of headline figures. */
export function Figures({ of }: { of: Named }) {
  return <Terms className="figures" named={of} />;
}

function Terms({ named, className }: { named: Named; className: string }) {
  return (
    <dl className={className}>
      {given(named).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

interface MeterProps {
  readonly label: string;
  readonly used: number;
  /** Set aside, and not yet used. */
  readonly held?: number;
  readonly limit: number;
  readonly color?: string;
  readonly children?: ReactNode;
}

/** Unless it is given a colour, it warns as it fills. */
export function Meter({ label, used, held = 0, limit, color, children }: MeterProps) {
  const share = limit > 0 ? Math.min(1, used / limit) : 1;
  const shade = color ?? (share >= 1 ? 'red' : share >= 0.8 ? 'orange' : undefined);
  return (
    <div className="meter">
      {children && <div>{children}</div>}
      <Progress.Root size={8}>
        <Progress.Section value={100 * share} color={shade} aria-label={label} />
        {held > 0 && (
          <Progress.Section value={(100 * held) / limit} color="gray" striped aria-label={`${label}, held`} />
        )}
      </Progress.Root>
    </div>
  );
}
