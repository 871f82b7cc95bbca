import { TransientError } from '../../core/errors.ts';
import type { Value } from '../../core/value.ts';
import type { PublishCall } from '../../language/integration.ts';
import { OutcomeUnknownError } from '../../publishers/outcome-unknown.ts';
import { latestStart } from '../claim.ts';
import { digest } from '../digest.ts';
import { type DeliveryItem, deliveryId, stepKey, steps } from '../ledger/deliveries.ts';
import type { Ledger } from '../ledger/ledger.ts';
import { FORMAT_VERSION } from '../storage/format.ts';
import { seal, unseal } from '../storage/sealing.ts';
import { type PackedValue, pack, unpack } from '../storage/values.ts';

export interface StepsOptions {
  /** False on the very first attempt, when there is nothing to read. */
  triedBefore: boolean;
  /**
   * The run's encryption key. Results are encrypted, not masked, because they may hold a secret that the next attempt
   * needs.
   */
  key: string;
  deadline: number;
  /** Called before each step that follows another in this attempt. It throws to stop the delivery there. */
  beforeNext(): Promise<void>;
  onRecorded(): void;
}

/** Builds a publisher's `once`. Each step is a separate ledger item, so a recipient list of any length fits. */
export async function recordingSteps(
  ledger: Ledger,
  item: DeliveryItem,
  { triedBefore, key, deadline, beforeNext, onRecorded }: StepsOptions,
): Promise<PublishCall['once']> {
  const delivery = deliveryId(item);
  const earlier = triedBefore ? await ledger.list(steps, stepKey(delivery)) : [];
  const results = new Map(earlier.map(({ step, result }) => [step, result]));
  const lastStart = latestStart(deadline);
  let hasSent = false;
  const record = async (step: string, value: Value): Promise<string> => {
    const result = seal(JSON.stringify(pack(value)), key);
    await ledger.write(steps, { version: FORMAT_VERSION, expires: item.expires, delivery, step, result });
    return result;
  };
  return async <Result extends Value>(name: string, effect: () => Promise<Result>): Promise<Result> => {
    const step = digest(name);
    const recorded = results.get(step);
    if (recorded !== undefined) return unpack(JSON.parse(unseal(recorded, key)) as PackedValue) as Result;
    // A doubt holds for one round, because a person may choose to send the step again in the next.
    const doubt = digest([name, 'outcome-unknown', item.round]);
    if (results.has(doubt)) throw new OutcomeUnknownError('the destination', 'an earlier attempt got no answer');
    // A timeout in the middle of a step could repeat the step, so a long delivery continues in another invocation.
    if (hasSent && Date.now() > lastStart) {
      throw new TransientError('The function has too little time left for the rest', { retryAfterMs: 0 });
    }
    if (hasSent) await beforeNext();
    let value: Result;
    try {
      value = await effect();
    } catch (error) {
      if (error instanceof OutcomeUnknownError) {
        // A mail goes on to its other batches, and the function may die before the delivery is recorded as failed.
        hasSent = true;
        // A failure of the ledger must not replace the unknown outcome.
        await record(doubt, null).catch(() => {});
      }
      throw error;
    }
    results.set(step, await record(step, value ?? null));
    hasSent = true;
    onRecorded();
    return value;
  };
}
