import * as z from 'zod/mini';
import { Claim } from '../claim.ts';
import { StoredDiagnostics } from '../storage/diagnostics.ts';
import { CHANNELS } from '../topology.ts';
import { Bounce } from './bounces.ts';
import { expires, itemFields, sortable } from './item.ts';
import type { ItemKind, Key } from './ledger.ts';

const DeliveryItem = z.object({
  ...itemFields,
  expires,
  run: z.string(),
  chunk: z.int(),
  copy: z.int(),
  /** The position of the publish block in the document. */
  block: z.int(),
  /** The copy's display name: `statement["C-1001"]`, or `statement[3]` if it has no key. */
  copyName: z.string(),
  key: z.optional(z.string()),
  label: z.string(),
  round: z.int(),
  status: z.enum(['pending', 'delivered', 'skipped', 'failed']),
  /** Absent when it never had a plan: its block was left out, or could not be evaluated. */
  channel: z.optional(z.enum(CHANNELS)),
  /** The round in which its copy was rendered and its plan stored. Absent for round 0. */
  renderedIn: z.optional(z.int()),
  /** A mail's recipients, shortened for display. */
  recipients: z.optional(z.string()),
  /** The file or document that the delivery overwrites. The text is for display, and may be redacted or shortened. */
  target: z.optional(z.object({ digest: z.string(), text: z.string() })),
  claim: z.optional(Claim),
  /** Set if it failed only because its copy did, so that its errors come from rendering and not from a send. */
  failedWithCopy: z.optional(z.boolean()),
  /** Where the document went. */
  destination: z.optional(z.string()),
  /** SES's ids for the mails of the attempt that completed it. */
  messageIds: z.optional(z.array(z.string())),
  bounces: z.optional(z.array(Bounce)),
  diagnostics: StoredDiagnostics,
});
export type DeliveryItem = z.infer<typeof DeliveryItem>;
export type DeliveryName = Pick<DeliveryItem, 'run' | 'chunk' | 'copy' | 'block'>;

export function deliveryKey(name: DeliveryName): Key {
  const { pk, sk } = copyDeliveries(name);
  return { pk, sk: sk + sortable(name.block) };
}

export function copyDeliveries({ run, chunk, copy }: Omit<DeliveryName, 'block'>): Key {
  const { pk, sk } = chunkDeliveries(run, chunk);
  return { pk, sk: `${sk}${sortable(copy)}#` };
}

export function chunkDeliveries(run: string, chunk: number): Key {
  return { pk: `chunk#${run}#${chunk}`, sk: 'delivery#' };
}

export function deliveryId({ run, copy, block }: DeliveryName): string {
  return `${run}-${copy}-${block}`;
}

/**
 * Whether a failed delivery may still have arrived. A crash while writing a target does not count: writing twice is
 * safe.
 */
export function mayHaveArrived({ diagnostics, target, failedWithCopy }: DeliveryItem): boolean {
  if (failedWithCopy) return false;
  return diagnostics.some(({ id }) => id === 'outcome-unknown' || (id === 'function-died' && !target));
}

export const deliveries: ItemKind<DeliveryItem> = { name: 'delivery', schema: DeliveryItem, keys: deliveryKey };

/** A completed step of a delivery, such as one mail that was sent. */
const StepItem = z.object({
  ...itemFields,
  expires,
  delivery: z.string(),
  /** A digest of the publisher's name for the step. */
  step: z.string(),
  /** A packed value, sealed. */
  result: z.string(),
});
export type StepItem = z.infer<typeof StepItem>;

export function stepKey(delivery: string, step = ''): Key {
  return { pk: `delivery#${delivery}`, sk: `step#${step}` };
}

export const steps: ItemKind<StepItem> = {
  name: 'step',
  schema: StepItem,
  keys: ({ delivery, step }) => stepKey(delivery, step),
};
