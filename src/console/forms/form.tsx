import {
  create,
  type DescMessage,
  type DescMethodUnary,
  fromJson,
  type JsonObject,
  type MessageInitShape,
  type MessageShape,
  toJson,
  toJsonString,
} from '@bufbuild/protobuf';
import { Alert, Button, Group } from '@mantine/core';
import { type ReactNode, type SyntheticEvent, useEffect, useMemo, useRef, useState } from 'react';
import { call } from '../api/calls.js';
import type { Part, Path } from './fields.js';
import { type Binding, Parts } from './parts.js';
import { isSame, isWithin, placesOf, withValue } from './places.js';
import { type Problems, problemsOf, toRequest } from './request.js';
import { useKeeping, useUnsent } from './unsent.js';

export type Fields<In extends DescMessage> = readonly Part<Path<MessageShape<In>>>[];

export interface FormOptions<In extends DescMessage, Out extends DescMessage> {
  readonly method: DescMethodUnary<In, Out>;
  /** A resource will do: its fields that the request has too are taken. It is read once. */
  readonly initial?: Partial<Omit<MessageInitShape<In>, '$typeName'>>;
  readonly fields: Fields<In> | ((typed: MessageShape<In>) => Fields<In>);
  /** The last word on what is sent. It also gets what the form began with. */
  readonly prepare?: (request: MessageShape<In>, began: MessageShape<In>) => MessageShape<In>;
  readonly submit?: string;
  readonly color?: string;
}

interface FormProps<In extends DescMessage, Out extends DescMessage> extends FormOptions<In, Out> {
  /** The form waits for it, and shows what it throws. */
  onDone(reply: MessageShape<Out>, request: MessageShape<In>): unknown;
  /** Also called for an update that changes nothing. */
  readonly onCancel?: () => void;
  readonly onError?: (error: unknown) => void;
  /** Stands between the fields and the buttons. */
  readonly children?: (typed: MessageShape<In>) => ReactNode;
  readonly wide?: boolean;
  /** It takes nothing more once it has been sent. */
  readonly once?: boolean;
  /** The place at which what is typed is kept while the view is left, until `onDiscard`. */
  readonly keptAt?: string;
  readonly onDiscard?: () => void;
}

/** Fills in one RPC's request, calls it, and shows the server's objections at their fields. */
export function Form<In extends DescMessage, Out extends DescMessage>(props: FormProps<In, Out>) {
  const { method, fields, prepare = (request) => request, submit = 'Save', onCancel } = props;
  const schema = method.input;
  const kept = useUnsent<Record<'initial' | 'values', JsonObject>>(props.keptAt);
  const [initial] = useState(
    () =>
      kept?.initial ?? (toJson(schema, create(schema, props.initial as MessageInitShape<In>)) as JsonObject),
  );
  const [values, setValues] = useState(kept?.values ?? initial);
  useKeeping(
    props.keptAt,
    useMemo(() => (isSame(values, initial) ? undefined : { initial, values }), [initial, values]),
  );
  /** The same for as long as the same request goes unanswered, so that trying again does nothing twice. */
  const attempt = useRef({ content: '', key: '' });
  const [problems, setProblems] = useState<Problems>(new Map());
  const [refusalCount, setRefusalCount] = useState(0);
  const [isSending, setSending] = useState(false);
  const unreadable = useRef(new Map<string, string>());
  const element = useRef<HTMLFormElement>(null);

  const typed = fromJson(schema, values);
  const parts = typeof fields === 'function' ? fields(typed) : fields;

  useEffect(() => {
    if (refusalCount === 0) return;
    const first = element.current?.querySelector<HTMLElement>('[aria-invalid=true]');
    (first ?? element.current?.querySelector<HTMLElement>('[role=alert]'))?.focus();
  }, [refusalCount]);

  const binding: Binding = {
    schema,
    values,
    problems,
    set({ keys, wireName }, value) {
      setValues((before) => withValue(before, keys, value));
      setProblems((before) => new Map([...before].filter(([at]) => !isWithin(at, wireName))));
    },
    setUnreadable({ wireName }, problem) {
      if (problem) unreadable.current.set(wireName, `${wireName} ${problem}`);
      else unreadable.current.delete(wireName);
    },
  };

  function refuse(found: Problems): void {
    setProblems(found);
    setRefusalCount((count) => count + 1);
  }

  async function send(event: SyntheticEvent): Promise<void> {
    event.preventDefault();
    if (isSending) return;
    if (unreadable.current.size > 0) return refuse(new Map(unreadable.current));
    const shown = placesOf(schema, parts, values);
    const request = toRequest(schema, initial, values, shown);
    if (!request) return onCancel?.();
    setSending(true);
    try {
      const prepared = create(schema, prepare(request, fromJson(schema, initial)) as MessageInitShape<In>);
      const content = toJsonString(schema, prepared);
      if (content !== attempt.current.content)
        attempt.current = { content, key: crypto.getRandomValues(new Uint32Array(4)).join('-') };
      const reply = await call(method, prepared as MessageInitShape<In>, undefined, {
        'idempotency-key': attempt.current.key,
      });
      attempt.current.content = '';
      setProblems(new Map());
      await props.onDone(reply, request);
      setSending(props.once === true);
    } catch (error) {
      props.onError?.(error);
      refuse(problemsOf(error, shown));
      setSending(false);
    }
  }

  return (
    <form ref={element} className="form" method="post" noValidate onSubmit={send}>
      {kept && (
        <Alert color="orange" role="status">
          <Group justify="space-between">
            Your unsaved changes are back.
            <Button size="compact-sm" variant="default" onClick={props.onDiscard}>
              Discard them
            </Button>
          </Group>
        </Alert>
      )}
      <Parts parts={parts} binding={binding} />
      {props.children?.(typed)}
      {problems.has('') && (
        <Alert color="red" tabIndex={-1}>
          {problems.get('')}
        </Alert>
      )}
      <Group justify="flex-end" gap="xs" grow={props.wide}>
        {onCancel && (
          <Button variant="default" onClick={onCancel}>
            Cancel
          </Button>
        )}
        <Button type="submit" color={props.color} loading={isSending}>
          {submit}
        </Button>
      </Group>
    </form>
  );
}
