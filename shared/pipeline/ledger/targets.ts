import * as z from 'zod/mini';
import { expires, itemFields } from './item.ts';
import type { ItemKind, Key } from './ledger.ts';

/** A file or document that a project's deliveries overwrite. */
const TargetItem = z.object({
  ...itemFields,
  expires,
  id: z.string(),
  /** The run whose report it holds, or may hold if that run's lock was never released. */
  writer: z.optional(
    z.object({ id: z.string(), time: z.number(), occurrence: z.optional(z.number()), startedAt: z.number() }),
  ),
  /** The delivery that is writing the target, and the latest time at which its function can still be alive. */
  lock: z.optional(z.object({ delivery: z.string(), until: z.number() })),
});
export type TargetItem = z.infer<typeof TargetItem>;

export function targetKey(id: string): Key {
  return { pk: `target#${id}`, sk: 'target' };
}

export const targets: ItemKind<TargetItem> = { name: 'target', schema: TargetItem, keys: ({ id }) => targetKey(id) };
