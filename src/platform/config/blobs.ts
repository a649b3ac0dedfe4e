import type { Environment } from './environment.js';
import * as parse from './parsers.js';

export type S3Settings = NonNullable<ReturnType<typeof readS3>>;

/** The keys are left to AWS's library, which also knows profiles and roles. */
export function readS3(env: Environment) {
  const bucket = env.optional(
    'MANDATE_S3_BUCKET',
    parse.matching(/^[\w.-]{3,255}$/, "a bucket's name alone, with no s3:// or path"),
  );
  const endpoint = env.optional('MANDATE_S3_ENDPOINT', storeAddress);
  const prefix = env.optional(
    'MANDATE_S3_PREFIX',
    parse.matching(
      /^(?=.{1,256}$)[\w-][\w.-]*(\/[\w-][\w.-]*)*\/?$/,
      "a path such as mandate/files, of letters, digits, '_', '.' and '-'",
    ),
  );
  const region = env.read('AWS_REGION', parse.text, 'us-east-1');
  env.require(
    env.isSet('MANDATE_S3_BUCKET') || !(endpoint || prefix),
    'MANDATE_S3_ENDPOINT and MANDATE_S3_PREFIX need MANDATE_S3_BUCKET; set it, or unset them.',
  );
  return bucket ? { bucket, endpoint, region, prefix: prefix?.replace(/\/?$/, '/') ?? '' } : undefined;
}

function storeAddress(text: string): string {
  if (!text.includes('@')) return parse.webUrl(text);
  throw new Error('must have no keys in it. They go in AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.');
}
