import { ApiError, messageOf, shorten } from '../../platform/errors.js';
import { redact } from '../../platform/secrets/redaction.js';

/** Why an attempt has failed, and what may still help. */
export class Failure extends Error {
  constructor(
    readonly error: ApiError,
    readonly next: 'retry' | 'fall back' | 'stop',
    /** The provider may have done work that it charges for. */
    readonly mayBeBilled: boolean,
    readonly retryAfterMs?: number,
  ) {
    super(error.message);
  }
}

/** For an answer that has ended without the provider saying that it is complete. */
export function cutOff(): Error {
  return new Error('The answer was cut off.');
}

const retired =
  /\bmodels?\b(?:[ /:]+\S+)?(?: (?:is|was|has|been|are|now|could))* (not (be )?found|does not exist|deprecated|decommissioned|retired|no longer (available|supported|served)|reached the end|not supported by any)|(unknown|invalid|not a valid) model|model identifier is invalid/i;
/** Some providers say with a 400 or a 429 what others do with a 401 or a 402. */
const keyRefused = /API key not valid|API_KEY_INVALID|insufficient_quota|credit balance is too low/;
const tooLong =
  /context_length_exceeded|maximum context length|prompt is too long|exceeds the (available context|maximum number of tokens)/i;
/** What a provider may say inside a stream, in place of a status. */
const statusesByCode = new Map<unknown, number>(
  Object.entries({
    context_length_exceeded: 400,
    invalid_prompt: 400,
    invalid_request_error: 400,
    insufficient_quota: 429,
    rate_limit_error: 429,
    rate_limit_exceeded: 429,
    overloaded_error: 529,
    server_is_overloaded: 503,
  }),
);
/** The request never left. */
const unreached =
  /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH|UND_ERR_CONNECT_TIMEOUT|ERR_TLS.*|.*CERT.*|UNABLE_TO_VERIFY.*)$/;

/** Sorts what a provider's SDK has thrown. Nothing of it is kept but a message without the secrets: it holds the whole request. */
export function toFailure(thrown: unknown, who: string, secrets: readonly string[]): Failure {
  if (thrown instanceof Failure) return thrown;
  if (thrown instanceof ApiError) return new Failure(thrown, 'stop', false);
  const { name = '', statusCode, responseHeaders, responseBody, code, type, cause, message } = Object(thrown);
  const statusOfCode = statusesByCode.get(code) ?? statusesByCode.get(type);
  const status = statusCode ?? statusOfCode;
  const said = shorten(
    redact(String(message || responseBody || messageOf(thrown)).slice(0, 20_000), secrets),
    400,
  );
  const fail = (reason: ApiError['reason'], finding: string, retryAfterMs?: number) =>
    new ApiError(reason, `${who} ${finding}: ${said}`, { retryAfterMs });
  if (/^AI_(InvalidArgument|InvalidPrompt|UnsupportedFunctionality|TooManyEmbeddingValuesForCall)/.test(name))
    return new Failure(fail('MODEL_REQUEST_REFUSED', 'cannot take the request'), 'stop', false);
  if (typeof status !== 'number') {
    const networkCode = String(cause?.code ?? code ?? '');
    if (unreached.test(networkCode))
      return new Failure(fail('MODEL_UNAVAILABLE', 'cannot be reached'), 'retry', false);
    if (/^(ECONNRESET|EPIPE|UND_ERR_SOCKET)$/.test(networkCode))
      return new Failure(fail('MODEL_UNAVAILABLE', 'broke off'), 'retry', true);
  }
  if (typeof status !== 'number' || status < 300)
    return new Failure(fail('MODEL_UNAVAILABLE', 'failed while it answered'), 'fall back', true);
  const finding = statusCode ? `answered with the status ${status}` : 'has refused';
  const waitMs = readRetryAfter(responseHeaders ?? {});
  const body = String(responseBody ?? `${code} ${said}`).slice(0, 20_000);
  if (keyRefused.test(body) && waitMs === undefined)
    return new Failure(fail('MODEL_KEY_REFUSED', finding), 'stop', false);
  if (status === 400 && tooLong.test(body))
    return new Failure(fail('MODEL_INPUT_TOO_LONG', finding), 'stop', false);
  if (status === 429)
    return new Failure(fail('MODEL_RATE_LIMITED', finding, waitMs ?? 1000), 'retry', false, waitMs);
  if (status >= 500 || status === 408)
    return new Failure(fail('MODEL_UNAVAILABLE', finding, waitMs), 'retry', false, waitMs);
  if (status === 404 || status === 410 || retired.test(said))
    return new Failure(fail('MODEL_NOT_FOUND', finding), 'fall back', false);
  if (status < 400)
    return new Failure(
      fail('MODEL_UNAVAILABLE', `${finding}, and a key follows no redirect`),
      'fall back',
      false,
    );
  return new Failure(
    fail(status > 400 && status < 404 ? 'MODEL_KEY_REFUSED' : 'MODEL_REQUEST_REFUSED', finding),
    'stop',
    false,
  );
}

function readRetryAfter(headers: Record<string, string | undefined>): number | undefined {
  const text = headers['retry-after'] ?? '';
  const waitMs =
    Number.parseFloat(headers['retry-after-ms'] ?? '') ||
    (/^[\d.]+$/.test(text) ? 1000 * Number(text) : Date.parse(text) - Date.now());
  return Number.isFinite(waitMs) ? Math.min(Math.max(0, Math.ceil(waitMs)), 86_400_000) : undefined;
}
