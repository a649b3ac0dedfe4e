import type { DescMethod } from '@bufbuild/protobuf';
import { ActionIcon, Button, Group, Menu, Stack } from '@mantine/core';
import { Ellipsis } from 'lucide-react';
import { use, useState } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { useSession } from '../api/session.js';
import { type Dialog, DialogContext } from './dialogs.js';
import { tellFailure } from './toasts.js';

/** Something that a person can do, as a button or in a menu. */
export interface Action {
  readonly label: string;
  /** It is offered only to those who may call this. */
  readonly method?: DescMethod;
  readonly color?: string;
  run(open: (dialog: Dialog) => void): unknown;
}

export type Actions = readonly (Action | false | '' | undefined)[];

export function goTo(label: string, href: string, method?: DescMethod): Action {
  return { label, method, run: () => navigate(href) };
}

/** Asks first which of some like actions is meant. */
export function oneOf(label: string, actions: readonly Action[]): Action {
  const content = () => (
    <Stack gap="xs">
      {actions.map((action) => (
        <ActionButton key={action.label} action={action} />
      ))}
    </Stack>
  );
  return { label, method: actions[0]?.method, run: (open) => open({ title: label, size: 'md', content }) };
}

function useOffered(actions: Actions): Action[] {
  const { may } = useSession();
  return actions.flatMap((action) => (action && (!action.method || may(action.method)) ? [action] : []));
}

function useRun(): [run: (action: Action) => Promise<void>, isRunning: boolean] {
  const open = use(DialogContext);
  const [isRunning, setRunning] = useState(false);
  async function run(action: Action): Promise<void> {
    try {
      const running = action.run(open);
      // A button that is disabled loses the focus, which a dialog must give back to it.
      setRunning(running instanceof Promise);
      await running;
    } catch (error) {
      tellFailure(error);
    } finally {
      setRunning(false);
    }
  }
  return [run, isRunning];
}

interface ButtonsProps {
  readonly actions: Actions;
  readonly more?: Actions;
  /** The first stands out. */
  readonly leads?: boolean;
  readonly size?: 'xs' | 'sm';
}

export function Buttons({ actions, more = [], leads, size }: ButtonsProps) {
  const [offered, rest] = [useOffered(actions), useOffered(more)];
  if (offered.length + rest.length === 0) return null;
  return (
    <Group gap="xs" className="buttons">
      {offered.map((action) => (
        <ActionButton
          key={action.label}
          action={action}
          size={size}
          isMain={leads && action === actions[0]}
        />
      ))}
      <ActionMenu actions={rest} />
    </Group>
  );
}

function ActionButton({ action, isMain, size }: { action: Action; isMain?: boolean; size?: string }) {
  const [run, isRunning] = useRun();
  const variant = isMain ? 'filled' : action.color ? 'light' : 'default';
  return (
    <Button
      size={size}
      variant={variant}
      color={action.color}
      loading={isRunning}
      onClick={() => run(action)}
    >
      {action.label}
    </Button>
  );
}

function ActionMenu({ actions }: { actions: readonly Action[] }) {
  const [run, isRunning] = useRun();
  if (actions.length === 0) return null;
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <ActionIcon aria-label="More actions" loading={isRunning}>
          <Ellipsis />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown>
        {actions.map((action) => (
          <Menu.Item
            key={action.label}
            c={action.color === 'red' ? 'var(--mantine-color-error)' : undefined}
            onClick={() => run(action)}
          >
            {action.label}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
