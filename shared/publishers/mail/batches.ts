import { messageOf, ReportError, TransientError } from '../../core/errors.ts';
import type { PublishCall } from '../../language/integration.ts';
import { OutcomeUnknownError } from '../outcome-unknown.ts';
import { listAddresses } from './address.ts';
import type { Recipient } from './recipients.ts';

/** This is SES's limit for To, Cc and Bcc together. SMTP servers must accept at least 100. */
const RECIPIENTS_PER_MESSAGE = 50;

export interface Batch {
  number: number;
  recipients: Recipient[];
}

/** Sends a batch's message to some of its recipients, and returns the addresses that the server rejected. */
type SendBatch = (batch: Batch, pending: readonly Recipient[]) => Promise<string[]>;

interface Failure {
  missed: Recipient[];
  error: ReportError;
}

/** Tries every batch, even if others fail, and throws if any recipient did not get the mail. */
export async function sendInBatches(
  recipients: Recipient[],
  once: PublishCall['once'],
  send: SendBatch,
): Promise<void> {
  const failures: Failure[] = [];
  let throttle: ReportError | undefined;
  for (let start = 0, number = 1; start < recipients.length; start += RECIPIENTS_PER_MESSAGE, number++) {
    const batch = { number, recipients: recipients.slice(start, start + RECIPIENTS_PER_MESSAGE) };
    let pending = batch.recipients;
    try {
      // An SMTP server may accept some recipients and defer others. Each round delivers to at least one, or throws.
      for (let round = 1; pending.length > 0; round++) {
        const rejected = await once(`batch-${number}.${round}`, () =>
          throttle ? Promise.reject(throttle) : send(batch, pending),
        );
        pending = pending.filter(({ address }) => rejected.includes(address));
      }
    } catch (error) {
      if (!(error instanceof ReportError)) {
        // Whatever stops the delivery must not hide that an earlier batch may have arrived, or a retry would resend it.
        if (!failures.some((failure) => failure.error instanceof OutcomeUnknownError)) throw error;
        const missed = [...pending, ...recipients.slice(start + RECIPIENTS_PER_MESSAGE)];
        failures.push({ missed, error: new ReportError(messageOf(error) || 'Sending was stopped', { cause: error }) });
        break;
      }
      if (error.id === 'throttled') throttle = error;
      failures.push({ missed: pending, error });
    }
  }
  if (failures.length > 0) throw combine(failures, recipients.length);
}

function combine(failures: readonly Failure[], total: number): ReportError {
  const errors = failures.map(({ error }) => error);
  const reached = total - failures.reduce((count, { missed }) => count + missed.length, 0);
  const causes = [...new Set(errors.map(({ message }) => message))].map((cause) => {
    const affected = failures.flatMap(({ error, missed }) => (error.message === cause ? missed : []));
    return `${cause} (for ${listAddresses(affected)})`;
  });
  const message = [...causes, ...(reached > 0 ? [`${reached} of ${total} recipients have the mail`] : [])].join('. ');

  const unknown = errors.find((error) => error instanceof OutcomeUnknownError);
  const transient = errors.filter((error) => error instanceof TransientError).at(-1);
  const cause = unknown ?? transient ?? errors[0];
  const options = { cause, hint: cause?.hint, ...(cause?.id && { id: cause.id }) };
  // An unknown outcome must not be retried automatically: a retry would resend a batch that may have arrived.
  if (unknown || !transient) return new ReportError(message, options);
  return new TransientError(message, { ...options, retryAfterMs: transient.retryAfterMs });
}
