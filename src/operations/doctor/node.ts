import { X509Certificate } from 'node:crypto';
import { accessSync, constants, existsSync, statfsSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname } from 'node:path';
import { distance } from 'fastest-levenshtein';
import type { Config, loadConfig } from '../../platform/config/config.js';
import type { DataFolder } from '../../platform/data-folder.js';
import { messageOf } from '../../platform/errors.js';
import { Mailer } from '../../platform/mail.js';
import { listen } from '../../rpc/listener.js';
import type { Check } from './findings.js';

const leastFreeBytes = 2 ** 30;
const renewalMs = 14 * 86_400_000;

export function checkSettings({ config, known, unknown }: ReturnType<typeof loadConfig>): Check {
  return (warn) => {
    const { host, publicUrl, tls } = config.server;
    for (const name of unknown) {
      const meant = known.find((other) => distance(name, other) <= 3);
      warn(`${name} is no setting, and has no effect. ${meant ? `Did you mean ${meant}?` : 'Unset it.'}`);
    }
    if (!/^(localhost|127\.|::1$)/.test(host) && !publicUrl?.startsWith('https:'))
      warn(
        `The node listens on ${host}, and has no public address with TLS. Set MANDATE_PUBLIC_URL to an https:// one, served by a proxy or by MANDATE_TLS_CERT_FILE.`,
      );
    if (config.database.url && config.encryptionKeys.length === 0)
      warn(
        'With no MANDATE_ENCRYPTION_KEYS there are no tokens, credentials or providers. Make one with: echo k1:$(openssl rand -base64 32)',
      );
    const endMs = tls ? Date.parse(new X509Certificate(tls.cert).validTo) : Number.POSITIVE_INFINITY;
    if (endMs < Date.now() + renewalMs) {
      const message = `The certificate's last day is ${new Date(endMs).toISOString().slice(0, 10)}. Renew MANDATE_TLS_CERT_FILE, and restart.`;
      if (endMs < Date.now()) throw new Error(message);
      warn(message);
    }
    return 'They are valid.';
  };
}

export function checkFolder({ path }: DataFolder): Check {
  return (warn) => {
    let nearest = path;
    while (!existsSync(nearest)) nearest = dirname(nearest);
    try {
      if (!statSync(nearest).isDirectory()) throw new Error(`${nearest} is a file`);
      accessSync(nearest, constants.W_OK);
    } catch (error) {
      throw new Error(`MANDATE_DATA_DIR must be a folder that Mandate can write to: ${messageOf(error)}.`);
    }
    const { bavail, bsize } = statfsSync(nearest);
    if (bavail * bsize < leastFreeBytes) warn('Its disk has less than 1 GiB free. Make room.');
    if (nearest !== path) return `${path} is made at the first start.`;
    if (process.platform !== 'win32' && statSync(path).mode & 0o077)
      warn(`Other users can look into it. Run: chmod 700 ${path}`);
    return `${path} can be written to.`;
  };
}

export function checkPorts({ server: { host, httpPort, grpcPort } }: Config, folder: DataFolder): Check {
  return async () => {
    try {
      for (const [setting, port] of Object.entries({
        MANDATE_HTTP_PORT: httpPort,
        MANDATE_GRPC_PORT: grpcPort,
      }))
        await (await listen(createServer(), { host, port, setting }, () => {})).drain();
      return 'They are free.';
    } catch (error) {
      const httpUrl = folder.readAddresses()?.httpUrl;
      if (!httpUrl?.endsWith(`:${httpPort}`)) throw error;
      return `The node of this data folder has them, at ${httpUrl}.`;
    }
  };
}

export function checkMail({ mail }: Config): Check {
  return async () => {
    if (!mail) return 'None is sent, since there is no MANDATE_SMTP_URL.';
    await new Mailer(mail).verify().catch((error) => {
      throw new Error(
        `The server takes no mail: ${messageOf(error)}. Check the host, the port and the login in MANDATE_SMTP_URL.`,
      );
    });
    return 'The server takes the login.';
  };
}
