import { type DescField, type DescMessage, type DescMethod, ScalarType } from '@bufbuild/protobuf';
import { StartError } from '../../platform/errors.js';

/** An RPC streams its requests only to bring one run of bytes. This says where in each message they are. */
export interface UploadShape {
  /** The request's one field. */
  readonly part: DescField & { readonly message: DescMessage };
  /** The part's field of bytes. */
  readonly content: DescField;
}

export function compileUpload(method: DescMethod, isPublic: boolean): UploadShape {
  const [part, other] = method.input.fields;
  const content = part?.message?.fields.find(({ scalar }) => scalar === ScalarType.BYTES);
  if (part?.fieldKind === 'message' && content && !other && !isPublic) return { part, content };
  throw new StartError(
    `${method} streams its requests, so it must need a credential, and take one field: a message that has bytes.`,
  );
}
