import { z } from 'zod';
import type { EmbedRequestSchema, EmbedResponseSchema } from '../../../gen/mandate/models/v1/model_pb.js';
import { type Translation, wholly } from '../../rpc/http/vendor-route.js';
import { ignored, readBody } from './bodies.js';
import { describeSource, setSourceHeaders } from './source.js';

const schema = z.strictObject({
  model: z.string().default(''),
  input: z.union(
    [z.string(), z.array(z.string())],
    'it must be a text or a list of texts, and not tokens. In LangChain, set check_embedding_ctx_length=False',
  ),
  encoding_format: z.enum(['float', 'base64']).nullish(),
  dimensions: z.int32().positive().nullish(),
  user: ignored,
});

export function translateEmbeddings(
  body: unknown,
): Translation<typeof EmbedRequestSchema, typeof EmbedResponseSchema> {
  const { model, input, encoding_format, dimensions } = readBody(schema, body);
  const encode = (values: number[]) =>
    encoding_format === 'base64' ? Buffer.from(new Float32Array(values).buffer).toString('base64') : values;
  return wholly(
    { model, texts: [input].flat(), dimensions: dimensions ?? 0 },
    ({ embeddings, usage, source }, head) => {
      setSourceHeaders(head, source, usage);
      const tokens = Number(usage?.inputTokens);
      return JSON.stringify({
        object: 'list',
        data: embeddings.map(({ values }, index) => ({
          object: 'embedding',
          index,
          embedding: encode(values),
        })),
        model: source?.model,
        usage: { prompt_tokens: tokens, total_tokens: tokens },
        mandate: describeSource(source, usage),
      });
    },
  );
}
