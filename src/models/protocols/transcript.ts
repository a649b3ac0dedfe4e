import { Role } from '../../../gen/mandate/models/v1/model_pb.js';
import { withoutNuls } from './bodies.js';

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
  /** A tool's result holds only text, so its images follow the results, as the user's. */
  #images: Part[] = [];

  addSystem(text: string): void {
    if (text) this.#add({ role: Role.SYSTEM, text: withoutNuls(text) });
  }

  addUser(given: readonly Part[]): void {
    const parts = given.map(
      (part): Part => (part.imageUrl === undefined ? { text: withoutNuls(part.text) } : part),
    );
    if (parts.length === 0) return;
    const hasImages = parts.some(({ imageUrl }) => imageUrl);
    this.#add({ role: Role.USER, ...(hasImages ? { text: '', parts } : { text: textOf(parts) }) });
  }

  addText(text: string): void {
    const turn = this.#assistant();
    turn.text += (turn.text && text && '\n') + withoutNuls(text);
  }

  addReasoning(text: string): void {
    if (!text) return;
    const turn = this.#assistant();
    turn.reasoning = (turn.reasoning ?? '') + withoutNuls(text);
  }

  addCall(id: string, name: string, argumentsJson: string): void {
    const turn = this.#assistant();
    turn.toolCalls ??= [];
    turn.toolCalls.push({ id, name, argumentsJson });
  }

  addResult(toolCallId: string, parts: readonly Part[]): void {
    const images = parts.filter(({ imageUrl }) => imageUrl);
    const text = textOf(parts) || (images.length > 0 ? 'The result is the image that follows.' : '');
    this.#messages.push({ role: Role.TOOL, toolCallId, text: withoutNuls(text) });
    for (const image of images) this.#images.push(image);
  }

  finish(): Message[] {
    this.#showImages();
    return this.#messages;
  }

  #assistant(): Message {
    const last = this.#messages.at(-1);
    return last?.role === Role.ASSISTANT ? last : this.#add({ role: Role.ASSISTANT, text: '' });
  }

  #add(message: Message): Message {
    this.#showImages();
    this.#messages.push(message);
    return message;
  }

  #showImages(): void {
    if (this.#images.length > 0) this.#messages.push({ role: Role.USER, text: '', parts: this.#images });
    this.#images = [];
  }
}

export function textOf(parts: readonly Part[]): string {
  return parts.flatMap((part) => (part.imageUrl === undefined ? part.text : [])).join('\n');
}
