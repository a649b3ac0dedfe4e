import { ApiError } from '../../platform/errors.js';
import { defineMailJob, type QueueMail } from '../../platform/jobs/mailing.js';
import type { Mailer } from '../../platform/mail.js';
import type { Platform } from '../../platform/platform.js';
import { composeLetter, type LetterOrder } from './letters.js';

export type QueueLetter = QueueMail<LetterOrder>;

export function defineLetters(platform: Platform, mailer: Mailer): QueueLetter {
  return defineMailJob(platform, mailer, 'mail', (trx, order) => composeLetter(trx, platform.site, order));
}

export function mailNotConfigured(cure: string): ApiError {
  return new ApiError(
    'MAIL_NOT_CONFIGURED',
    `This server sends no mail: the operator has not set MANDATE_SMTP_URL. ${cure}`,
  );
}
