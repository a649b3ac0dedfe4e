import type { ModelPrice, TieredPrices } from '@pydantic/genai-prices';
import { formatScaled, toBillionths } from '../../platform/dollars.js';
import { lazily } from '../../platform/memo.js';
import { type Choice, embeddingPurpose, type Target } from '../choosing/choice.js';
import type { Provider } from '../providers/catalogue.js';
import type { PriceRow } from '../setup.js';

/** Billionths of a dollar, for a million tokens. */
export interface Rates {
  readonly input: bigint;
  readonly output: bigint;
  readonly cachedInput: bigint;
  readonly cacheWrite: bigint;
  /** For what is cached for an hour. */
  readonly longCacheWrite: bigint;
}

export interface Tokens {
  /** With the cached and the written ones. */
  readonly input: number;
  readonly cachedInput: number;
  readonly cacheWrite: number;
  /** Those of the written ones that are cached for an hour. */
  readonly longCacheWrite?: number;
  /** With the reasoning. */
  readonly output: number;
  readonly reasoning: number;
}

const loadList = lazily(() => import('@pydantic/genai-prices'));
/** These search or make pictures by themselves, and charge for it besides their tokens. */
const chargesMore = /search|sonar|compound|:online|image|audio|realtime/;

/**
 * The price that has been set, and else the built-in list's.
 * @param inputTokens some models charge more for all of a long request
 */
export async function findRates(
  { setup, purpose }: Choice,
  target: Target,
  inputTokens: number,
): Promise<Rates | undefined> {
  const { name, model, config, key, provider } = target;
  // On the operator's keys a config's name does not count, since the tenant chooses it.
  const set = [`${key.isOwn ? name : provider.name}/${model}`, model].flatMap((wanted) =>
    setup.prices.filter((row) => row.model === wanted && (key.isOwn || row.by_system_admin)),
  );
  const row =
    set.find(({ model_config_id }) => key.isOwn && model_config_id === config?.id) ??
    set.find(({ model_config_id, organization_id }) => !model_config_id && organization_id) ??
    set.find(({ organization_id }) => !organization_id);
  if (row) return ratesOf(row);
  const price = chargesMore.test(model) ? undefined : await findListed(target);
  if (!price || price.requests_kcount) return undefined;
  const isFree = Object.keys(price).length === 0 && model.endsWith(':free');
  const isWhole =
    price.input_mtok !== undefined && (price.output_mtok !== undefined || purpose === embeddingPurpose);
  return isFree || isWhole ? fromList(price, inputTokens) : undefined;
}

async function findListed({ model, provider, isAtOwnAddress }: Target): Promise<ModelPrice | undefined> {
  const [name, providerId] = listedAs(provider, model);
  const listed = (await loadList()).calcPrice({}, name, { providerId });
  if (!listed || (providerId && listed.provider.id !== providerId)) return undefined;
  // The list matches loosely, and would give a local `deepseek-r1:8b` the price of DeepSeek's own.
  const isAnyServer = !isAtOwnAddress && ['openai', 'openai_compatible'].includes(provider.name);
  return isAnyServer && name.replace(/-(latest|[\d-]{8,10})$/, '') !== listed.model.id
    ? undefined
    : listed.model_price;
}

function listedAs(provider: Provider, model: string): [name: string, providerId: string | undefined] {
  // Hugging Face names the company that runs a model after a colon.
  const [name = model, host] = provider.name === 'huggingface' ? model.split(':') : [];
  if (host) return [name, `huggingface_${host}`];
  const [, embedder] = (provider.name === 'openrouter' && /^openai\/(text-embedding-.*)/.exec(model)) || [];
  return embedder ? [embedder, 'openai'] : [model, provider.pricedAs];
}

export function ratesOf({ input, output, cached_input, cache_write }: PriceRow): Rates {
  return {
    input: toBillionths(input),
    output: toBillionths(output),
    cachedInput: toBillionths(cached_input),
    cacheWrite: toBillionths(cache_write),
    longCacheWrite: longWriteOf(toBillionths(input), toBillionths(cache_write)),
  };
}

export function toRates({ input, output, cachedInput, cacheWrite }: Rates) {
  return {
    inputUsdPerMillion: formatScaled(input),
    outputUsdPerMillion: formatScaled(output),
    cachedInputUsdPerMillion: formatScaled(cachedInput),
    cacheWriteUsdPerMillion: formatScaled(cacheWrite),
  };
}

/** In dollars, rounded up to a billionth. */
export function costOf(
  rates: Rates,
  { input, cachedInput, cacheWrite, longCacheWrite = 0, output }: Tokens,
): string {
  const sum =
    BigInt(input - cachedInput - cacheWrite) * rates.input +
    BigInt(cachedInput) * rates.cachedInput +
    BigInt(cacheWrite - longCacheWrite) * rates.cacheWrite +
    BigInt(longCacheWrite) * rates.longCacheWrite +
    BigInt(output) * rates.output;
  return formatScaled((sum + 999_999n) / 1_000_000n);
}

/** In dollars, exactly: the most that this much input can cost, and each token of output. */
export function worstCaseOf(rates: Rates, inputTokens: number, cachesLong: boolean) {
  const { input, cachedInput, cacheWrite, longCacheWrite, output } = rates;
  const dearest = [input, cachedInput, cachesLong ? longCacheWrite : cacheWrite, cacheWrite].reduce(greater);
  return {
    input_cost: formatScaled(dearest * BigInt(inputTokens), 15),
    output_token_cost: formatScaled(output, 15),
  };
}

function fromList(price: ModelPrice, inputTokens: number): Rates {
  const read = (rate: number | TieredPrices = 0) => {
    const dollars =
      typeof rate === 'number'
        ? rate
        : (rate.tiers.findLast(({ start }) => inputTokens > start)?.price ?? rate.base);
    return toBillionths(dollars.toFixed(9));
  };
  const { input_mtok, output_mtok, cache_read_mtok = input_mtok, cache_write_mtok = input_mtok } = price;
  return {
    input: read(input_mtok),
    output: read(output_mtok),
    cachedInput: read(cache_read_mtok),
    cacheWrite: read(cache_write_mtok),
    longCacheWrite: read(price.cache_write_1h_mtok) || longWriteOf(read(input_mtok), read(cache_write_mtok)),
  };
}

/** Where no price says otherwise, Anthropic's rule holds. */
function longWriteOf(input: bigint, cacheWrite: bigint): bigint {
  return greater(2n * input, cacheWrite);
}

function greater(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}
