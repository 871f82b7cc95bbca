import type { Diagnostic } from '../../core/diagnostic.ts';
import { TransientError } from '../../core/errors.ts';
import { Redactor } from '../../core/redaction.ts';
import { MINUTE_MS } from '../../core/time.ts';
import { type Attempt, afterFailure, crashedTooOften, Postponed } from '../claim.ts';
import type { CloudWithCatalog } from '../cloud.ts';
import { mapConcurrently } from '../concurrency.ts';
import type { Consumer } from '../consume.ts';
import { openRunHost, type RunHost, storableDiagnostics, storableError } from '../host/run-host.ts';
import { type DeliveryItem, deliveries, deliveryId, deliveryKey } from '../ledger/deliveries.ts';
import { isCurrent, type RunItem, runKey, runs } from '../ledger/runs.ts';
import { commitDelivered } from '../memory/copy-memory.ts';
import type { DeliverMessage } from '../messages.ts';
import { completeChunkIfDone } from '../runs/chunk-completion.ts';
import { endOverdueRun, reportDelay } from '../runs/transitions.ts';
import { failure, shorten } from '../storage/diagnostics.ts';
import { withMailTracking } from './mail-tracking.ts';
import { type AttemptState, publish, RunStoppedError } from './publish.ts';
import { SupersededError } from './target-lock.ts';
import {
  type ClaimedDelivery,
  claimDelivery,
  failDelivery,
  markDelivered,
  postponeDelivery,
  releaseDelivery,
  skipDelivery,
} from './transitions.ts';

/** What the deliveries of a batch that belong to one run share. */
interface RunState {
  run: RunItem;
  redactor: Redactor;
  host?: RunHost;
  /** The chunks in which a delivery has ended. */
  touched: Set<number>;
}

/** A run sends a delay alert when a destination asks for a wait this long, or a delivery has waited `LONG_WAIT_MS`. */
const LONG_WAIT_ASKED_MS = 10 * MINUTE_MS;
const LONG_WAIT_MS = 30 * MINUTE_MS;
const MIN_RECEIVES = 6;

export function deliveryBatch(cloud: CloudWithCatalog): Consumer<DeliverMessage> {
  const states = new Map<string, RunState>();
  const prefetched = new Map<string, DeliveryItem>();
  return {
    async prefetch(messages) {
      // SQS may deliver a message twice in one batch, and DynamoDB refuses a key that is repeated.
      const keys = new Map(messages.map((message) => [deliveryId(message), deliveryKey(message)]));
      for (const item of await cloud.ledger.readSome(deliveries, [...keys.values()])) {
        prefetched.set(deliveryId(item), item);
      }
    },
    async handle(message, attempt) {
      cloud.about({ runId: message.run });
      const name = `${message.run} ${message.round}`;
      let state = states.get(name);
      if (!state) {
        const run = await cloud.ledger.read(runs, runKey(message.run));
        if (!run) return;
        const isRunning: boolean = isCurrent(run, message.round);
        if (!isRunning || run.deadline <= Date.now()) {
          const isUnsent = prefetched.get(deliveryId(message))?.status === 'pending';
          if (!isUnsent) await commitDelivered(cloud, run, message.chunk);
          if (isRunning) await endOverdueRun(cloud, run);
          return;
        }
        state = { run, redactor: new Redactor(), touched: new Set() };
        states.set(name, state);
      }
      const claimed = await claimDelivery(cloud, message, attempt, prefetched.get(deliveryId(message)));
      if (claimed) await deliver(cloud, state, claimed, attempt);
      state.touched.add(message.chunk);
    },
    async finish() {
      for (const { run, touched } of states.values()) {
        cloud.about({ runId: run.id });
        await mapConcurrently([...touched], (chunk) => completeChunkIfDone(cloud, run, chunk));
      }
    },
  };
}

async function deliver(
  cloud: CloudWithCatalog,
  state: RunState,
  claimed: ClaimedDelivery,
  attempt: Attempt,
): Promise<void> {
  const { run, redactor } = state;
  const { item } = claimed;
  if (crashedTooOften(claimed.claim)) {
    const hint = 'It ran out of memory or time. Check the destination before you retry: the document may have arrived.';
    return failDelivery(cloud, item, [failure('function-died', 'The function died each time that it sent this', hint)]);
  }
  const trace: AttemptState = { warnings: [], advanced: false };
  const messageIds: string[] = [];
  let destination: string;
  try {
    state.host ??= await openRunHost(cloud, run, redactor);
    const host = withMailTracking(cloud.settings, state.host, item, messageIds);
    const place = await publish(cloud, { ...host, item: run }, claimed, attempt, trace);
    destination = shorten(redactor.text(String(place)));
  } catch (error) {
    if (error instanceof RunStoppedError) return releaseDelivery(cloud, item);
    if (error instanceof SupersededError) return skipDelivery(cloud, item, error.warning);
    const diagnostics = [
      ...storableError(redactor, error, trace.location),
      ...storableDiagnostics(redactor, trace.warnings),
    ];
    // A long recipient list may need many attempts, so the counts are reset whenever an attempt makes progress.
    const claim = trace.advanced
      ? afterFailure({ ...claimed.claim, failures: 0, deaths: 0 }, error, { ...attempt, receives: 1 })
      : afterFailure(claimed.claim, error, attempt);
    if (!claim) return failDelivery(cloud, item, diagnostics);
    await postponeDelivery(cloud, item, claim, diagnostics);
    const cause = describeWait(claimed, diagnostics);
    if (!run.delay && isLongWait(error, attempt, trace)) await reportDelay(cloud, run, cause);
    throw new Postponed(cause, claim.until - Date.now());
  }
  const receipt = { destination, ...(messageIds.length > 0 && { messageIds }) };
  await markDelivered(cloud, item, receipt, storableDiagnostics(redactor, trace.warnings));
}

function describeWait({ item }: ClaimedDelivery, [error]: Diagnostic[]): string {
  return `${item.copyName}, ${item.label}: ${error?.message}`;
}

function isLongWait(error: unknown, { sentAt, receives }: Attempt, { advanced }: AttemptState): boolean {
  if (error instanceof TransientError && (error.retryAfterMs ?? 0) >= LONG_WAIT_ASKED_MS) return true;
  // Age alone is not enough: in a large burst, a message can be old before its first attempt.
  return !advanced && receives >= MIN_RECEIVES && Date.now() - sentAt >= LONG_WAIT_MS;
}
