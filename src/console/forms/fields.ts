// A form is a list of fields of one request. What a field holds, and whether it is required, come from the proto.
import type { JsonObject, JsonValue } from '@bufbuild/protobuf';
import type { ComponentType, ReactNode } from 'react';
import type { Catalogue, Choice } from '../api/catalogue.js';

type Key<Request> = {
  [Name in keyof Request & string]-?: Request[Name] extends { case: infer Case } ? Case & string : Name;
}[Exclude<keyof Request & string, '$typeName' | '$unknown'>];

/** Such as `name` or `settings.maxRetries`. */
export type Path<Request> = Key<Request> | `${Key<Request>}.${string}`;

export type Kind = 'text' | 'long' | 'code' | 'secret' | 'number' | 'boolean' | 'json' | 'time' | 'list';

export interface Field<Name extends string = string> {
  readonly name: Name;
  /** The keys that lead on from a `Struct`. */
  readonly inside?: readonly string[];
  readonly label?: string;
  readonly hint?: ReactNode;
  readonly placeholder?: string;
  readonly as?: Kind;
  readonly required?: boolean;
  readonly choices?: readonly Choice[];
  readonly from?: Catalogue;
  /** Offered, while any other text is taken too. */
  readonly suggestions?: readonly string[];
  /** What a switch shows while it is not set. */
  readonly isOnByDefault?: boolean;
  readonly autoComplete?: string;
  /** Shares a row with its neighbour. */
  readonly half?: boolean;
  readonly control?: ComponentType<ControlProps>;
}

export interface Section<Name extends string = string> {
  readonly heading: string;
  readonly folded?: boolean;
  readonly parts: readonly Part<Name>[];
}

/** A list of messages, each with the same fields. */
export interface Items<Name extends string = string> {
  readonly name: Name;
  readonly noun: string;
  blank(count: number): JsonObject;
  /** Named from within an item. */
  each(index: number): readonly Part[];
}

export type Part<Name extends string = string> =
  Field<Name> | Section<Name> | Items<Name> | false | '' | undefined;

export interface ControlProps {
  readonly field: Field;
  /** As protobuf's JSON has it. */
  readonly value: JsonValue | undefined;
  onChange(value: JsonValue | undefined): void;
  /** Says that what is typed is no value yet, which keeps the form from being sent. */
  onProblem(problem: string | undefined): void;
  readonly input: {
    readonly 'data-autofocus': true | undefined;
    readonly label: string;
    readonly name: string;
    readonly description: ReactNode;
    readonly placeholder: string | undefined;
    readonly required: boolean;
    readonly error: string | undefined;
  };
}
