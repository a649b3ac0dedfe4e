import type { Environment } from './environment.js';
import * as parse from './parsers.js';

export type RedisSettings = NonNullable<ReturnType<typeof readRedis>['servers']>;

const defaultPorts = { primary: 6379, cluster: 6379, sentinel: 26_379 };

export function readRedis(env: Environment) {
  return {
    servers: env.optional('REDIS_URL', readUrl),
    prefix: env.read(
      'MANDATE_REDIS_PREFIX',
      parse.matching(/^[\w.:-]{1,64}$/, "up to 64 letters, digits, '_', '.', ':' and '-'"),
      'mandate',
    ),
  };
}

/** The URL standard allows only one host, so the list of them is taken out first. */
function readUrl(text: string) {
  const [, scheme, kind, login = '', hosts, rest = ''] =
    /^(rediss?)\+(cluster|sentinel):\/\/([^/?#]*@)?([^/?#]+)(.*)$/.exec(text) ?? [];
  const single = parse.storeUrl('redis', 'rediss')(hosts ? `${scheme}://${login}host${rest}` : text);
  const url = new URL(single.replace('@/', '@localhost/'));
  const topology = (kind ?? 'primary') as keyof typeof defaultPorts;
  const [name = '', database = '0'] = url.pathname.split('/').slice(1);
  if (topology === 'sentinel' && !(name && /^\d+$/.test(database)))
    throw new Error("must end with the primary's name, as in redis+sentinel://host1,host2/mymaster.");
  return {
    topology,
    url: single,
    /** The sentinels, or some of a cluster's nodes. */
    addresses: (hosts ? parse.listOf(parse.hostAndPort)(hosts) : []).map(({ host, port }) => ({
      host,
      port: port ?? defaultPorts[topology],
    })),
    hasTls: url.protocol === 'rediss:',
    login: hosts
      ? { username: decodeURIComponent(url.username), password: decodeURIComponent(url.password) }
      : {},
    sentinel: {
      name,
      db: Number(database),
      sentinelPassword: url.searchParams.get('sentinel_password') ?? '',
    },
  };
}
