import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';

/** A real SMTP server on loopback. `onRecipient` may hold a mail up, or refuse it by throwing. */
export async function startSmtp() {
  const smtp = { mails: [], onRecipient: async () => {} };
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: ({ username, password }, _session, done) =>
      password === 'p@ss' ? done(null, { user: username }) : done(new Error('Wrong password')),
    onRcptTo: ({ address }, _session, done) => smtp.onRecipient(address).then(() => done(), done),
    async onData(stream, { envelope }, done) {
      const { subject, text, html, from } = await simpleParser(stream);
      const [link] = /http\S+token=\S+/.exec(text) ?? [];
      const to = envelope.rcptTo.map(({ address }) => address).join();
      smtp.mails.push({ to, from: from.text, subject, text, html, link, token: link?.split('token=')[1] });
      done();
    },
  });
  server.on('error', () => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(smtp, {
    env: {
      MANDATE_SMTP_URL: `smtp://mandate:p%40ss@127.0.0.1:${server.server.address().port}`,
      MANDATE_MAIL_FROM: 'Mandate <mandate@example.com>',
    },
    /** Waits for a mail to an address, and takes it out of `mails`. */
    async take(address) {
      const isTheirs = ({ to }) => to === address;
      for (const deadline = Date.now() + 30_000; !smtp.mails.some(isTheirs); await sleep(25)) {
        if (Date.now() > deadline) throw new Error(`No mail came for ${address}`);
      }
      return smtp.mails.splice(smtp.mails.findIndex(isTheirs), 1)[0];
    },
    stop: () => new Promise((resolve) => server.close(resolve)),
  });
}

export function smtpError(responseCode) {
  return Object.assign(new Error('Not now, or not ever'), { responseCode });
}
