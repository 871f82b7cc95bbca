import type { Cloud } from '../cloud.ts';
import { chunkKey, chunks, progress, progressKey } from '../ledger/chunks.ts';
import { copies, copyKey } from '../ledger/copies.ts';
import { chunkDeliveries, deliveries } from '../ledger/deliveries.ts';
import { chunkCount, type RunItem } from '../ledger/runs.ts';
import { commitDelivered } from '../memory/copy-memory.ts';
import { markChunkCompleted } from '../rendering/transitions.ts';
import { countChunk } from './counts.ts';
import { endRun } from './transitions.ts';

/**
 * Completes a chunk if nothing in it is pending, and ends the run if it was the last chunk. Call it after each change
 * to the chunk's items and before deleting the message. It recounts the items, so a crash or a duplicate message cannot
 * leave a wrong count.
 */
export async function completeChunkIfDone(cloud: Cloud, run: RunItem, index: number): Promise<void> {
  const { ledger } = cloud;
  await commitDelivered(cloud, run, index);
  // In a burst, this cheap check usually ends the call. The deliveries are listed again after the chunk is read.
  if (await ledger.hasStatus(chunkDeliveries(run.id, index), 'pending')) return;
  const chunk = await ledger.read(chunks, chunkKey(run.id, index));
  if (chunk?.round !== run.round || !chunk.rendered) return;
  if (!chunk.tally) {
    const sent = await ledger.list(deliveries, chunkDeliveries(run.id, index));
    if (sent.some(({ status }) => status === 'pending')) return;
    const tally = countChunk(run, index, {
      deliveries: sent,
      copies: await ledger.list(copies, copyKey(run.id, index)),
    });
    await markChunkCompleted(cloud, chunk, tally);
  }
  const { settled } = await ledger.addToSets(progress, progressKey(run.id, run.round), {
    sets: ['settled'],
    member: index,
    expires: run.expires,
  });
  if (settled?.size === chunkCount(run)) await endRun(cloud, run, []);
}
