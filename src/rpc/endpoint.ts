import {
  type DescMessage,
  type DescMethod,
  type DescService,
  getOption,
  type Message,
  type MessageInitShape,
  type MessageShape,
} from '@bufbuild/protobuf';
import { bounds, keeps_own_receipts } from '../../gen/mandate/api/v1/options_pb.js';
import { StartError } from '../platform/errors.js';
import { type AccessRule, compileAccess } from './authorization/rule.js';
import { compileBounds } from './bounds.js';
import type { Call } from './call.js';
import { RequestDecoder } from './decoding.js';
import type { Sink } from './sink.js';
import { compileUpload, type UploadShape } from './uploads/shape.js';

type UnaryHandler<I extends DescMessage, O extends DescMessage> = (
  request: MessageShape<I>,
  call: Call,
) => Promise<MessageInitShape<O>> | MessageInitShape<O>;

/** The stream ends when the promise settles. It should settle once `call.signal` aborts. */
type StreamHandler<I extends DescMessage> = (
  request: MessageShape<I>,
  call: Call,
  sink: Sink,
) => Promise<void>;

/** The handler of an RPC that streams its request gets it whole: the first message, with the bytes of all. */
export type Handlers<S extends DescService> = {
  [Name in keyof S['method']]: S['method'][Name] extends { methodKind: 'unary' | 'client_streaming' }
    ? UnaryHandler<S['method'][Name]['input'], S['method'][Name]['output']>
    : StreamHandler<S['method'][Name]['input']>;
};

/** An RPC with its handler, and with what its proto declares made ready to run. */
export type Endpoint = {
  readonly method: DescMethod;
  /** `<package>.<Service>/<Method>` */
  readonly name: string;
  readonly access: AccessRule;
  /** Its handler honours an idempotency key itself. */
  readonly keepsOwnReceipts: boolean;
  /** Its handler has no effect, and does nothing slow, outside `call.commit`. A repeat need not be caught before that. */
  readonly actsOnlyInCommit: boolean;
  readonly decoder: RequestDecoder;
  /** Set if it streams its request. */
  readonly upload: UploadShape | undefined;
  validate(request: Message): Message;
  /** How many calls a request counts as, if that is not always one. */
  readonly weigh: ((request: Message) => number) | undefined;
} & (
  | { readonly streams: false; readonly handle: UnaryHandler<DescMessage, DescMessage> }
  | { readonly streams: true; readonly handle: StreamHandler<DescMessage> }
);

export function implement<S extends DescService>(
  service: S,
  handlers: Handlers<S>,
  { actsOnlyInCommit = false } = {},
): Endpoint[] {
  return service.methods.map((method) => {
    if (method.methodKind === 'bidi_streaming')
      throw new StartError(`${method} streams both ways, which browsers cannot do.`);
    const access = compileAccess(method);
    const counted = method.input.fields.find((field) => getOption(field, bounds).countsAsCalls);
    return {
      method,
      name: `${service.typeName}/${method.name}`,
      access,
      keepsOwnReceipts: getOption(method, keeps_own_receipts),
      actsOnlyInCommit,
      decoder: new RequestDecoder(method.input),
      upload: method.methodKind === 'client_streaming' ? compileUpload(method, access.isPublic) : undefined,
      validate: compileBounds(method.input),
      weigh: counted && ((request: Message) => Reflect.get(request, counted.localName).length),
      streams: method.methodKind === 'server_streaming',
      // `Handlers` has matched each handler to its method; from here on they are all alike.
      handle: handlers[method.localName],
    } as Endpoint;
  });
}
