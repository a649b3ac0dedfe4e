import { Ajv, type ErrorObject, type Options, type ValidateFunction } from 'ajv';
import { Ajv2019 } from 'ajv/dist/2019.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import { RE2JS } from 're2js';
import { messageOf, quote, shorten } from '../../platform/errors.js';
import { Memo } from '../../platform/memo.js';
import type { Breach } from './messages.js';

const drafts = new Map([
  ['json-schema.org/draft/2020-12/schema', Ajv2020],
  ['json-schema.org/draft/2019-09/schema', Ajv2019],
  ['json-schema.org/draft-07/schema', Ajv],
]);
const [defaultDraft = ''] = drafts.keys();

/** Patterns run in linear time. */
const regExp = Object.assign(
  (pattern: string) => {
    try {
      const expression = RE2JS.compile(RE2JS.translateRegExp(pattern));
      // Ajv tells expressions apart by their text.
      return { test: (text: string) => expression.test(text), toString: () => pattern };
    } catch (error) {
      throw new Error(
        `the pattern ${quote(pattern)} is not RE2, which has no lookaround or backreference: ${messageOf(error)}`,
      );
    }
  },
  { code: 're2' },
);

const options: Options = {
  // As the standard has it: a keyword or format that is not known is ignored.
  strict: false,
  logger: false,
  ownProperties: true,
  // So that 19.99 is a multiple of 0.01.
  multipleOfPrecision: 6,
  inlineRefs: false,
  code: { regExp },
};

/** Compiles JSON Schemas. Nothing here can fetch, so a reference outside the schema is a mistake. */
export class Schemas {
  /** A schema gets an Ajv of its own, so that no `$id` reaches another's. These only check schemas. */
  readonly #checkers = new Memo(
    drafts.size,
    (draft) => new (drafts.get(draft) ?? Ajv2020)({ ...options, code: {} }),
  );
  readonly #compiled = new Memo(200, (text) => this.#compile(text));

  /** Throws an Error that says what is wrong with it. */
  compile(text: string): ValidateFunction {
    return this.#compiled.get(text);
  }

  #compile(text: string): ValidateFunction {
    // `$async` is Ajv's own keyword, and would make every value pass.
    const { $schema = defaultDraft, $async: _, ...schema } = JSON.parse(text);
    const draft = String($schema).replace(/^https?:\/\/|#$/g, '');
    const Draft = drafts.get(draft);
    if (!Draft)
      throw new Error(`$schema is ${quote(String($schema))}; the drafts are 2020-12, 2019-09 and 7`);
    const checker = this.#checkers.get(draft);
    if (!checker.validateSchema(schema)) {
      const { path, problem } = toBreach(checker.errors?.[0]);
      throw new Error(`${path.slice(1)} ${problem}`);
    }
    try {
      return formats
        .default(new Draft({ ...options, meta: false, validateSchema: false }).removeKeyword('id'), {
          keywords: false,
        })
        .compile(schema);
    } catch (error) {
      if (!(error instanceof Ajv.MissingRefError)) throw error;
      throw new Error(
        `$ref ${quote(error.missingRef)} is not within the schema, and none is fetched. Put it in $defs`,
      );
    }
  }
}

/** It names places, and repeats no value. */
export function toBreach(error: ErrorObject | undefined): Breach {
  const { instancePath = '', schemaPath = '', params = {}, message = 'does not fit' } = error ?? {};
  const steps = instancePath
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
  const extra = params.additionalProperty ?? params.unevaluatedProperty;
  const named = params.missingProperty ?? extra;
  const path = [...steps, ...(named === undefined ? [] : [named])].map((step) =>
    /^\d+$/.test(step) ? `[${step}]` : `.${step}`,
  );
  const choices = params.allowedValues ? `: ${JSON.stringify(params.allowedValues).slice(1, -1)}` : '';
  const problem =
    named === undefined ? message + choices : extra === undefined ? 'is required' : 'is not in the schema';
  return {
    path: shorten(path.join(''), 120),
    problem: shorten(problem, 200),
    rule: shorten(schemaPath, 200),
  };
}
