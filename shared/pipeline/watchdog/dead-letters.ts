import { messageOf } from '../../core/errors.ts';
import { counted } from '../../core/wording.ts';
import { type Cloud, expiry } from '../cloud.ts';
import { mapConcurrently } from '../concurrency.ts';
import { failDelivery } from '../deliveries/transitions.ts';
import { deadLetterKey, deadLetters } from '../ledger/dead-letters.ts';
import { deliveries, deliveryKey } from '../ledger/deliveries.ts';
import { hasEnded, isCurrent, runKey, runs } from '../ledger/runs.ts';
import { commitDelivered } from '../memory/copy-memory.ts';
import { DeliverMessage, RenderMessage, StartMessage } from '../messages.ts';
import { sendAlert } from '../notices.ts';
import { failChunk } from '../rendering/after-rendering.ts';
import { completeChunkIfDone } from '../runs/chunk-completion.ts';
import { openRun } from '../runs/open.ts';
import { endRun } from '../runs/transitions.ts';
import { failure, shorten } from '../storage/diagnostics.ts';
import { FORMAT_VERSION, parseFormat } from '../storage/format.ts';
import type { Received } from '../storage/queue.ts';
import { FUNCTIONS, QUEUES, type QueueName } from '../topology.ts';

const MAX_MESSAGES = 500;
const MAX_SHOWN = 10;

/** Fails the work behind each dead letter, so that its run ends and can be retried, and alerts once for each queue. */
export async function drainDeadLetters(cloud: Cloud, queues: readonly QueueName[], until: number): Promise<void> {
  // The queues are polled concurrently, because each empty one waits for the full long-poll time.
  const found = await mapConcurrently(queues, async (queue) => ({ queue, letters: await collect(cloud, queue) }));
  for (const { queue, letters } of found) {
    const handled: Received[] = [];
    for (const letter of letters) {
      if (Date.now() > until) break;
      // If this fails, the alert still reports the dead letter, and its run ends at its deadline.
      await failWork(cloud, queue, letter).catch((error) => cloud.log('error', messageOf(error)));
      handled.push(letter);
    }
    cloud.about({});
    await report(cloud, queue, handled);
    await mapConcurrently(handled, ({ receipt }) => cloud.deadLetterQueue(queue).delete(receipt));
  }
}

async function collect(cloud: Cloud, queue: QueueName): Promise<Received[]> {
  const letters: Received[] = [];
  while (letters.length < MAX_MESSAGES) {
    const batch = await cloud.deadLetterQueue(queue).receive(FUNCTIONS.watchdog.timeoutSeconds);
    if (batch.length === 0) break;
    letters.push(...batch);
  }
  return letters;
}

async function failWork(cloud: Cloud, queue: QueueName, { body, sentAt, deliveryError }: Received): Promise<void> {
  if (queue === 'ingest') return;
  const cause = `The function ${queue} did not finish this in ${QUEUES[queue].maxReceiveCount} attempts`;
  const diagnostics = [
    deliveryError
      ? failure('trigger-undelivered', `EventBridge could not start the run: ${deliveryError}`)
      : failure('dead-letter', cause, 'Look for the run id in the logs of that function.'),
  ];
  if (queue === 'start-run') {
    const message = parseFormat(StartMessage, body, 'The dead letter');
    const run = await openRun(cloud, message, sentAt);
    const unfinished = run?.stage !== 'dispatched' || message.kind === 'approve';
    if (run && unfinished) await endRun(cloud, run, [...diagnostics, ...(run.setback ?? [])]);
    return;
  }
  const message = queue.startsWith('render')
    ? parseFormat(RenderMessage, body, 'The dead letter')
    : parseFormat(DeliverMessage, body, 'The dead letter');
  cloud.about({ runId: message.run });
  const run = await cloud.ledger.read(runs, runKey(message.run));
  if (run && hasEnded(run)) return commitDelivered(cloud, run, message.chunk);
  if (!isCurrent(run, message.round)) return;
  if (message.kind === 'render') return failChunk(cloud, run, message.chunk, diagnostics);
  const delivery = await cloud.ledger.read(deliveries, deliveryKey(message));
  const lastErrors = delivery?.diagnostics.filter(({ severity }) => severity === 'error') ?? [];
  if (delivery) await failDelivery(cloud, delivery, [...diagnostics, ...lastErrors]);
  await completeChunkIfDone(cloud, run, message.chunk);
}

/** Sends one alert for all of a queue's dead letters, because a failed burst could otherwise send thousands. */
async function report(cloud: Cloud, queue: QueueName, letters: readonly Received[]): Promise<void> {
  const { ledger, settings } = cloud;
  const known = await mapConcurrently(letters, ({ id }) => ledger.read(deadLetters, deadLetterKey(queue, id)));
  const fresh = letters.filter((_, index) => !known[index]).map(({ id, body }) => ({ id, body: withoutKey(body) }));
  if (fresh.length === 0) return;
  const advice =
    queue === 'ingest'
      ? 'An upload may not be live. Fix the cause, then push the project again.'
      : 'The runs that they belong to end as failed. Fix the cause, then retry those.';
  await sendAlert(cloud, {
    kind: 'dead-letters',
    subject: `${counted(fresh.length, 'dead letter')} from ${queue}`,
    lines: [
      `The logs of the function ${queue} show the cause. ${advice}`,
      '',
      ...fresh.slice(0, MAX_SHOWN).map(({ body }) => body),
    ],
  });
  await mapConcurrently(fresh, async (letter) => {
    await ledger.write(deadLetters, { version: FORMAT_VERSION, expires: expiry(settings), queue, ...letter });
    cloud.count('DeadLetters');
  });
}

/** Removes the encryption key that a run request carries, so that it does not appear in an alert. */
function withoutKey(body: string): string {
  return shorten(body.replace(/,"key":"[A-Za-z0-9+/]{43}="/, ''), 2000);
}
