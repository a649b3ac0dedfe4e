import type { MandateClient } from '../client/index.js';
import { note } from './output.js';

const barWidth = 24;
const clearLine = '\r\x1b[K';

/** One line on a terminal that says how far the work is. Elsewhere, only the notes are written. */
export class Progress {
  readonly #isDrawn: boolean;
  #stage = '';
  #done = 0;
  #total = 0;
  #downloadPercent: number | undefined;

  constructor(private readonly json: boolean) {
    this.#isDrawn = !json && process.stderr.isTTY && process.env.TERM !== 'dumb';
  }

  begin(stage: string, total: number, done = 0): void {
    [this.#stage, this.#done, this.#total] = [stage, done, total];
    this.#draw();
  }

  advance(): void {
    this.#done++;
    this.#draw();
  }

  note(text: string, facts: object): void {
    if (this.#isDrawn) process.stderr.write(clearLine);
    note(this.json, text, facts);
    this.#draw();
  }

  end(): void {
    this.#stage = '';
    if (this.#isDrawn) process.stderr.write(clearLine);
  }

  /** Shows the download of the server's model, until `signal` aborts. The work does not depend on it. */
  async followDownload(client: MandateClient, signal: AbortSignal): Promise<void> {
    try {
      for await (const { messages } of client.tail({ channelName: 'sys.files' }, { signal }))
        for (const { messageType, payloadJson } of messages)
          if (messageType === 'embedder.download')
            this.#showDownload(Math.floor(JSON.parse(payloadJson).percent));
    } catch {
      // The key may have no right to read signals.
    }
  }

  #showDownload(percent: number): void {
    const before = this.#downloadPercent;
    this.#downloadPercent = percent;
    const text = 'The server is downloading its embedding model, which it does once';
    const quarterOf = (value: number) => Math.floor(value / 25);
    if (before === undefined || (!this.#isDrawn && quarterOf(percent) > quarterOf(before)))
      this.note(this.#isDrawn ? `${text}.` : `${text}: ${percent}%.`, { downloadPercent: percent });
    else this.#draw();
  }

  #draw(): void {
    if (!this.#isDrawn || !this.#stage) return;
    const filled = Math.floor((barWidth * this.#done) / Math.max(this.#total, 1));
    const bar = '█'.repeat(filled).padEnd(barWidth, '░');
    const percent = this.#downloadPercent ?? 100;
    const line = `${this.#stage.padEnd(10)} ${bar} ${this.#done}/${this.#total}${percent < 100 ? `  model ${percent}%` : ''}`;
    // A line that wraps cannot be drawn over.
    process.stderr.write(clearLine + line.slice(0, (process.stderr.columns || 80) - 1));
  }
}
