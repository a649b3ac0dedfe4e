import type { Command } from 'commander';
import type { App } from '../app.js';
import { Mistake, print, shellWord } from './output.js';

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('run a node, with the settings in the environment')
    .action((_, command: Command) => serve(command.optsWithGlobals().json));
}

async function serve(json: boolean): Promise<void> {
  // The other commands start quickly because they do not load the server.
  const { startApp, StartError } = await import('../app.js');
  // The handlers stay: under npm, one Ctrl+C arrives twice.
  const stopAsked = new Promise<string>((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, resolve);
  });
  const app = await startApp(process.env).catch((error) => {
    throw error instanceof StartError ? new Mistake(error.message) : error;
  });
  process.on('uncaughtException', (err) => {
    app.log.fatal({ err }, 'Stopping on an unexpected error');
    process.exit(1);
  });
  const adminKeyFile = app.adminKey.source === 'file' ? app.adminKey.path : undefined;
  await print(
    json ? JSON.stringify({ ...app.addresses, adminKeyFile, passwordLink: app.passwordLink }) : banner(app),
  );

  app.log.info({ signal: await stopAsked }, 'Stopping');
  setTimeout(() => {
    app.log.fatal('Stopping has taken too long. Is a store out of reach? Unfinished jobs will be taken over');
    process.exit(1);
  }, app.maxStopMs).unref();
  await app.stop().catch((err) => {
    app.log.fatal({ err }, 'Stopped, but a step of the stop failed');
    process.exit(1);
  });
  app.log.info('Stopped');
  // A job that was handed back may still be waiting for something.
  setTimeout(() => process.exit(0)).unref();
}

function banner({
  addresses: { httpUrl, grpcAddress, publicUrl },
  adminKey: { source, path },
  passwordLink,
}: App): string {
  const [keyPlace, key] = {
    file: [path, `$(cat ${shellWord(path)})`],
    setting: ['MANDATE_ADMIN_KEY', '$MANDATE_ADMIN_KEY'],
    elsewhere: ['the one from an earlier start; set MANDATE_ADMIN_KEY to replace it', '$MANDATE_API_KEY'],
  }[source];
  const url = httpUrl.startsWith('https:') ? publicUrl : httpUrl;
  const invitation =
    passwordLink &&
    `\nSet the password of the user admin. This link works once, for a day:\n\n  ${passwordLink}\n`;
  return `
Mandate is running.

  Console    ${publicUrl}
  HTTP       ${httpUrl}  (JSON, Connect, gRPC-Web)
  gRPC       ${grpcAddress}
  Admin key  ${keyPlace}
${invitation ?? ''}
Publish a first signal, from another terminal:

  curl ${url}/code.obp.grpc.signal.g1.SignalChannelsService/Publish \\
    -H "authorization: Bearer ${key}" -H 'content-type: application/json' \\
    -d '{"channel_name": "hello", "payload_json": "{\\"text\\": \\"Hello\\"}"}'
`;
}
