import type { Piece } from '../calls/answers.js';
import type { Json } from './bodies.js';
import type { Voice } from './dialect.js';

/** A stretch of an answer: text, reasoning, or a tool call, whose text is its arguments. */
export interface Segment {
  readonly kind: 'text' | 'reasoning' | 'call';
  readonly index: number;
  readonly callId: string;
  readonly name: string;
  text: string;
  /** The output limit has ended it. */
  isCut?: boolean;
}

/** Sorts an answer's pieces into segments, each of which ends before the next begins, as both vendors' streams have it. */
export class Segments {
  readonly all: Segment[] = [];
  #open: Segment | undefined;
  /** What a model has written in the middle of a call. */
  readonly #putOff: Piece[] = [];

  constructor(private readonly voice: Voice) {}

  take(piece: Piece): Json[] {
    const { text, reasoning, toolCall } = piece;
    if (toolCall) {
      const { id = '', name = '', argumentsJson = '' } = toolCall;
      return [...(id ? this.#begin('call', id, name) : []), ...this.#add(argumentsJson)];
    }
    if (!text && !(reasoning && this.voice.showsReasoning)) return [];
    if (this.#open?.kind === 'call') {
      this.#putOff.push(piece);
      return [];
    }
    const kind = text ? 'text' : 'reasoning';
    return [...(this.#open?.kind === kind ? [] : this.#begin(kind, '', '')), ...this.#add(text || reasoning)];
  }

  finish(isCut: boolean): Json[] {
    if (this.#open) this.#open.isCut = isCut;
    return [...this.#end(), ...this.#putOff.splice(0).flatMap((piece) => this.take(piece)), ...this.#end()];
  }

  #begin(kind: Segment['kind'], callId: string, name: string): Json[] {
    const ending = this.#end();
    this.#open = { kind, index: this.all.length, callId, name, text: '' };
    this.all.push(this.#open);
    return [...ending, ...this.voice.begin(this.#open)];
  }

  #add(text = ''): Json[] {
    if (!this.#open || !text) return [];
    this.#open.text += text;
    return this.voice.add(this.#open, text);
  }

  #end(): Json[] {
    const open = this.#open;
    this.#open = undefined;
    return open ? this.voice.end(open) : [];
  }
}
