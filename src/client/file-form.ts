import { create, fromJson, type JsonValue, type MessageInitShape, toJson } from '@bufbuild/protobuf';
import { type Client, Code, ConnectError } from '@connectrpc/connect';
import { codeFromHttpStatus, errorFromJson } from '@connectrpc/connect/protocol-connect';
import {
  type FileService,
  UploadFileRequestSchema,
  type UploadLargeFileRequestSchema,
  UploadLargeFileResponseSchema,
} from '../../gen/mandate/knowledge/v1/file_pb.js';

type Messages = AsyncIterable<MessageInitShape<typeof UploadLargeFileRequestSchema>>;

/** `UploadLargeFile` for `fetch`, which cannot stream a request: it gathers the parts, and posts them as a form. */
export function uploadAsForm(
  url: string,
  addIdentity: (headers: Headers) => void,
): Client<typeof FileService>['uploadLargeFile'] {
  return async (messages, { headers: given, signal, timeoutMs = 0, onHeader } = {}) => {
    const deadline = timeoutMs > 0 ? AbortSignal.timeout(timeoutMs) : undefined;
    const headers = new Headers(given);
    addIdentity(headers);
    try {
      const response = await fetch(`${url.replace(/\/$/, '')}/files`, {
        method: 'POST',
        headers,
        body: await writeForm(messages),
        signal: AbortSignal.any([signal, deadline].filter((source) => source !== undefined)),
      });
      if (!response.ok) throw await readRefusal(response);
      onHeader?.(response.headers);
      return fromJson(UploadLargeFileResponseSchema, await response.json(), { ignoreUnknownFields: true });
    } catch (error) {
      if (deadline?.aborted) throw new ConnectError('The upload has timed out.', Code.DeadlineExceeded);
      throw ConnectError.from(error, signal?.aborted ? Code.Canceled : Code.Unknown);
    }
  };
}

/** Not with `FormData`, which changes the line breaks in a field. */
async function writeForm(messages: Messages): Promise<Blob> {
  const boundary = crypto.getRandomValues(new Uint32Array(4)).join('-');
  const head = (name: string) => `--${boundary}\r\ncontent-disposition: form-data; name="${name}"`;
  const contents: Blob[] = [];
  let fields: string[] | undefined;
  for await (const { part } of messages) {
    const request = create(UploadFileRequestSchema, part);
    // A copy, since the caller may fill the same buffer again.
    contents.push(new Blob([request.content as BlobPart]));
    fields ??= Object.entries(
      toJson(UploadFileRequestSchema, { ...request, content: new Uint8Array(0) }) ?? {},
    ).flatMap(([name, value]) => [value].flat().map((item) => `${head(name)}\r\n\r\n${item}\r\n`));
  }
  const fileHead = `${head('file')}\r\ncontent-type: application/octet-stream\r\n\r\n`;
  return new Blob([...(fields ?? []), fileHead, ...contents, `\r\n--${boundary}--\r\n`], {
    type: `multipart/form-data; boundary=${boundary}`,
  });
}

/** One that is not JSON is a proxy's. */
async function readRefusal(response: Response): Promise<ConnectError> {
  const { status, headers } = response;
  const plain = new ConnectError(`HTTP ${status}`, codeFromHttpStatus(status), headers);
  return response.json().then(
    (json: JsonValue) => errorFromJson(json, headers, plain),
    () => plain,
  );
}
