// Every write of a delivery's ledger item is in this file. docs/operating.md has the diagram of its states.
import type { Diagnostic } from '../../core/diagnostic.ts';
import { type Attempt, type Claim, takeClaim } from '../claim.ts';
import type { Cloud } from '../cloud.ts';
import { type Bounce, newBounces } from '../ledger/bounces.ts';
import { type DeliveryItem, type DeliveryName, deliveries, deliveryKey, mayHaveArrived } from '../ledger/deliveries.ts';
import type { RunItem } from '../ledger/runs.ts';
import { abridge } from '../storage/diagnostics.ts';

/** Keeps the ledger item small. The alert lists the other bounces. */
const MAX_BOUNCES = 100;

type Store = Pick<Cloud, 'ledger'>;

export interface ClaimedDelivery {
  item: DeliveryItem;
  claim: Claim;
  /** False on the very first attempt. */
  triedBefore: boolean;
}

/** Creates a delivery as `pending`, `skipped` or `failed`. `earlier` is the item that a previous attempt recorded. */
export async function createDelivery({ ledger }: Store, item: DeliveryItem, earlier?: DeliveryItem): Promise<void> {
  const create = (current?: DeliveryItem): DeliveryItem | undefined =>
    current?.status === 'delivered' || current?.claim?.held ? undefined : item;
  await ledger.revise(deliveries, deliveryKey(item), create, earlier ?? item);
}

/**
 * Claims a delivery for sending. Returns `undefined` if it has ended or belongs to another round.
 *
 * @param known The item as it was at some time after its message was received. It saves a read.
 */
export async function claimDelivery(
  { ledger }: Store,
  name: DeliveryName & { round: number },
  attempt: Attempt,
  known?: DeliveryItem,
): Promise<ClaimedDelivery | undefined> {
  let triedBefore = name.round > 0;
  const claim = (current?: DeliveryItem): DeliveryItem | undefined => {
    if (current?.status !== 'pending' || current.round !== name.round) return undefined;
    triedBefore ||= current.claim !== undefined;
    return { ...current, claim: takeClaim(current.claim, attempt) };
  };
  const item = await ledger.revise(deliveries, deliveryKey(name), claim, known);
  return item?.claim && { item, claim: item.claim, triedBefore };
}

/** Keeps the delivery `pending`. It is not tried again before the claim ends. */
export async function postponeDelivery(
  cloud: Cloud,
  item: DeliveryItem,
  claim: Claim,
  diagnostics: Diagnostic[],
): Promise<void> {
  await update(cloud, item, (current) => ({ claim, diagnostics: withDiagnostics(current, diagnostics) }));
  cloud.count('DeliveriesDeferred');
}

/**
 * Marks a delivery `delivered` from any state and round, because it was sent whatever has happened to the run since.
 */
export async function markDelivered(
  cloud: Cloud,
  item: DeliveryItem,
  receipt: Pick<DeliveryItem, 'destination' | 'messageIds'>,
  warnings: Diagnostic[],
): Promise<void> {
  await update(cloud, item, (current) => ({
    ...receipt,
    status: 'delivered',
    claim: undefined,
    diagnostics: withDiagnostics(current, warnings),
  }));
  cloud.log('info', `${item.copyName}, ${item.label} is delivered`);
  cloud.count('DeliveriesSent');
}

/** Releases the claim and keeps the delivery `pending`, because its run has ended. A retry can still send it. */
export async function releaseDelivery(store: Store, item: DeliveryItem): Promise<void> {
  await update(store, item, () => ({ claim: undefined }));
}

/** Changes `pending` to `skipped`, because a newer run has written the same target. */
export async function skipDelivery(store: Store, item: DeliveryItem, reason: Diagnostic): Promise<void> {
  await update(store, item, (current) => ({
    status: 'skipped',
    claim: undefined,
    diagnostics: withDiagnostics(current, [reason]),
  }));
}

/** Changes `pending` to `failed`. A failure from an earlier round counts only if that send may have arrived. */
export async function failDelivery(
  cloud: Cloud,
  item: DeliveryItem,
  diagnostics: Diagnostic[],
  cause: Pick<DeliveryItem, 'failedWithCopy'> = {},
): Promise<void> {
  const failed = await update(cloud, item, (current) =>
    current.status === 'pending' && (current.round === item.round || mayHaveArrived({ ...item, ...cause, diagnostics }))
      ? { ...cause, status: 'failed', claim: undefined, diagnostics: withDiagnostics(current, diagnostics) }
      : undefined,
  );
  if (!failed) return;
  cloud.log('error', `${item.copyName}, ${item.label} failed: ${diagnostics[0]?.message}`);
  cloud.count('DeliveriesFailed');
}

/**
 * Makes a `failed` or `pending` delivery `pending` in the retry's round, if it has a plan. One that may have arrived
 * stays failed unless the retry has `--unknown`. Returns the delivery's latest state.
 */
export async function retryDelivery(
  store: Store,
  item: DeliveryItem,
  { round, resendUnknown }: RunItem,
): Promise<DeliveryItem> {
  let latest = item;
  const retried = await update(store, item, (current) => {
    latest = current;
    if (current.round >= round || !current.channel || current.status === 'delivered' || current.status === 'skipped')
      return undefined;
    if (mayHaveArrived(current) && !resendUnknown) return undefined;
    return {
      round,
      status: 'pending',
      failedWithCopy: undefined,
      // A function of the last round may still be sending it.
      claim: current.claim?.held ? { ...current.claim, failures: 0, deaths: 0 } : undefined,
      diagnostics: current.diagnostics.filter(({ severity }) => severity === 'warning'),
    };
  });
  return retried ?? latest;
}

/** Records bounces without changing the status, so that a retry does not send the mail again. */
export async function recordBounces(store: Store, item: DeliveryItem, reported: readonly Bounce[]): Promise<void> {
  await update(store, item, (current) => ({
    bounces: [...(current.bounces ?? []), ...newBounces(current, reported)].slice(0, MAX_BOUNCES),
  }));
}

/** The latest errors, and the warnings that the delivery has gathered. */
function withDiagnostics({ diagnostics }: DeliveryItem, latest: readonly Diagnostic[]): Diagnostic[] {
  const kept = diagnostics.filter(
    ({ severity, message }) => severity === 'warning' && !latest.some((other) => other.message === message),
  );
  return abridge([...latest, ...kept]);
}

function update(
  { ledger }: Store,
  item: DeliveryItem,
  change: (current: DeliveryItem) => Partial<DeliveryItem> | undefined,
): Promise<DeliveryItem | undefined> {
  const revised = (current = item): DeliveryItem | undefined => {
    const fields = change(current);
    return fields && { ...current, ...fields };
  };
  return ledger.revise(deliveries, deliveryKey(item), revised, item);
}
