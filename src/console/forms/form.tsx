import {
  create,
  type DescMessage,
  type DescMethodUnary,
  fromJson,
  type JsonObject,
  type MessageInitShape,
  type MessageShape,
  toJson,
} from '@bufbuild/protobuf';
import { Alert, Button, Group } from '@mantine/core';
import { type ReactNode, type SyntheticEvent, useEffect, useRef, useState } from 'react';
import { call } from '../api/calls.js';
import type { Part, Path } from './fields.js';
import { type Binding, Parts } from './parts.js';
import { isWithin, placesOf, withValue } from './places.js';
import { type Problems, problemsOf, toRequest } from './request.js';

export type Fields<In extends DescMessage> = readonly Part<Path<MessageShape<In>>>[];

export interface FormOptions<In extends DescMessage, Out extends DescMessage> {
  readonly method: DescMethodUnary<In, Out>;
  /** A resource will do: its fields that the request has too are taken. It is read once. */
  readonly initial?: Partial<Omit<MessageInitShape<In>, '$typeName'>>;
  readonly fields: Fields<In> | ((typed: MessageShape<In>) => Fields<In>);
  /** The last word on what is sent. */
  readonly prepare?: (request: MessageShape<In>) => MessageShape<In>;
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
}

/** Fills in one RPC's request, calls it, and shows the server's objections at their fields. */
export function Form<In extends DescMessage, Out extends DescMessage>(props: FormProps<In, Out>) {
  const { method, fields, prepare = (request) => request, submit = 'Save', onCancel } = props;
  const schema = method.input;
  const [initial] = useState(
    () => toJson(schema, create(schema, props.initial as MessageInitShape<In>)) as JsonObject,
  );
  const [values, setValues] = useState(initial);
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
      const reply = await call(method, prepare(request) as MessageInitShape<In>);
      setProblems(new Map());
      await props.onDone(reply, request);
    } catch (error) {
      props.onError?.(error);
      refuse(problemsOf(error, shown));
    } finally {
      setSending(false);
    }
  }

  return (
    <form ref={element} className="form" method="post" noValidate onSubmit={send}>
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
