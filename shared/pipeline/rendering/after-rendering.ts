import type { Diagnostic } from '../../core/diagnostic.ts';
import type { Cloud } from '../cloud.ts';
import { mapConcurrently } from '../concurrency.ts';
import { queueDeliveries } from '../deliveries/dispatch.ts';
import { failDelivery } from '../deliveries/transitions.ts';
import { progress, progressKey } from '../ledger/chunks.ts';
import type { DeliveryItem } from '../ledger/deliveries.ts';
import { chunkCount, type RunItem } from '../ledger/runs.ts';
import { completeChunkIfDone } from '../runs/chunk-completion.ts';
import { readChunkItems } from '../runs/chunk-items.ts';
import { releaseDeliveries, waitsForAllCopies } from './release.ts';
import { resumeChunk } from './resume.ts';
import { markChunkGivenUp, saveCopy } from './transitions.ts';

/** Queues the deliveries of the chunk's rendered copies that need not wait. Returns all deliveries of the chunk. */
export async function queueReadyDeliveries(cloud: Cloud, run: RunItem, chunk: number): Promise<DeliveryItem[]> {
  const items = await readChunkItems(cloud.ledger, run.id, chunk);
  const copyOf = new Map(items.copies.map((copy) => [copy.index, copy]));
  const pending = items.deliveries.filter(({ status }) => status === 'pending');
  for (const delivery of pending) {
    const copy = copyOf.get(delivery.copy);
    if (copy?.status === 'failed') await failDelivery(cloud, delivery, copy.diagnostics, { failedWithCopy: true });
  }
  const ready = pending.filter((item) => !waitsForAllCopies(run, item) && copyOf.get(item.copy)?.status === 'rendered');
  await queueDeliveries(cloud, run, ready);
  return items.deliveries;
}

/** Queues a rendered chunk's deliveries and records its progress. It is safe to repeat, so it needs no claim. */
export async function afterChunkRendered(cloud: Cloud, run: RunItem, chunk: number): Promise<void> {
  const deliveries = await queueReadyDeliveries(cloud, run, chunk);
  const { rendered, waiting } = await cloud.ledger.addToSets(progress, progressKey(run.id, run.round), {
    sets: deliveries.some((item) => waitsForAllCopies(run, item)) ? ['rendered', 'waiting'] : ['rendered'],
    member: chunk,
    expires: run.expires,
  });
  if (waiting && rendered?.size === chunkCount(run)) {
    // A DynamoDB set has no order, and messages must name the copies in the same order each time.
    const chunks = [...waiting].sort((one, other) => one - other);
    await releaseDeliveries(cloud, run, chunks);
  }
  await completeChunkIfDone(cloud, run, chunk);
}

/** Fails the chunk's unrendered copies. The rendered ones are still delivered. */
export async function failChunk(cloud: Cloud, run: RunItem, index: number, diagnostics: Diagnostic[]): Promise<void> {
  const unrendered = await resumeChunk(cloud, run, index);
  await mapConcurrently(unrendered, ({ item }) => saveCopy(cloud, { ...item, status: 'failed', diagnostics }));
  await markChunkGivenUp(cloud, run, index);
  await afterChunkRendered(cloud, run, index);
}
