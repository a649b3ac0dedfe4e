import type { Environment } from './environment.js';
import * as parse from './parsers.js';

export function readKnowledge(env: Environment) {
  const localModel = env.read('MANDATE_LOCAL_EMBEDDINGS', parse.text, 'Xenova/all-MiniLM-L6-v2');
  return {
    localModel: localModel === 'off' ? undefined : localModel,
    hubUrl: env.read('MANDATE_MODEL_HUB_URL', parse.text, 'https://huggingface.co'),
    readTimeoutMs: 1000 * env.read('MANDATE_FILE_READ_SECONDS', parse.integer(1, 86_400), 900),
    maxOrganizationBytes: env.read(
      'MANDATE_ORGANIZATION_FILE_BYTES',
      parse.integer(1024, 2 ** 50),
      20 * 2 ** 30,
    ),
  };
}
