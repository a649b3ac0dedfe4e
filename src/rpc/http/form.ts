import type { IncomingMessage } from 'node:http';
import { type DescField, type DescMethod, ScalarType } from '@bufbuild/protobuf';
import busboy from 'busboy';
import { ApiError, formatCount, invalidField, messageOf, quote, shorten } from '../../platform/errors.js';
import { cancelled } from '../faults.js';
import type { Upload } from '../uploads/upload.js';

/** A multipart form for an RPC that streams its request. The form's fields are the text fields of its part. */
export interface FormRoute {
  /** Such as `POST /files`. */
  readonly at: string;
  readonly rpc: DescMethod;
  /** The name of the form's part that holds the content. */
  readonly filePart: string;
  /** The field that takes the name of that part's file, unless the form gives it. */
  readonly nameField: string;
}

const maxFieldBytes = 16 * 1024;
const maxParts = 2500;

/** Reads a form into an upload. After a refusal the rest is dropped: a client that is cut off would not see it. */
export function readForm(route: FormRoute, request: IncomingMessage, upload: Upload): Promise<void> {
  return new Promise((resolve, reject) => {
    if (request.destroyed) throw cancelled();
    const parser = openParser(request);
    upload.expect(Number(request.headers['content-length']) || 0);
    const known = upload.shape.part.message.fields.filter(({ scalar }) => scalar === ScalarType.STRING);
    const fields: Record<string, string | string[]> = {};
    let filename: string | undefined;
    let isRefused = false;

    function refuse(error: unknown): void {
      isRefused = true;
      request.unpipe(parser).resume();
      reject(error);
    }
    /** The parser and the request call these from events, where nothing would catch a refusal. */
    function guarded<Args extends unknown[]>(step: (...args: Args) => void) {
      return (...args: Args) => {
        try {
          if (!isRefused) step(...args);
        } catch (error) {
          refuse(error);
        }
      };
    }
    const onBroken = (error: unknown) => refuse(malformed(shorten(messageOf(error), 100).toLowerCase()));

    const onField = guarded((name: string | undefined, value: string | undefined, info: busboy.FieldInfo) => {
      if (name === route.filePart)
        throw invalidField(name, `must be a file, with a file name. With curl: -F ${name}=@report.pdf`);
      const field = findField(route, known, name);
      if (info.valueTruncated)
        throw invalidField(field.name, `has more than ${formatCount(maxFieldBytes)} bytes.`);
      if (value === undefined) throw invalidField(field.name, 'is in an unknown charset. Send UTF-8.');
      const earlier = fields[field.localName];
      if (field.fieldKind === 'list') fields[field.localName] = [earlier ?? [], value].flat();
      else if (earlier === undefined) fields[field.localName] = value;
      else throw invalidField(field.name, 'is given twice.');
    });
    const onFile = guarded((name: string | undefined, file: NodeJS.ReadableStream, info: busboy.FileInfo) => {
      if (name !== route.filePart)
        throw invalidField(
          shorten(name ?? '', 40),
          `holds a file, which belongs in the part "${route.filePart}".`,
        );
      if (filename !== undefined) throw invalidField(name, 'is given twice. Send each file by itself.');
      // Browsers and curl escape a quote so.
      filename = info.filename?.replaceAll('%22', '"') ?? '';
      file.on(
        'data',
        guarded((bytes: Buffer) => upload.addContent(bytes)),
      );
    });
    const onClose = guarded(() => {
      if (filename === undefined)
        throw invalidField(route.filePart, `is required. With curl: -F ${route.filePart}=@report.pdf`);
      upload.setFields({ ...fields, [route.nameField]: fields[route.nameField] || filename });
      resolve();
    });

    parser.on('field', onField);
    parser.on('file', (name, file, info) => onFile(name, file.on('error', onBroken), info));
    parser.on('partsLimit', () => refuse(malformed(`it has more than ${formatCount(maxParts)} parts`)));
    parser.on('error', onBroken).on('close', onClose);
    request.on(
      'data',
      guarded((bytes: Buffer) => upload.arrived(bytes.length)),
    );
    request.once('close', () => request.readableEnded || reject(cancelled()));
    request.pipe(parser);
  });
}

function openParser({ headers }: IncomingMessage): busboy.Busboy {
  const contentType = headers['content-type'] ?? '';
  try {
    if (/^multipart\/form-data\s*;/i.test(contentType)) {
      const limits = { fieldSize: maxFieldBytes, parts: maxParts + 1 };
      return busboy({ headers, limits, defParamCharset: 'utf8', preservePath: true });
    }
  } catch {
    // It has no boundary.
  }
  throw new ApiError(
    'INVALID_HEADER',
    `content-type is ${quote(contentType)}. Send multipart/form-data with its boundary, as curl -F does.`,
  );
}

function findField({ filePart }: FormRoute, known: readonly DescField[], name = ''): DescField {
  const field = known.find((candidate) => candidate.name === name || candidate.jsonName === name);
  if (field) return field;
  const names = [filePart, ...known.map((candidate) => candidate.name)].join(', ');
  throw invalidField(shorten(name, 40), `is not a field of this form, which has ${names}.`);
}

function malformed(cause: string): ApiError {
  return new ApiError('MALFORMED_REQUEST', `The request is not a valid multipart form: ${cause}.`);
}
