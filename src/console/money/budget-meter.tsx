import type { Budget } from '../../../gen/mandate/models/v1/budget_pb.js';
import { Faint } from '../ui/cells.js';
import { Meter } from '../ui/figures.js';
import { formatDollars, formatPercent } from '../ui/format.js';

export function BudgetMeter({
  budget: { spentUsd, heldUsd, limitUsd },
  label,
}: {
  budget: Budget;
  label: string;
}) {
  const [used, held, limit] = [Number(spentUsd), Number(heldUsd), Number(limitUsd)];
  return (
    <Meter label={label} used={used} held={held} limit={limit}>
      <span>
        {formatDollars(used)}{' '}
        <Faint>
          of {formatDollars(limit)} spent{held > 0 && `, ${formatDollars(held)} held`}
        </Faint>
      </span>
      <span>{formatPercent(limit > 0 ? used / limit : 1)}</span>
    </Meter>
  );
}
