import { FinishReason } from '../../../gen/mandate/models/v1/model_pb.js';
import type { Gateway } from '../../models/index.js';
import { formatScaled, toBillionths } from '../../platform/dollars.js';
import { quote } from '../../platform/errors.js';
import type { Passage } from '../../plugins/index.js';
import type { Emit } from './messages.js';

export type Cited = Passage & { readonly number: number };

/** So that a reply stays small. */
const maxCitations = 50;

/** What the caller gets of a turn, gathered as it is sent. */
export class Report {
  answer = '';
  readonly warnings: { reason: string; message: string }[] = [];
  readonly #passages = new Map<string, Cited>();
  readonly #usage = { modelCalls: 0, inputTokens: 0n, outputTokens: 0n };
  /** `undefined` once a price is unknown. */
  #cost: bigint | undefined = 0n;
  #isParted = false;

  constructor(readonly emit: Emit | undefined) {}

  get usage() {
    return { ...this.#usage, costUsd: this.#cost === undefined ? '' : formatScaled(this.#cost) };
  }

  /** Those that the answer has the numbers of, or with none, all. */
  get citations() {
    const numbers = [...this.answer.matchAll(/\[(\d+(?:\s*,\s*\d+)*)\]/g)].flatMap(([, list = '']) =>
      list.split(',').map(Number),
    );
    const all = [...this.#passages.values()].map((passage) => ({
      ...passage,
      cited: numbers.includes(passage.number),
    }));
    return (all.some(({ cited }) => cited) ? all.filter(({ cited }) => cited) : all).slice(0, maxCitations);
  }

  /** What is said next begins a paragraph. */
  part(): void {
    this.#isParted = this.answer !== '';
  }

  /** @param isNews false for what was sent before a pause */
  say(text: string, isNews = true): Promise<void> | undefined {
    if (!text) return undefined;
    const piece = this.#isParted ? `\n\n${text}` : text;
    this.#isParted = false;
    this.answer += piece;
    return isNews ? this.emit?.({ text: piece }) : undefined;
  }

  warn(reason: string, message: string): void {
    if (this.warnings.some((warning) => warning.message === message)) return;
    this.warnings.push({ reason, message });
    this.emit?.({ warning: { reason, message } });
  }

  /** A passage that is found again keeps its number. */
  cite(passage: Passage & { number?: number }): Cited {
    const highest = () => Math.max(0, ...[...this.#passages.values()].map(({ number }) => number));
    const key = passage.fileId + passage.chunkId + passage.text;
    const cited = this.#passages.get(key) ?? { ...passage, number: passage.number ?? highest() + 1 };
    this.#passages.set(key, cited);
    return cited;
  }

  count({ usage, source, finishReason }: Awaited<ReturnType<Gateway['generate']>>): void {
    this.#usage.modelCalls++;
    this.#usage.inputTokens += usage.inputTokens;
    this.#usage.outputTokens += usage.outputTokens;
    this.#cost =
      this.#cost === undefined || !usage.costUsd ? undefined : this.#cost + toBillionths(usage.costUsd);
    if (source.failedModel)
      this.warn(
        'FALLBACK_USED',
        `${quote(source.failedModel)} has failed, and ${quote(source.model)} has answered in its place.`,
      );
    if (finishReason === FinishReason.LENGTH)
      this.warn(
        'OUTPUT_CUT',
        `A model was cut off at the limit of its output${source.loweredOutputTokens ? ', which a budget has lowered' : ''}.`,
      );
  }
}
