import './timeline.css';
import { useInterval } from '@mantine/hooks';
import { useEffect, useState } from 'react';
import type { RunEvent } from '../../../gen/mandate/workflows/v1/event_pb.js';
import { colorOf } from '../ui/cells.js';
import { formatMs, formatPercent, inWords } from '../ui/format.js';
import { type Span, timeOf, toLanes } from './lanes.js';

const ticks = [0, 0.25, 0.5, 0.75, 1];

/** Each stage and step on one axis of time, with its attempts and its waits. */
export function Timeline({ events, isLive }: { events: readonly RunEvent[]; isLive: boolean }) {
  const [nowMs, setNowMs] = useState(Date.now);
  const { start, stop } = useInterval(() => setNowMs(Date.now()), 200);
  useEffect(() => (isLive ? start : stop)(), [isLive, start, stop]);
  const [first, last] = [events[0], events.at(-1)];
  if (!first || !last) return null;
  const [startMs, endMs] = [timeOf(first), Math.max(timeOf(first) + 1, timeOf(last), isLive ? nowMs : 0)];
  const lengthOf = ({ fromMs, toMs = endMs }: Span) => toMs - fromMs;
  const share = (ms: number) => `${(100 * ms) / (endMs - startMs)}%`;
  return (
    <div className="timeline">
      <div className="axis" aria-hidden>
        {ticks.map((tick) => (
          <span key={tick} style={{ left: formatPercent(tick) }}>
            {tick === 0 ? 0 : formatMs(tick * (endMs - startMs))}
          </span>
        ))}
      </div>
      <ol aria-label="Timeline">
        {toLanes(events).map(({ name, isStep, phase, spans, detail }) => (
          <li key={`${isStep} ${name}`} data-step={isStep || undefined} title={detail}>
            <span className="lane-name">
              {isStep ? name : inWords(name)} <small className="faint">{phase}</small>
            </span>
            <span className="track">
              {spans.map((span, index) => {
                const told = `${inWords(span.state)}, ${formatMs(lengthOf(span))}`;
                const place = {
                  left: `min(${share(span.fromMs - startMs)}, 100% - 4px)`,
                  width: share(lengthOf(span)),
                  color: `var(--mantine-color-${colorOf(span.state)}-6)`,
                };
                return (
                  <span
                    // biome-ignore lint/suspicious/noArrayIndexKey: spans are only ever added at the end.
                    key={index}
                    role="img"
                    aria-label={told}
                    title={told}
                    data-state={span.state}
                    style={place}
                  />
                );
              })}
            </span>
            <span className="faint">
              {formatMs(spans.reduce((total, span) => total + lengthOf(span), 0))}
            </span>
          </li>
        ))}
      </ol>
    </div>
  );
}
