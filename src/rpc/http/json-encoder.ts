import { type DescMessage, fromBinary, type Message, toJsonString } from '@bufbuild/protobuf';

/** Writes one RPC's replies as JSON, zero values included. */
export class JsonEncoder {
  /** A message goes to many streams in one turn of the event loop, and is converted for the first. */
  readonly #thisTurn = new Map<Uint8Array, Uint8Array>();

  constructor(private readonly schema: DescMessage) {}

  encode(message: Message): Uint8Array {
    return Buffer.from(toJsonString(this.schema, message, { alwaysEmitImplicit: true }));
  }

  convert(binary: Uint8Array): Uint8Array {
    let json = this.#thisTurn.get(binary);
    if (!json) {
      if (this.#thisTurn.size === 0) setImmediate(() => this.#thisTurn.clear());
      json = this.encode(fromBinary(this.schema, binary));
      this.#thisTurn.set(binary, json);
    }
    return json;
  }
}
