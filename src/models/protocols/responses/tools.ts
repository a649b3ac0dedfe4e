import { z } from 'zod';
import { type Json, optionalObject, optionalText, parseObject, toTool, untranslatable } from '../bodies.js';

const named = { name: z.string(), description: optionalText };
const callable = [
  z.object({
    type: z.literal('function'),
    ...named,
    parameters: optionalObject,
    strict: z.boolean().nullish(),
  }),
  z.object({
    type: z.literal('custom'),
    ...named,
    format: z.object({ syntax: optionalText, definition: optionalText }).nullish(),
  }),
] as const;
const callableTool = z.discriminatedUnion('type', callable, untranslatable);

const searchTool = z.object({
  type: z.literal('tool_search'),
  description: optionalText,
  parameters: optionalObject,
});
export const searchName = 'tool_search';

export const toolsSchema = z
  .array(
    z.discriminatedUnion(
      'type',
      [
        ...callable,
        searchTool,
        z.object({ type: z.literal('namespace'), ...named, tools: z.array(callableTool) }),
      ],
      untranslatable,
    ),
  )
  .nullish();

type Member = z.output<typeof callableTool | typeof searchTool> & {
  readonly name: string;
  readonly namespace?: string;
};

const oneText = { type: 'object', properties: { input: { type: 'string' } }, required: ['input'] };

/** A request's tools, for a provider that knows only functions: it has no namespaces, searches or tools that take free text. */
export class FlatTools {
  readonly #byFlatName = new Map<string, Member>();

  constructor(tools: z.output<typeof toolsSchema>) {
    const given = (tools ?? []).flatMap((tool): Member | Member[] =>
      tool.type === 'namespace'
        ? tool.tools.map((inner) => ({ ...inner, namespace: tool.name }))
        : { name: searchName, ...tool },
    );
    // Several searches can find the same.
    const members = [...new Map(given.map((member) => [qualified(member), member])).values()];
    // Providers take only short names, so a namespace is spelled out only where it tells two apart.
    const plainNames = new Set(members.flatMap(({ name, namespace }) => (namespace ? [] : name)));
    for (const member of members) {
      const { name, namespace } = member;
      const isTaken = namespace && (plainNames.has(name) || this.#byFlatName.has(name));
      this.#byFlatName.set(isTaken ? qualified(member) : name, member);
    }
  }

  asFunctions() {
    return [...this.#byFlatName].map(([name, member]) => {
      const described = { name, description: describe(member) };
      return member.type === 'custom'
        ? toTool(described, oneText)
        : toTool({ ...member, ...described }, member.parameters);
    });
  }

  flatNameOf(tool: { name: string; namespace?: string | null }): string {
    return tool.namespace && this.#byFlatName.has(qualified(tool)) ? qualified(tool) : tool.name;
  }

  /** A tool that the model has made up is a function. */
  find(flatName: string): Pick<Member, 'type' | 'name' | 'namespace'> {
    return this.#byFlatName.get(flatName) ?? { type: 'function', name: flatName };
  }
}

export function toArguments(input: string): string {
  return JSON.stringify({ input });
}

/** The free text in a call's arguments, or all that the model has written if it is not there. */
export function inputIn(argumentsJson: string): string {
  const { input } = argumentsIn(argumentsJson);
  return typeof input === 'string' ? input : argumentsJson;
}

export function argumentsIn(argumentsJson: string): Json {
  return parseObject(argumentsJson) ?? {};
}

function qualified({ namespace, name }: { name: string; namespace?: string | null }): string {
  return `${namespace}__${name}`;
}

function describe(member: Member): string {
  const { syntax, definition } = (member.type === 'custom' && member.format) || {};
  return [
    member.namespace && `Of ${member.namespace}.`,
    member.description,
    definition && `The text in "input" must follow this ${syntax} grammar:\n${definition}`,
  ]
    .filter(Boolean)
    .join('\n');
}
