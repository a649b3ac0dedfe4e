import { Group, Text } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { ChevronLeft } from 'lucide-react';
import { createContext, type ReactNode, use } from 'react';
import { Link, useLocation } from 'wouter';
import { useBrand } from '../shell/brand.js';
import { type Actions, Buttons } from './actions.js';

export interface Tab {
  readonly href: string;
  readonly label: string;
}

/** The views that stand beside the present one. */
export const TabsContext = createContext<readonly Tab[]>([]);

interface PageProps {
  readonly title: string;
  readonly about?: ReactNode;
  readonly badge?: ReactNode;
  readonly back?: Tab;
  /** The first is the main one, unless the page is `quiet`. */
  readonly actions?: Actions;
  readonly quiet?: boolean;
  /** Go into a menu. */
  readonly more?: Actions;
  readonly narrow?: boolean;
  readonly children: ReactNode;
}

export function Page({ title, about, badge, back, actions = [], quiet, more, narrow, children }: PageProps) {
  useTitle(title);
  return (
    <div className="page" data-narrow={narrow}>
      <Tabs />
      <header>
        {back && <Back {...back} />}
        <Group justify="space-between" align="flex-start" gap="sm">
          <div className="page-heading">
            <Group gap="sm">
              <h1>{title}</h1>
              {badge}
            </Group>
            {about && (
              <Text component="div" c="dimmed" size="sm" mt={4}>
                {about}
              </Text>
            )}
          </div>
          <Buttons actions={actions} more={more} leads={!quiet} />
        </Group>
      </header>
      {children}
    </div>
  );
}

export function useTitle(title: string): void {
  useDocumentTitle(`${title.slice(0, 100)} · ${useBrand().title}`);
}

export function Back({ href, label }: Tab) {
  return (
    <Link href={href} className="back">
      <ChevronLeft /> {label}
    </Link>
  );
}

function Tabs() {
  const tabs = use(TabsContext);
  const [path] = useLocation();
  if (tabs.length < 2) return null;
  return (
    <nav className="tabs" aria-label="Section">
      {tabs.map((tab) => (
        <Link key={tab.href} href={tab.href} aria-current={tab.href === path ? 'page' : undefined}>
          {tab.label}
        </Link>
      ))}
    </nav>
  );
}

interface PanelProps {
  readonly title?: string;
  readonly about?: ReactNode;
  readonly actions?: Actions;
  readonly children?: ReactNode;
}

/** A titled part of a page. */
export function Block({ title, about, actions = [], children, isCard }: PanelProps & { isCard?: boolean }) {
  return (
    <section className={isCard ? 'block card' : 'block'}>
      {title && (
        <Group justify="space-between" gap="xs">
          <div className="page-heading">
            <h2>{title}</h2>
            {about && (
              <Text component="div" c="dimmed" size="sm">
                {about}
              </Text>
            )}
          </div>
          <Buttons actions={actions} size="xs" />
        </Group>
      )}
      {children}
    </section>
  );
}

export function Card(props: PanelProps) {
  return <Block {...props} isCard />;
}
