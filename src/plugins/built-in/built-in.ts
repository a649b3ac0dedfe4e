import { hash } from 'node:crypto';
import type { JsonObject, JsonValue } from '@bufbuild/protobuf';
import { z } from 'zod';
import { Layer } from '../../../gen/mandate/plugins/v1/plugin_pb.js';
import type { LocalCalls } from '../../rpc/local.js';
import { invalidArguments } from '../calling/calling.js';
import type { Invocation } from '../calling/invocation.js';
import type { Entry } from '../catalogue/entry.js';
import type { ScriptResult } from '../sandbox/calling.js';
import type { Script } from '../sandbox/messages.js';

/** The most text that one result should put before a model. */
export const maxResultLength = 12_000;

/** A built-in tool has no other way to anything than these. */
export type Context = Invocation['context'] & {
  /** They pass every check of their RPCs. */
  readonly local: LocalCalls;
  /** In the sandbox, where it reaches nothing. It throws the tool's error if the script fails. */
  runScript(script: Script): Promise<ScriptResult>;
};

interface BuiltInTool {
  readonly name: string;
  readonly description: string;
  readonly parameters: JsonObject;
  /** It throws for arguments that do not fit. */
  bind(args: JsonObject): (context: Context) => Promise<JsonValue>;
}

export interface BuiltIn {
  readonly entry: Entry;
  bind(tool: string, args: JsonObject): (context: Context) => Promise<JsonValue>;
}

export function defineTool<Shape extends z.ZodRawShape>(
  name: string,
  description: string,
  shape: Shape,
  run: (args: z.output<z.ZodObject<Shape>>, context: Context) => Promise<JsonValue>,
): BuiltInTool {
  const schema = z.object(shape);
  const { $schema: _, ...parameters } = z.toJSONSchema(schema, { io: 'input' });
  return {
    name,
    description,
    parameters: JSON.parse(JSON.stringify(parameters)),
    bind(args) {
      // Models give null for what they mean to leave out.
      const given = Object.entries(args).filter(
        ([key, value]) => value !== null || parameters.required?.includes(key),
      );
      const parsed = schema.safeParse(Object.fromEntries(given));
      if (parsed.success) return (context) => run(parsed.data, context);
      throw invalidArguments(
        { name },
        parsed.error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`),
      );
    },
  };
}

export function definePlugin(
  about: Pick<Entry, 'pid' | 'name' | 'description' | 'systemPrompt' | 'tags'>,
  tools: readonly BuiltInTool[],
  { needsApproval = false } = {},
): BuiltIn {
  const described = {
    ...about,
    tools: tools.map(({ name, description, parameters }) => ({
      name,
      description,
      parameters,
      needsApproval,
    })),
  };
  return {
    entry: {
      ...described,
      id: about.pid,
      version: '1',
      digest: hash('sha256', JSON.stringify(described)),
      layer: Layer.BUILT_IN,
      settings: [],
      hosts: [],
      runner: { kind: 'built_in' },
    },
    bind(tool, args) {
      const found = tools.find(({ name }) => name === tool);
      if (!found) throw new Error(`${about.pid} has no tool ${tool}`);
      return found.bind(args);
    },
  };
}

/** The first items whose texts fit a result, and always one. */
export function takeFitting<T>(items: readonly T[], lengthOf: (item: T) => number): T[] {
  let length = 0;
  return items.filter((item, index) => {
    length += lengthOf(item);
    return index === 0 || length <= maxResultLength;
  });
}
