import { SignInMethod } from '../../../gen/mandate/identity/v1/provider_pb.js';
import { Cache } from '../../platform/announcements/cache.js';
import { ApiError, type Reason } from '../../platform/errors.js';
import type { Platform } from '../../platform/platform.js';
import type { Call } from '../../rpc/call.js';
import { saveSwitch, selectSwitches } from './queries.js';

const catalogue = {
  password: { value: SignInMethod.PASSWORD, title: 'Password login', reason: 'PASSWORD_LOGIN_DISABLED' },
  single_sign_on: {
    value: SignInMethod.SINGLE_SIGN_ON,
    title: 'Single sign-on',
    reason: 'SINGLE_SIGN_ON_DISABLED',
  },
  direct_login: { value: SignInMethod.DIRECT_LOGIN, title: 'DirectLogin', reason: 'DIRECT_LOGIN_DISABLED' },
  outside_jwt: {
    value: SignInMethod.OUTSIDE_JWT,
    title: "Taking an outside issuer's JWT",
    reason: 'OUTSIDE_JWT_DISABLED',
  },
  gateway_login: {
    value: SignInMethod.GATEWAY_LOGIN,
    title: 'GatewayLogin',
    reason: 'GATEWAY_LOGIN_DISABLED',
  },
  dauth: { value: SignInMethod.DAUTH, title: 'DAuth', reason: 'DAUTH_DISABLED' },
} as const satisfies Record<string, { value: SignInMethod; title: string; reason: Reason }>;

export type Method = keyof typeof catalogue;

const allMethods = Object.keys(catalogue) as Method[];

export const methodsTopic = 'sign_in/methods';

/** The switches of the ways in: the operator's defaults, under what a system admin has set. */
export class Methods {
  readonly #cache: Cache<Record<Method, boolean>>;

  constructor(private readonly platform: Platform) {
    this.#cache = new Cache(platform.announcements, 1);
  }

  async isOn(method: Method): Promise<boolean> {
    const switches = await this.#read();
    return switches[method] && (method !== 'direct_login' || switches.password);
  }

  async require(method: Method): Promise<void> {
    if (await this.isOn(method)) return;
    const { reason, title } = catalogue[method];
    throw new ApiError(reason, `${title} is switched off. Sign in another way, or ask a system admin.`);
  }

  async listOn(): Promise<SignInMethod[]> {
    const areOn = await Promise.all(allMethods.map((method) => this.isOn(method)));
    return allMethods.filter((_, index) => areOn[index]).map((method) => catalogue[method].value);
  }

  set(call: Call, value: SignInMethod, enabled: boolean): Promise<void> {
    const method = String(allMethods.find((name) => catalogue[name].value === value));
    return call.commit(
      { resource: `sign_in_method/${method}`, details: { enabled } },
      async (trx, announce) => {
        await saveSwitch(trx, method, enabled);
        announce(methodsTopic);
      },
    );
  }

  async #read(): Promise<Record<Method, boolean>> {
    const { db, config } = this.platform;
    return (
      this.#cache.get(methodsTopic) ??
      this.#cache.load(methodsTopic, async () => {
        const rows = await selectSwitches(db);
        const set = Object.fromEntries(rows.map(({ method, enabled }) => [method, enabled]));
        return { value: { ...config.signIn.methods, ...set }, topics: [methodsTopic] };
      })
    );
  }
}
