import { createContext, type ReactNode, use } from 'react';
import ReactMarkdown, { type Components } from 'react-markdown';
import remarkGfm from 'remark-gfm';

interface MarkdownProps {
  readonly children: string;
  /** Gives what stands for `[1]`, or nothing to leave it as text. */
  readonly cite?: (number: number) => ReactNode;
}

const citationPrefix = '#citation-';

const CiteContext = createContext<MarkdownProps['cite']>(undefined);

/** The same for every text, or each render would mount its links anew, and they would lose the focus. */
const components: Components = {
  a({ href = '', children: text }) {
    const cite = use(CiteContext);
    if (href.startsWith(citationPrefix)) return cite?.(Number(href.slice(citationPrefix.length))) ?? text;
    return <Outward href={href}>{text}</Outward>;
  },
  img: ({ src, alt }) => <Outward href={String(src)}>Image: {alt || String(src)}</Outward>,
  h1: 'h3',
  h2: 'h3',
  input: ({ checked }) => (checked ? '☑' : '☐'),
};

/** A model's text. HTML in it stays text, and an image becomes a link, so that showing it fetches nothing. */
export function Markdown({ children, cite }: MarkdownProps) {
  return (
    <div className="prose">
      <CiteContext value={cite}>
        <ReactMarkdown remarkPlugins={[remarkGfm, () => linkCitations]} components={components}>
          {children}
        </ReactMarkdown>
      </CiteContext>
    </div>
  );
}

function Outward({ href, children }: { href: string; children: ReactNode }) {
  if (!/^(https?:\/\/|mailto:)/i.test(href)) return children;
  return (
    <a href={href} title={href} target="_blank" rel="noreferrer">
      {children}
    </a>
  );
}

interface TreeNode {
  type: string;
  value?: string;
  url?: string;
  children?: TreeNode[];
}

function linkCitations(node: TreeNode): void {
  if (node.type === 'link') return;
  node.children &&= node.children.flatMap((child) => {
    linkCitations(child);
    if (child.type !== 'text') return [child];
    return String(child.value)
      .replace(/\[\d+(?:, ?\d+)+\]/g, (list) => list.replace(/, ?/g, ']['))
      .split(/(\[\d+\])/)
      .map((value, index) => {
        const text = { type: 'text', value };
        return index % 2 === 0
          ? text
          : { type: 'link', url: citationPrefix + value.slice(1, -1), children: [text] };
      });
  });
}
