import type * as z from 'zod/mini';
import { messageOf } from '../core/errors.ts';
import { type Attempt, backoffMs, latestStart, Postponed } from './claim.ts';
import type { Cloud } from './cloud.ts';
import { parseFormat, UnreadableError } from './storage/format.ts';
import type { QueueName } from './topology.ts';

/** Handles the messages of one batch, one at a time. */
export interface Consumer<M> {
  /** Called before the first message, with all of them. If it throws, they are handled all the same. */
  prefetch?(messages: M[]): Promise<void>;
  /** The message is deleted unless this throws. */
  handle(message: M, attempt: Attempt): Promise<void>;
  /** Called after the last message. If it throws, no message of the batch is deleted. */
  finish?(): Promise<void>;
}

export interface Envelope extends Omit<Attempt, 'deadline'> {
  body: string;
  receipt: string;
}

/**
 * An unreadable message is retried in case a deployment in progress can read it. Otherwise it becomes a dead letter.
 */
const UNREADABLE_DELAY_MS = 30_000;

/** Passes each message to the consumer. If that fails, it sets when the message becomes visible again. */
export function consume<M>(
  cloud: Cloud,
  {
    queue,
    schema,
    consumer,
    deadline,
  }: { queue: QueueName; schema: z.ZodMiniType<M>; consumer: Consumer<M>; deadline: number },
): (envelope: Envelope) => Promise<void> {
  const lastStart = latestStart(deadline);
  return async ({ body, receipt, ...attempt }) => {
    cloud.about({});
    try {
      if (Date.now() > lastStart) throw new Postponed('Too little time is left for another message', 0);
      await consumer.handle(parseFormat(schema, body, 'The message'), { ...attempt, deadline });
    } catch (error) {
      const delayMs = delayAfter(error, attempt.receives);
      cloud.log(
        error instanceof Postponed ? 'warn' : 'error',
        `${messageOf(error)} (again in ${Math.ceil(delayMs / 1000)} s)`,
      );
      // If this call fails, the message returns after the queue's visibility timeout.
      await cloud
        .queue(queue)
        .hide(receipt, delayMs)
        .catch((cause) => cloud.log('warn', messageOf(cause)));
      throw error;
    }
  };
}

/** Lets the consumer read ahead. Any problem comes up again, and is reported, when its own message is handled. */
export async function prefetch<M>(
  cloud: Cloud,
  { schema, consumer }: { schema: z.ZodMiniType<M>; consumer: Consumer<M> },
  bodies: readonly string[],
): Promise<void> {
  try {
    await consumer.prefetch?.(bodies.map((body) => parseFormat(schema, body, 'A message')));
  } catch (error) {
    cloud.log('warn', `Reading ahead failed: ${messageOf(error)}`);
  }
}

function delayAfter(error: unknown, receives: number): number {
  if (error instanceof Postponed) return error.delayMs;
  return error instanceof UnreadableError ? UNREADABLE_DELAY_MS : backoffMs(receives);
}
