import { create, type MessageInitShape } from '@bufbuild/protobuf';
import {
  FinishReason,
  type GenerateRequest,
  GenerateRequestSchema,
} from '../../../gen/mandate/models/v1/model_pb.js';
import type { VendorOutputSchema } from '../../../gen/mandate/models/v1/protocol_pb.js';
import { lazily } from '../../platform/memo.js';
import { compileBounds } from '../../rpc/bounds.js';
import type { Errand } from '../../rpc/errand.js';
import type { VendorEvent } from '../../rpc/http/vendor-route.js';
import { chooseFor } from '../access/limits.js';
import { appPrefix, namesApps } from '../access/listing.js';
import type { Answer, Piece } from '../calls/answers.js';
import { prepareGeneration } from '../calls/generate.js';
import type { Work } from '../calls/metered.js';
import { withRetries } from '../calls/retries.js';
import { sizeOf } from '../calls/tokens.js';
import type { Choice } from '../choosing/choice.js';
import type { Models } from '../models.js';
import type { Tokens } from '../prices/rates.js';
import { type Json, refused, withMember } from './bodies.js';
import type { Dialect, Passage, Translated } from './dialect.js';
import { followStream, followWhole, post } from './passing.js';
import { Segments } from './segments.js';
import { describeSource } from './source.js';

/** Passes output on. It gives a promise if the caller is behind. */
export type Write = (output: MessageInitShape<typeof VendorOutputSchema>) => Promise<void> | undefined;

/** What an attempt leaves to be said once it is settled. */
interface Ending {
  readonly leftOut: readonly string[];
  close(tokens: Tokens): Promise<VendorEvent[]>;
}

const validate = compileBounds(GenerateRequestSchema);

/** Answers a request of a vendor's protocol. Each model that is tried gets it as it is, if it can, and else translated. */
export async function relay(
  models: Models,
  call: Errand,
  model: string,
  dialect: Dialect,
  write: Write,
): Promise<void> {
  const choice = await chooseModel(models, call, model);
  const translating = lazily(() => translatedWork(models, choice, dialect, write));
  const { result, source, usage, tokens } = await withRetries(models, call, choice, (target) => {
    const passage = dialect.pass(target);
    return passage ? passedWork(dialect, passage, write) : translating();
  });
  const described = { ...source, leftOut: [...result.leftOut] };
  const events = await result.close(tokens);
  const last = events.pop() as VendorEvent;
  const dataJson = withMember(last.dataJson, 'mandate', describeSource(described, usage));
  write({ events: [...events, { ...last, dataJson }], source: described, usage });
}

export async function chooseModel(models: Models, { caller }: Errand, model: string): Promise<Choice> {
  if (model.startsWith(appPrefix) && namesApps(await models.setups.get(caller.organizationId)))
    throw refused('model', 'an app answers only at /v1/chat/completions');
  return chooseFor(models, caller, { model, purpose: '' });
}

export function toRequest({ request }: Translated): GenerateRequest {
  return validate(create(GenerateRequestSchema, request)) as GenerateRequest;
}

function passedWork({ isStreamed, outputLimit }: Dialect, passage: Passage, write: Write): Work<Ending> {
  const size = sizeOf(passage.contents);
  return {
    isStreamed,
    outputLimit,
    likelyInputTokens: size.likely,
    cachesLong: passage.cachesLong,
    mostInputTokens: ({ model }) => size.most(model),
    async send(client, _, attempt) {
      const follower = passage.follow(attempt);
      const response = await post(client, passage, passage.bodyWith(attempt.outputLimit), attempt.signal);
      const deliver = (events: VendorEvent[]) =>
        write({ events, source: attempt.hasDelivered ? undefined : attempt.source });
      const last = await (isStreamed
        ? followStream(response, follower, attempt, deliver)
        : followWhole(response, follower));
      return { leftOut: passage.leftOut, close: async () => [await follower.close(last)] };
    },
  };
}

function translatedWork(models: Models, choice: Choice, dialect: Dialect, write: Write): Work<Ending> {
  const translated = dialect.translate();
  const [{ voice }, { isStreamed }] = [translated, dialect];
  const segments = new Segments(voice);
  const toEvent = (event: Json) => ({
    type: isStreamed ? String(event.type) : '',
    dataJson: JSON.stringify(event),
  });

  function deliver(piece: Piece) {
    const opening = piece.source ? voice.open(piece.source.model ?? '') : [];
    return write({ events: [...opening, ...segments.take(piece)].map(toEvent), source: piece.source });
  }

  const work = prepareGeneration(models, toRequest(translated), isStreamed ? deliver : undefined)(choice);
  return {
    ...work,
    async send(client, target, attempt) {
      const answer = await work.send(client, target, attempt);
      const rest = [
        ...(attempt.hasDelivered ? [] : voice.open(target.model)),
        ...piecesOf(answer).flatMap((piece) => segments.take(piece)),
        ...segments.finish(answer.finishReason === FinishReason.LENGTH),
      ];
      return {
        leftOut: [...new Set([...translated.leftOut, ...answer.leftOut])],
        close: async (tokens) =>
          [
            ...(isStreamed ? rest : []),
            ...(await voice.close(segments.all, answer.finishReason, tokens)),
          ].map(toEvent),
      };
    },
  };
}

/** Of an answer that has come whole. */
function piecesOf({ reasoning, text, toolCalls = [] }: Answer): Piece[] {
  return [{ reasoning }, { text }, ...toolCalls.map((toolCall) => ({ toolCall }))];
}
