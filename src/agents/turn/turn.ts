import { Role } from '../../../gen/mandate/models/v1/model_pb.js';
import { withDeadline } from '../../platform/deadline.js';
import { errandOf, type Origin } from '../../rpc/local.js';
import type { Agents } from '../agents.js';
import type { Definition } from '../apps/definition.js';
import type { Settings } from '../apps/settings.js';
import { fitContext } from './context.js';
import type { Journal } from './journal.js';
import { cleaned, type Emit, type Message, type Persona, type Reply, type ToolCall } from './messages.js';
import { Report } from './report.js';
import { type Decided, type Keeper, Pause, Tools } from './tools.js';

const maxCallsInReply = 16;

export interface TurnInput {
  readonly origin: Origin;
  readonly question: string;
  readonly resourceId: string;
  /** Tools that need approval are offered only if a person can give it. */
  readonly canApprove: boolean;
  readonly journal: Journal;
  readonly decided: Decided | undefined;
  /** Only for work that outlasts its node. */
  readonly keeper?: Keeper;
  /** Absent unless the chat is streamed. */
  readonly emit: Emit | undefined;
}

/** One question and the work on it. Both frameworks reach models and tools only through this. */
export class Turn {
  readonly settings: Settings;
  readonly journal: Journal;
  readonly report: Report;
  readonly tools: Tools;
  /** What is left of the conversation so far. */
  memory: { readonly summary: string; readonly messages: readonly Message[] } = { summary: '', messages: [] };
  /** The limit that it has stopped at, in words. */
  limit: string | undefined;
  /** The first thing that a model or a tool has thrown. Frameworks wrap errors, and may have more steps under way. */
  ending: unknown;

  constructor(
    private readonly agents: Agents,
    readonly definition: Definition,
    readonly input: TurnInput,
  ) {
    this.settings = definition.settings;
    this.journal = input.journal;
    this.report = new Report(input.emit);
    this.tools = new Tools(agents, this);
  }

  /** Once one step has thrown, no other begins. */
  async guard<T>(step: () => Promise<T>): Promise<T> {
    if (this.ending) throw this.ending;
    try {
      return await step();
    } catch (error) {
      // A pause is stored with the journal, which would lack the step that has failed beside it.
      if (!this.ending || (this.ending instanceof Pause && !(error instanceof Pause))) this.ending = error;
      throw error;
    }
  }

  /** One call of a model. @param own the agent's own messages, from the user's on */
  think(persona: Persona, own: readonly Message[]): Promise<Reply> {
    const key = this.journal.nextKey(`model ${persona.name}`);
    return this.guard(async () => {
      const known = this.journal.get<Reply>(key);
      if (persona.isHeard) this.report.part();
      if (known && persona.isHeard) this.report.say(known.text, false);
      return known ?? this.journal.set(key, await this.#ask(persona, own));
    });
  }

  async #ask(
    { name, node, instructions, offers = [], isHeard, isApart }: Persona,
    own: readonly Message[],
  ): Promise<Reply> {
    const [{ origin }, { settings, report, memory }] = [this.input, this];
    await report.emit?.({ step: name });
    const system =
      memory.summary && !isApart
        ? `${instructions}\n\nEarlier in this conversation:\n${memory.summary}`
        : instructions;
    const tools = offers.map(({ name: toolName, description, parametersJson }) => ({
      name: toolName,
      description,
      parametersJson,
    }));
    const fixed = [system, ...tools.flatMap(Object.values)];
    const messages = [
      { role: Role.SYSTEM, text: system },
      ...fitContext(fixed, isApart ? [] : memory.messages, own, settings.maxContextTokens),
    ];
    const request = { messages, tools, serialToolCalls: tools.length > 0 && !settings.isParallel };

    const streamed = { text: '', reasoning: '', toolCalls: [] as ToolCall[] };
    const { model, timeoutMs } = settings.nodes[node];
    const isStreamed = isHeard && report.emit;
    const result = await withDeadline(origin.signal, timeoutMs, `The step ${name}`, async (signal) => {
      return this.agents.gateway.generate(
        await errandOf({ ...origin, signal }),
        model,
        request,
        (isStreamed &&
          (({ text = '', reasoning = '', toolCall }) => {
            if (toolCall) addFragment(streamed.toolCalls, toolCall);
            streamed.text += text;
            streamed.reasoning += reasoning;
            return report.say(cleaned(text));
          })) ||
          undefined,
      );
    });
    report.count(result);
    const { text = '', reasoning = '', toolCalls = [] } = isStreamed ? streamed : result;
    if (isHeard && !isStreamed) report.say(cleaned(text));
    // A model may call a tool where it has none.
    const calls = offers.length > 0 ? toolCalls.slice(0, maxCallsInReply) : [];
    return {
      text: cleaned(text),
      reasoning,
      toolCalls: calls.map((call) => ({
        ...call,
        name: call.name || 'unnamed',
        argumentsJson: cleaned(call.argumentsJson),
      })),
    };
  }
}

function addFragment(
  calls: ToolCall[],
  { index = 0, id = '', name = '', argumentsJson = '' }: Partial<ToolCall> & { index?: number },
): void {
  const known = calls[index];
  calls[index] = known
    ? { ...known, argumentsJson: known.argumentsJson + argumentsJson }
    : { id, name, argumentsJson };
}
