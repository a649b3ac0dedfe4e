import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { services } from 'mandate';
import { FileStatus } from 'mandate/gen/mandate/knowledge/v1/file_pb';
import { figure, percentile, verdict } from './support/measure.js';
import { payloadJson, startMandate } from './support/servers.js';
import { dial, frame } from './support/wire.js';

const [pageCount, pictureSide] = [500, 180];

/** Pages of 40 lines of text, each with a picture of noise, which does not compress. */
function makePdf() {
  const word = () =>
    randomBytes(2)
      .toString('hex')
      .replace(/\d/g, (digit) => 'aeioulmnrs'[digit]);
  const stream = (entries, bytes) =>
    Buffer.concat([
      Buffer.from(`<<${entries}/Length ${bytes.length}>>stream\n`),
      bytes,
      Buffer.from('\nendstream'),
    ]);
  const pages = Array.from({ length: pageCount }, (_, index) => 4 + 3 * index);
  const objects = [
    '<</Type/Catalog/Pages 2 0 R>>',
    `<</Type/Pages/Count ${pageCount}/Kids[${pages.map((number) => `${number} 0 R`).join(' ')}]>>`,
    '<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>',
    ...pages.flatMap((number) => [
      `<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents ${number + 1} 0 R/Resources<</Font<</F 3 0 R>>/XObject<</P ${number + 2} 0 R>>>>>>`,
      stream(
        '',
        Buffer.from(
          `BT/F 11 Tf 14 TL 50 800 Td${Array.from({ length: 40 }, () => `(${Array.from({ length: 16 }, word).join(' ')}.)'`).join('')}ET 150 0 0 150 50 40 cm/P Do`,
        ),
      ),
      stream(
        `/Subtype/Image/Width ${pictureSide}/Height ${pictureSide}/ColorSpace/DeviceRGB/BitsPerComponent 8`,
        randomBytes(3 * pictureSide ** 2),
      ),
    ]),
  ].map((body, index) =>
    Buffer.concat([`${index + 1} 0 obj\n`, body, '\nendobj\n'].map((part) => Buffer.from(part))),
  );
  const head = Buffer.from('%PDF-1.4\n');
  let offset = head.length;
  const entries = objects.map(({ length }) => {
    offset += length;
    return `${String(offset - length).padStart(10, '0')} 00000 n \n`;
  });
  const size = objects.length + 1;
  const end = `xref\n0 ${size}\n0000000000 65535 f \n${entries.join('')}trailer<</Size ${size}/Root 1 0 R>>\nstartxref\n${offset}\n%%EOF`;
  return Buffer.concat([head, ...objects, Buffer.from(end)]);
}

/** `Publish`, 50 times a second by the clock, from the start of an upload until the file has all its vectors. */
export async function benchIngesting(keep) {
  const { node, tenant, agent } = await startMandate(keep, {
    env: { MANDATE_LOCAL_EMBEDDINGS: process.env.MANDATE_LOCAL_EMBEDDINGS ?? '' },
  });
  const { file: files } = await tenant.addAgent(['editor']);
  const pdf = makePdf();
  const [connection, { publish }] = [
    await keep(dial(node.grpcAddress, agent.secret)),
    services.signalChannels.method,
  ];
  const body = frame(publish, { channelName: 'bench', payloadJson });
  await connection.call(publish, body);

  const [calls, startedAt] = [[], performance.now()];
  const timer = setInterval(() => {
    const sentAt = performance.now();
    calls.push(connection.call(publish, body).then(() => performance.now() - sentAt));
  }, 20);
  async function* parts() {
    for (let at = 0; at < pdf.length; at += 2 ** 20)
      yield { part: { filename: 'large.pdf', content: pdf.subarray(at, at + 2 ** 20) } };
  }
  let { file } = await files.uploadLargeFile(parts());
  while (file.status < FileStatus.COMPLETED || (await files.getFileStatistics({})).awaitingVectorsCount > 0) {
    await sleep(500);
    ({ file } = await files.getFile({ id: file.id }));
  }
  clearInterval(timer);
  if (file.status === FileStatus.FAILED) throw new Error(file.failureMessage);
  const times = await Promise.all(calls);
  const [p50, p99, slowest] = [0.5, 0.99, 1].map((share) => percentile(times, share));
  console.log(
    `Publish while a PDF of ${figure(pdf.length / 1e6)} MB and ${figure(file.chunkCount)} chunks is ingested in ${figure((performance.now() - startedAt) / 1000)} s: p50 ${figure(p50)} ms, slowest ${figure(slowest)} ms, p99 ${figure(p99)} ms${verdict(p99, { atMost: 100 })}`,
  );
}
