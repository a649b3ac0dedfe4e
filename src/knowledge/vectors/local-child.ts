import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Tokenizer } from '@huggingface/tokenizers';
import { answerParent } from '../../platform/child.js';
import { Memo } from '../../platform/memo.js';
import { tokenizerFiles, weightFiles } from './download.js';

export interface EmbeddingRequest {
  readonly folder: string;
  readonly text: string;
}

/** What is used of it. The package is optional, so the build must do without its types. */
interface Runtime {
  Tensor: new (type: 'int64', data: BigInt64Array, dims: number[]) => unknown;
  InferenceSession: {
    create(
      path: string,
      options: object,
    ): Promise<{
      inputNames: readonly string[];
      run(feeds: object): Promise<Record<string, { data: Float32Array; dims: readonly number[] }>>;
    }>;
  };
}

const runtimeName: string = 'onnxruntime-node';
const maxTokens = 512;

const models = new Memo(1, load);
answerParent(async ({ folder, text }: EmbeddingRequest) => (await models.get(folder))(text));

async function load(folder: string) {
  const { InferenceSession, Tensor }: Runtime = await import(runtimeName);
  const [definition, settings] = tokenizerFiles.map((name) =>
    JSON.parse(readFileSync(join(folder, name), 'utf8')),
  );
  const tokenizer = new Tokenizer(definition, settings);
  const limit = Math.min(maxTokens, settings.model_max_length ?? maxTokens);
  const path = [...weightFiles, 'model.onnx'].map((file) => join(folder, file)).find(existsSync);
  if (!path) throw new Error(`${folder} has neither onnx/model.onnx nor model.onnx`);
  const session = await InferenceSession.create(path, {
    intraOpNumThreads: Math.min(4, availableParallelism()),
    extra: { session: { intra_op: { allow_spinning: '0' } } },
  });

  /** The mean of the tokens' vectors, but for its length. */
  return async (text: string): Promise<Float32Array> => {
    const all = tokenizer.encode(text).ids;
    // The last token marks the end.
    const ids = all.length > limit ? [...all.slice(0, limit - 1), ...all.slice(-1)] : all;
    const inputs: Record<string, number[]> = {
      input_ids: ids,
      attention_mask: ids.map(() => 1),
      token_type_ids: ids.map(() => 0),
    };
    const feeds = session.inputNames.map((name) => [
      name,
      new Tensor('int64', BigInt64Array.from(inputs[name] ?? [], BigInt), [1, ids.length]),
    ]);
    const [output] = Object.values(await session.run(Object.fromEntries(feeds)));
    const [numbers, width] = [output?.data ?? [], output?.dims.at(-1) ?? 0];
    const sum = new Float32Array(width);
    for (let at = 0; at < numbers.length; at++)
      sum[at % width] = (sum[at % width] as number) + (numbers[at] as number);
    return sum;
  };
}
