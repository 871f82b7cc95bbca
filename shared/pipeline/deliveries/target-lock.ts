import type { Diagnostic } from '../../core/diagnostic.ts';
import { messageOf, TransientError } from '../../core/errors.ts';
import type { Claim } from '../claim.ts';
import type { Cloud } from '../cloud.ts';
import { digest } from '../digest.ts';
import { type DeliveryItem, deliveryId } from '../ledger/deliveries.ts';
import { compareRuns, type RunItem } from '../ledger/runs.ts';
import { type TargetItem, targetKey, targets } from '../ledger/targets.ts';
import { FORMAT_VERSION } from '../storage/format.ts';

/** The target holds the report of a newer run. */
export class SupersededError extends Error {
  override readonly name = 'SupersededError';

  get warning(): Diagnostic {
    return { id: 'superseded', severity: 'warning', message: this.message };
  }
}

/** Lets one delivery at a time write a target, and none replace the report of a newer run. */
export async function withTargetLock<T>(
  cloud: Cloud,
  run: RunItem,
  delivery: DeliveryItem & { claim: Claim },
  write: () => Promise<T>,
): Promise<T> {
  const { target } = delivery;
  if (!target) return write();
  const id = digest([run.project, target.digest]);
  const lock = { delivery: deliveryId(delivery), until: delivery.claim.until };
  const fresh: TargetItem = { version: FORMAT_VERSION, expires: run.expires, id };
  const writer = { id: run.id, time: run.time, occurrence: run.occurrence, startedAt: run.startedAt };
  let earlierWriter: TargetItem['writer'];
  const take = (item = fresh): TargetItem => {
    if (item.lock && item.lock.delivery !== lock.delivery && item.lock.until > Date.now()) {
      throw new TransientError(`Another delivery is writing ${target.text}`, { retryAfterMs: 0 });
    }
    if (item.writer && compareRuns(item.writer, run) > 0) {
      throw new SupersededError(`${target.text} was not written, since it holds the newer run ${item.writer.id}`);
    }
    earlierWriter = item.writer;
    // The writer is recorded before the write, because this function may die right after it.
    return { ...item, lock, writer, expires: Math.max(item.expires, run.expires) };
  };
  const locked = (await cloud.ledger.revise(targets, targetKey(id), take, fresh)) ?? fresh;
  const unlocked = { ...locked, lock: undefined };

  const result = await write().catch(async (error: unknown) => {
    // If unlocking fails, the lock expires by itself. The write's error is the one to report.
    await cloud.ledger
      .write(targets, { ...unlocked, writer: earlierWriter })
      .catch((cause) => cloud.log('warn', messageOf(cause)));
    throw error;
  });
  await cloud.ledger.write(targets, unlocked);
  return result;
}
