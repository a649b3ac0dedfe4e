import { Bar, BarChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';

interface ChartProps {
  readonly label: string;
  readonly days: readonly { readonly day: string; readonly value: number }[];
  format(value: number): string;
}

const axis = {
  tickLine: false,
  axisLine: false,
  tick: { fill: 'var(--mantine-color-dimmed)', fontSize: 12 },
};
const showDay = (day: unknown) =>
  new Date(String(day)).toLocaleDateString('en', { month: 'short', day: 'numeric', timeZone: 'UTC' });

/** A figure for each day. The arrow keys move through them. */
export default function Chart({ label, days, format }: ChartProps) {
  return (
    <BarChart responsive width="100%" height={220} data={days} title={label} margin={{ top: 8, right: 8 }}>
      <CartesianGrid vertical={false} stroke="var(--line)" />
      <XAxis {...axis} dataKey="day" tickFormatter={showDay} minTickGap={28} />
      <YAxis {...axis} width="auto" tickFormatter={format} />
      <Tooltip
        cursor={{ fill: 'var(--hover)' }}
        contentStyle={{ background: 'var(--surface)', border: '1px solid var(--line)', borderRadius: 8 }}
        itemStyle={{ color: 'inherit' }}
        labelFormatter={showDay}
        formatter={(value) => format(Number(value))}
      />
      <Bar
        name={label}
        dataKey="value"
        fill="var(--mantine-color-brand-6)"
        radius={[3, 3, 0, 0]}
        maxBarSize={32}
        isAnimationActive={false}
      />
    </BarChart>
  );
}
