import { azureEndpointOf } from '../types/built-in.js';
import { fillIn } from '../types/template.js';
import type { Trial } from './probe.js';

export async function probeTemplate(trial: Trial): Promise<string> {
  const { type, data } = trial;
  const url = type.test && fillIn(type.test.url, data);
  if (!url)
    throw new Error(
      type.test ? `A field of the test's URL, ${type.test.url}, is not set.` : 'Its type has no test.',
    );
  const lines = (type.test?.headers ?? []).flatMap((line) => fillIn(line, data) ?? []);
  const headers = lines.map((line) => [
    line.slice(0, line.indexOf(':')),
    line.slice(line.indexOf(':') + 1).trim(),
  ]);
  return ask(trial, url, { headers: Object.fromEntries(headers) });
}

/** The router lists its models for anyone, so the Hub is asked whose token it is. */
export function probeHuggingFace(trial: Trial): Promise<string> {
  const { base_url, api_key } = trial.data;
  if (new URL(String(base_url)).host !== 'router.huggingface.co') return probeTemplate(trial);
  return ask(trial, 'https://huggingface.co/api/whoami-v2', {
    headers: { authorization: `Bearer ${api_key}` },
  });
}

export function probeAzure(trial: Trial): Promise<string> {
  return probeTemplate({
    ...trial,
    data: { ...trial.data, base_url: azureEndpointOf(String(trial.data.base_url)) },
  });
}

export function probeHttpKey(trial: Trial): Promise<string> {
  const { base_url, api_key, header, test_path = '' } = trial.data;
  const { scheme = /^authorization$/i.test(String(header)) ? 'Bearer' : '' } = trial.data;
  const url = `${base_url}/${String(test_path).replace(/^\//, '')}`;
  return ask(trial, url, { headers: { [String(header)]: `${scheme} ${api_key}`.trim() } });
}

/** It never spends the refresh token, which some providers replace at each use. */
export async function probeOAuth(trial: Trial): Promise<string> {
  const { test_url, access_token, token_url, client_id, client_secret, scope } = trial.data;
  if (test_url && access_token)
    return ask(trial, String(test_url), { headers: { authorization: `Bearer ${access_token}` } });
  if (!token_url || !client_id || !client_secret)
    throw new Error('A test needs test_url and access_token, or token_url, client_id and client_secret.');
  const form = { grant_type: 'client_credentials', client_id, client_secret, scope };
  const body = new URLSearchParams(
    Object.entries(form).flatMap(([name, value]) =>
      value ? [[name, String(value)] as [string, string]] : [],
    ),
  );
  return ask(trial, String(token_url), {
    method: 'POST',
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
    body: String(body),
  });
}

export async function probeBedrock(trial: Trial): Promise<string> {
  const { api_key, aws_access_key_id, aws_secret_access_key, aws_session_token, base_url } = trial.data;
  const region = String(trial.data.aws_region);
  const url = `${base_url ?? `https://bedrock.${encodeURIComponent(region)}.amazonaws.com`}/foundation-models`;
  if (api_key) return ask(trial, url, { headers: { authorization: `Bearer ${api_key}` } });
  if (!aws_access_key_id || !aws_secret_access_key)
    throw new Error('It needs api_key, or aws_access_key_id and aws_secret_access_key.');
  const { AwsV4Signer } = await import('aws4fetch');
  const { headers } = await new AwsV4Signer({
    url,
    region,
    service: 'bedrock',
    accessKeyId: String(aws_access_key_id),
    secretAccessKey: String(aws_secret_access_key),
    sessionToken: aws_session_token ? String(aws_session_token) : undefined,
  }).sign();
  return ask(trial, url, { headers: Object.fromEntries(headers) });
}

/** The answer's body is not repeated: a test must be no way to read a host. */
async function ask({ way, signal }: Trial, url: string, init: RequestInit): Promise<string> {
  const response = await way.sendSecret(url, { ...init, signal });
  await response.body?.cancel();
  const finding = `${new URL(url).host} answered with the status ${response.status}.`;
  if (!response.ok) throw new Error(finding);
  return finding;
}
