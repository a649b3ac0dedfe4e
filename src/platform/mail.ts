import type { Config } from './config/config.js';

/** Plain text only, so that nobody's name can become markup. */
export interface Letter {
  readonly to: string;
  readonly subject: string;
  readonly text: string;
}

const timeouts = { connectionTimeout: 10_000, greetingTimeout: 30_000, socketTimeout: 60_000 };

/** The operator's SMTP server. Send from a job, so that a slow or absent server costs no call anything. */
export class Mailer {
  constructor(private readonly config: NonNullable<Config['mail']>) {}

  async send({ to, subject, text }: Letter): Promise<void> {
    const transport = await this.#createTransport();
    // As an object, the address is not parsed as a list of several.
    await transport.sendMail({ from: this.config.from, to: { name: '', address: to }, subject, text });
  }

  /** Connects and signs in, or throws why it cannot. */
  async verify(): Promise<void> {
    await (await this.#createTransport()).verify();
  }

  async #createTransport() {
    const { createTransport } = await import('nodemailer');
    const url = new URL(this.config.url);
    for (const [name, ms] of Object.entries(timeouts)) {
      if (!url.searchParams.has(name)) url.searchParams.set(name, String(ms));
    }
    return createTransport(url.href);
  }
}

/** Whether the server has refused this very letter. A refused login or sender is the operator's to mend meanwhile. */
export function isRefusedForGood(error: unknown): boolean {
  const { responseCode = 0, command = '' }: { responseCode?: number; command?: string } = Object(error);
  return responseCode >= 500 && /^(RCPT|DATA)/.test(command);
}
