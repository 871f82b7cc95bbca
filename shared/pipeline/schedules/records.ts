import { type Cloud, expiry } from '../cloud.ts';
import { mapConcurrently } from '../concurrency.ts';
import { digest } from '../digest.ts';
import { scheduleKey, schedules } from '../ledger/schedules.ts';
import { FORMAT_VERSION } from '../storage/format.ts';
import type { PlannedSchedule } from './triggers.ts';

/** Tells the watchdog which schedules a project has from now on. */
export async function recordSchedules(
  cloud: Cloud,
  project: string,
  planned: readonly PlannedSchedule[],
): Promise<void> {
  const { ledger, settings } = cloud;
  const now = Date.now();
  const wanted = new Map(planned.map((schedule) => [digest(schedule.triggers.map(({ name }) => name)), schedule]));
  const items = await ledger.list(schedules, scheduleKey(project));
  const recorded = items.filter(({ endedAt }) => endedAt === undefined);
  const known = new Set(recorded.map(({ id }) => id));

  // A schedule that comes back replaces its ended item, so occurrences that are still unchecked move to another item.
  await mapConcurrently(
    items.filter(({ id, endedAt, checkAt }) => wanted.has(id) && endedAt !== undefined && checkAt !== undefined),
    (item) => ledger.write(schedules, { ...item, id: digest([item.id, item.endedAt]), revision: undefined }),
  );
  await mapConcurrently(
    [...wanted].filter(([id]) => !known.has(id)),
    ([id, schedule]) =>
      ledger.revise(schedules, scheduleKey(project, id), () => ({
        ...schedule,
        version: FORMAT_VERSION,
        project,
        id,
        checkedUntil: now,
        checkAt: now,
      })),
  );
  await mapConcurrently(
    recorded.filter(({ id }) => !wanted.has(id)),
    ({ id }) =>
      ledger.revise(
        schedules,
        scheduleKey(project, id),
        (item) => item && { ...item, endedAt: now, expires: expiry(settings) },
      ),
  );
}
