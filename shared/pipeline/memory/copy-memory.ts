// `remember` in the cloud has three steps, each safe to repeat: a copy recalls `.last` before it is rendered, stages its
// new values afterwards, and commits them once its last delivery is made.
import type { ValueMap } from '../../core/value.ts';
import type { Copy, Last } from '../../language/report.ts';
import { type Cloud, expiry } from '../cloud.ts';
import { mapConcurrently } from '../concurrency.ts';
import { digest } from '../digest.ts';
import type { CopyItem } from '../ledger/copies.ts';
import { chunkDeliveries, deliveries } from '../ledger/deliveries.ts';
import {
  type CopyMemoryItem,
  copyMemories,
  copyMemoryKey,
  type MemoryEntry,
  memories,
  memoryKey,
} from '../ledger/memories.ts';
import { hasEnded, type RunItem } from '../ledger/runs.ts';
import { FORMAT_VERSION } from '../storage/format.ts';
import { latestBefore, withEntry } from './history.ts';
import { readValue, setExpiry, storeValue } from './stored-values.ts';

export interface Recalled {
  last: Last | null;
  item: CopyMemoryItem;
}

/**
 * Reads a copy's `.last`. The first attempt records which entry it found, so that later attempts and rounds see the
 * same.
 */
export async function recall(
  { ledger }: Cloud,
  run: RunItem,
  { chunk, index }: CopyItem,
  { key }: Copy,
): Promise<Recalled> {
  const name = { run: run.id, chunk, copy: index };
  let item = await ledger.read(copyMemories, copyMemoryKey(name));
  while (!item) {
    const memory = digest([run.project, run.document, run.schedule ?? null, key ?? null]);
    const last = latestBefore((await ledger.read(memories, memoryKey(memory)))?.entries ?? [], run.time) ?? null;
    const first = { version: FORMAT_VERSION, expires: run.expires, ...name, memory, last };
    item = (await ledger.write(copyMemories, first)) ?? (await ledger.read(copyMemories, copyMemoryKey(name)));
  }
  return { item, last: item.last && (await readValue(ledger, item.last.value)) };
}

/** @param time The run's time as templates see it. */
export async function stage(
  { ledger }: Cloud,
  run: RunItem,
  { item }: Recalled,
  time: string,
  values: ValueMap,
): Promise<void> {
  if (run.testRecipient) return;
  const next = {
    time: run.time,
    value: await storeValue(ledger, [run.id, item.memory], { time, values }, run.expires),
  };
  await ledger.revise(copyMemories, copyMemoryKey(item), (current = item) => ({ ...current, next }), item);
}

/**
 * Commits the values of the chunk's fully delivered copies. Call it before a delivery's message is deleted, even if the
 * run has ended, because the function that made the delivery may have died before it committed.
 */
export async function commitDelivered(cloud: Cloud, run: RunItem, chunk: number): Promise<void> {
  if (run.remembers === false) return;
  const { ledger } = cloud;
  const staged = (await ledger.list(copyMemories, copyMemoryKey({ run: run.id, chunk }))).filter(({ next }) => next);
  if (staged.length === 0) return;
  const all = await ledger.list(deliveries, chunkDeliveries(run.id, chunk));
  await mapConcurrently(staged, async (item) => {
    const own = all.filter(({ copy, status }) => copy === item.copy && status !== 'skipped');
    if (!item.next || own.length === 0 || own.some(({ status }) => status !== 'delivered')) return;
    if (hasEnded(run)) {
      // A new run for the same time may have corrected this one since it ended.
      const memory = await ledger.read(memories, memoryKey(item.memory));
      if (memory?.entries.some(({ time }) => time === run.time)) return;
    }
    await commit(cloud, item.memory, item.next);
    await ledger.write(copyMemories, { ...item, next: undefined });
  });
}

async function commit({ ledger, settings }: Cloud, id: string, next: MemoryEntry): Promise<void> {
  await setExpiry(ledger, next.value, undefined);
  let dropped: MemoryEntry[] = [];
  await ledger.revise(memories, memoryKey(id), (current) => {
    const entries = withEntry(current?.entries ?? [], next);
    dropped = [...(current?.entries ?? []), next].filter(({ value }) => !entries.some((kept) => kept.value === value));
    return { version: FORMAT_VERSION, id, entries };
  });
  // Dropped values expire later instead of being deleted, because a run that read one may still be retried.
  for (const { value } of dropped) await setExpiry(ledger, value, expiry(settings));
}
