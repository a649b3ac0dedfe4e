// The two ways in which the console calls an RPC that changes something: at once, or after a dialog.

import type { DescMessage, DescMethodUnary, MessageInitShape, MessageShape } from '@bufbuild/protobuf';
import { Code } from '@connectrpc/connect';
import { Button, Group, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { call, refresh } from '../api/calls.js';
import { hasCode } from '../api/errors.js';
import type { Action } from '../ui/actions.js';
import type { Dialog } from '../ui/dialogs.js';
import { tell } from '../ui/toasts.js';
import { Form, type FormOptions } from './form.js';

export interface Outcome<Out extends DescMessage> {
  /** Said in passing. */
  readonly done?: string | ((reply: MessageShape<Out>) => string);
  /** The address to go to. */
  readonly next?: string | ((reply: MessageShape<Out>) => string);
  /** Shown until it is dismissed, if it gives anything. */
  readonly result?: (reply: MessageShape<Out>) => ReactNode;
}

interface Asking<In extends DescMessage, Out extends DescMessage> extends FormOptions<In, Out>, Outcome<Out> {
  readonly label: string;
  readonly title?: string;
  readonly about?: ReactNode;
  readonly size?: Dialog['size'];
  readonly preview?: (typed: MessageShape<In>) => ReactNode;
}

interface Calling<In extends DescMessage, Out extends DescMessage> extends Outcome<Out> {
  readonly label: string;
  readonly method: DescMethodUnary<In, Out>;
  readonly request: MessageInitShape<In>;
  readonly color?: string;
}

/** Opens a form. */
export function ask<In extends DescMessage, Out extends DescMessage>(asking: Asking<In, Out>): Action {
  const { label, title = label, method, color, size } = asking;
  return {
    label,
    method,
    color,
    run: (open) => open({ title, size, content: (close) => <Asked asking={asking} close={close} /> }),
  };
}

export function perform<In extends DescMessage, Out extends DescMessage>(calling: Calling<In, Out>): Action {
  const { label, method, request, color } = calling;
  return {
    label,
    method,
    color,
    async run(open) {
      const result = await conclude(calling, await call(method, request));
      if (result) open({ title: label, content: (close) => <Result close={close}>{result}</Result> });
    },
  };
}

/** For what cannot be taken back: it says what will happen, and waits for a second click. */
export function confirm<In extends DescMessage, Out extends DescMessage>({
  request,
  ...calling
}: Calling<In, Out> & { readonly title: string; readonly about: ReactNode }): Action {
  return ask({ color: 'red', submit: calling.label, size: 'md', fields: [], initial: request, ...calling });
}

/** Switches a thing off or on, by its update's `disabled`. */
export function toggle<In extends DescMessage>(
  method: DescMethodUnary<In>,
  { id, disabled }: { id: string; disabled: boolean },
): Action {
  const request: object = { id, disabled: !disabled, updateMask: { paths: ['disabled'] } };
  return perform({
    label: disabled ? 'Enable' : 'Disable',
    method,
    request: request as MessageInitShape<In>,
  });
}

function Asked<In extends DescMessage, Out extends DescMessage>({
  asking,
  close,
}: {
  asking: Asking<In, Out>;
  close(): void;
}) {
  const [result, setResult] = useState<ReactNode>();
  if (result) return <Result close={close}>{result}</Result>;
  async function onDone(reply: MessageShape<Out>): Promise<void> {
    const shown = await conclude(asking, reply);
    if (shown) setResult(shown);
    else close();
  }
  return (
    <Stack gap="md">
      {asking.about && (
        <Text component="div" size="sm">
          {asking.about}
        </Text>
      )}
      <Form
        {...asking}
        once
        onCancel={close}
        onDone={onDone}
        onError={(error) => hasCode(error, Code.Aborted) && refresh()}
      >
        {asking.preview}
      </Form>
    </Stack>
  );
}

function Result({ children, close }: { children: ReactNode; close(): void }) {
  return (
    <Stack gap="md">
      {children}
      <Group justify="flex-end">
        <Button onClick={close} autoFocus>
          Done
        </Button>
      </Group>
    </Stack>
  );
}

export async function conclude<Out extends DescMessage>(
  { done, next, result }: Outcome<Out>,
  reply: MessageShape<Out>,
) {
  if (next) {
    navigate(typeof next === 'string' ? next : next(reply));
    // Once the page that is left has gone, since what it shows may be gone too.
    setTimeout(() => refresh());
  } else await refresh();
  if (done) tell(typeof done === 'string' ? done : done(reply));
  return result?.(reply);
}
