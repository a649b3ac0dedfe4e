import { Graph, layout } from '@dagrejs/dagre';
import { useId } from 'react';

export interface Edge {
  readonly from: string;
  readonly to: string;
  /** It is taken only sometimes. */
  readonly isDashed?: boolean;
}

interface DiagramProps {
  readonly label: string;
  readonly nodes: readonly { readonly id: string; readonly label: string; readonly isEnd?: boolean }[];
  readonly edges: readonly Edge[];
}

interface Point {
  readonly x: number;
  readonly y: number;
}

const [height, margin, widthPerLetter] = [34, 8, 7.2];

/** Steps and the ways between them, from left to right. */
export default function Diagram({ label, nodes, edges }: DiagramProps) {
  const arrowId = useId();
  const graph = new Graph().setGraph({
    rankdir: 'LR',
    nodesep: 18,
    ranksep: 44,
    marginx: margin,
    marginy: margin,
  });
  for (const node of nodes)
    graph.setNode(node.id, { width: 32 + widthPerLetter * node.label.length, height });
  for (const { from, to } of edges) graph.setEdge(from, to, {});
  layout(graph);
  const { width = 0, height: fullHeight = 0 } = graph.graph();
  const nameOf = (id: string) => nodes.find((node) => node.id === id)?.label;
  const ways = edges.map(({ from, to }) => `${nameOf(from)} to ${nameOf(to)}`).join(', ');
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, which a keyboard can do only with the focus.
    <figure className="diagram" tabIndex={0} aria-label={label}>
      <svg
        role="img"
        aria-label={`${label}: ${ways}`}
        viewBox={`0 0 ${width} ${fullHeight}`}
        style={{ maxWidth: width, minWidth: 0.7 * width }}
      >
        <marker
          id={arrowId}
          viewBox="0 0 8 8"
          refX="8"
          refY="4"
          markerWidth="6"
          markerHeight="6"
          orient="auto"
        >
          <path d="M0 0L8 4L0 8z" />
        </marker>
        {edges.map(({ from, to, isDashed }) => (
          <path
            key={`${from} ${to}`}
            className="edge"
            d={curveThrough(graph.edge(from, to).points ?? [])}
            strokeDasharray={isDashed ? '4 4' : undefined}
            markerEnd={`url(#${arrowId})`}
          />
        ))}
        {nodes.map(({ id, label: text, isEnd }) => {
          const { x = 0, y = 0, width: own } = graph.node(id);
          return (
            <g key={id} data-end={isEnd}>
              <rect
                x={x - own / 2}
                y={y - height / 2}
                width={own}
                height={height}
                rx={isEnd ? height / 2 : 8}
              />
              <text x={x} y={y}>
                {text}
              </text>
            </g>
          );
        })}
      </svg>
    </figure>
  );
}

/** Rounds each corner between the middles of its two sides. */
function curveThrough(points: readonly Point[]): string {
  return points
    .map(({ x, y }, index) => {
      const next = points[index + 1];
      if (index === 0 || !next) return `${index === 0 ? 'M' : 'L'}${x} ${y}`;
      return `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}`;
    })
    .join('');
}
