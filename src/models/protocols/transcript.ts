import { Role } from '../../../gen/mandate/models/v1/model_pb.js';
import { toStorable } from './bodies.js';

export type Part = { text: string; imageUrl?: undefined } | { imageUrl: string; imageDetail?: string };

interface Message {
  role: Role;
  text: string;
  reasoning?: string;
  parts?: Part[];
  toolCalls?: { id: string; name: string; argumentsJson: string }[];
  toolCallId?: string;
}

/** Makes our messages of a vendor's blocks or items, which part a turn more finely. */
export class Transcript {
  readonly #messages: Message[] = [];
  readonly #unanswered = new Set<string>();
  /** Providers take nothing between calls and their results, so this follows them. */
  readonly #putOff: Message[] = [];

  addSystem(text: string): void {
    if (text) this.#add({ role: Role.SYSTEM, text: toStorable(text) });
  }

  addUser(given: readonly Part[]): void {
    const parts = given.map(
      (part): Part => (part.imageUrl === undefined ? { text: toStorable(part.text) } : part),
    );
    if (parts.length === 0) return;
    const hasImages = parts.some(({ imageUrl }) => imageUrl);
    this.#add({ role: Role.USER, ...(hasImages ? { text: '', parts } : { text: textOf(parts) }) });
  }

  addText(text: string): void {
    const turn = this.#assistant();
    turn.text += (turn.text && text && '\n') + toStorable(text);
  }

  addReasoning(text: string): void {
    if (!text) return;
    const turn = this.#assistant();
    turn.reasoning = (turn.reasoning ?? '') + toStorable(text);
  }

  addCall(id: string, name: string, argumentsJson: string): void {
    const turn = this.#assistant();
    turn.toolCalls ??= [];
    turn.toolCalls.push({ id, name, argumentsJson: toStorable(argumentsJson) });
    this.#unanswered.add(id);
  }

  addResult(toolCallId: string, parts: readonly Part[]): void {
    const images = parts.filter(({ imageUrl }) => imageUrl);
    const text = textOf(parts) || (images.length > 0 ? 'The result is the image that follows.' : '');
    this.#messages.push({ role: Role.TOOL, toolCallId, text: toStorable(text) });
    // A result holds only text.
    if (images.length > 0) this.#putOff.push({ role: Role.USER, text: '', parts: images });
    this.#unanswered.delete(toolCallId);
    if (this.#unanswered.size === 0) this.#catchUp();
  }

  finish(): Message[] {
    this.#catchUp();
    return this.#messages;
  }

  #assistant(): Message {
    const last = this.#messages.at(-1);
    if (last?.role === Role.ASSISTANT && this.#putOff.length === 0) return last;
    this.#catchUp();
    return this.#add({ role: Role.ASSISTANT, text: '' });
  }

  #add(message: Message): Message {
    (this.#unanswered.size > 0 ? this.#putOff : this.#messages).push(message);
    return message;
  }

  #catchUp(): void {
    this.#unanswered.clear();
    for (const message of this.#putOff.splice(0)) this.#messages.push(message);
  }
}

export function textOf(parts: readonly Part[]): string {
  return parts.flatMap((part) => (part.imageUrl === undefined ? part.text : [])).join('\n');
}
