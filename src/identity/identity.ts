import type { Platform } from '../platform/platform.js';
import { PasswordHasher } from './accounts/hasher.js';
import { defineLetters, type QueueLetter } from './accounts/mailing.js';
import { SignInLimiter } from './logins/limiter.js';
import { Methods } from './logins/methods.js';
import { SigningKeys } from './logins/signing-keys.js';
import { Connections } from './providers/connections.js';

/** The platform, and the parts of this feature that keep state. */
export interface Identity extends Platform {
  readonly hasher: PasswordHasher;
  readonly signInLimiter: SignInLimiter;
  readonly methods: Methods;
  readonly signingKeys: SigningKeys;
  readonly connections: Connections;
  /** Absent on a server that sends no mail. */
  readonly queueLetter: QueueLetter | undefined;
}

export function createIdentity(platform: Platform): Identity {
  return {
    ...platform,
    hasher: new PasswordHasher(),
    signInLimiter: new SignInLimiter(platform),
    methods: new Methods(platform),
    signingKeys: new SigningKeys(platform),
    connections: new Connections(platform),
    queueLetter: platform.mailer && defineLetters(platform, platform.mailer),
  };
}
