import { HOUR_MS, MINUTE_MS, Time } from '../../core/time.ts';
import { counted } from '../../core/wording.ts';
import { firingTimes } from '../../cron/occurrences.ts';
import type { Cloud } from '../cloud.ts';
import { mapConcurrently } from '../concurrency.ts';
import { runKey, runs } from '../ledger/runs.ts';
import { type ScheduleItem, scheduleKey, schedules } from '../ledger/schedules.ts';
import { sendAlert } from '../notices.ts';
import { newRunCommand } from '../runs/commands.ts';
import { scheduledRunId } from '../runs/identity.ts';
import { parseSchedulePath } from '../schedules/triggers.ts';
import { WATCHDOG_MINUTES } from '../topology.ts';
import { repairTriggers } from './repair.ts';

/** How long a trigger may wait in its queue before its occurrence counts as missed. */
const GRACE_MS = 30 * MINUTE_MS;
/** Triggers are inspected every hour, and also this long before an occurrence, which leaves time for a repair. */
const LEAD_MS = 3 * WATCHDOG_MINUTES * MINUTE_MS;
const MAX_OCCURRENCES = 200;
const MAX_SHOWN = 20;

interface Check {
  item: ScheduleItem;
  missed: number[];
  checkedUntil: number;
}

/** Repairs the triggers that are due for a check, and sends one alert for all the occurrences that started no run. */
export async function checkSchedules(cloud: Cloud, until: number): Promise<void> {
  const { ledger } = cloud;
  const now = Date.now();
  const checks: Check[] = [];
  for await (const { project, id } of ledger.due(schedules, now)) {
    if (Date.now() > until) break;
    // Postponing the check stops a second watchdog from taking it, and makes it due again if this one fails.
    const item = await ledger.revise(schedules, scheduleKey(project, id), (latest) =>
      latest?.checkAt !== undefined && latest.checkAt <= now ? { ...latest, checkAt: now + LEAD_MS / 3 } : undefined,
    );
    if (item) checks.push(await findMissed(cloud, item, now));
  }
  await reportMissed(cloud, checks);
  const record = ({ item, checkedUntil: reached }: Check, isComplete: boolean): Promise<unknown> =>
    ledger.revise(schedules, scheduleKey(item.project, item.id), (latest) => {
      if (!latest) return undefined;
      const checked = { ...latest, checkedUntil: Math.max(reached, latest.checkedUntil) };
      return isComplete ? { ...checked, checkAt: nextCheck(checked, now) } : checked;
    });
  // What has been reported is recorded at once, so that a failed repair does not repeat the alert.
  await mapConcurrently(
    checks.filter(({ missed }) => missed.length > 0),
    (check) => record(check, false),
  );
  // A check stays due until its triggers are inspected, because the next one may come after the occurrence.
  const errors: unknown[] = [];
  for (const [project, own] of Map.groupBy(checks, ({ item }) => item.project)) {
    const live = own.map(({ item }) => item).filter(({ endedAt }) => endedAt === undefined);
    try {
      const isComplete = live.length === 0 || (await repairTriggers(cloud, project, live));
      await mapConcurrently(own, (check) => record(check, isComplete));
    } catch (error) {
      errors.push(error);
    }
  }
  cloud.about({});
  if (errors.length > 0) throw errors[0];
}

function occurrencesAfter({ recurrence, triggers }: ScheduleItem, after: number, count: number): number[] {
  // Only AWS knows the times of a rate that version 1 created.
  return recurrence.kind === 'rate' && !triggers[0].intervalMs ? [] : firingTimes(recurrence, after, count);
}

async function findMissed({ ledger, settings }: Cloud, item: ScheduleItem, now: number): Promise<Check> {
  const names = parseSchedulePath(item.triggers[0].schedule);
  const end = Math.min(now - GRACE_MS, item.endedAt ?? now);
  const times = occurrencesAfter(item, item.checkedUntil, MAX_OCCURRENCES).filter((time) => time <= end);
  const found = await mapConcurrently(times, (time) =>
    ledger.read(runs, runKey(scheduledRunId(settings.environment, names, time))),
  );
  return { item, missed: times.filter((_, index) => !found[index]), checkedUntil: times[MAX_OCCURRENCES - 1] ?? end };
}

function nextCheck(item: ScheduleItem, now: number): number | undefined {
  const [unchecked = Infinity] = occurrencesAfter(item, item.checkedUntil, 1);
  if (item.endedAt !== undefined) return unchecked <= item.endedAt ? unchecked + GRACE_MS : undefined;
  const [coming = Infinity] = occurrencesAfter(item, now + LEAD_MS, 1);
  return Math.min(now + HOUR_MS, coming - LEAD_MS, unchecked + GRACE_MS);
}

async function reportMissed(cloud: Cloud, checks: readonly Check[]): Promise<void> {
  const lines = checks.flatMap(({ item, missed }) => missed.map((time) => describeMissed(cloud, item, time)));
  if (lines.length === 0) return;
  await sendAlert(cloud, {
    kind: 'run-missed',
    subject: `${counted(lines.length, 'scheduled run')} did not start`,
    lines: [
      `A run that is only waiting in a long queue still starts, so check first: fabricast runs --env ${cloud.settings.environment}`,
      '',
      ...lines.slice(0, MAX_SHOWN),
      ...(lines.length > MAX_SHOWN ? [`And ${lines.length - MAX_SHOWN} more, which the watchdog's logs list.`] : []),
    ],
  });
  for (const line of lines) cloud.log('error', line);
}

function describeMissed({ settings }: Cloud, { triggers, recurrence, endedAt }: ScheduleItem, time: number): string {
  const { project, document, schedule } = parseSchedulePath(triggers[0].schedule);
  const at = new Time(time, recurrence.timezone).toJSON();
  const missed = `The schedule ${schedule} of ${project}/${document} started no run at ${at}.`;
  if (endedAt !== undefined) return `${missed} An upload has changed or removed the schedule since.`;
  const request = { project, document, schedule, time, timezone: recurrence.timezone };
  return `${missed} To start it:\n  ${newRunCommand(request, `--env ${settings.environment}`)}`;
}
