import { counted } from '../../core/wording.ts';
import type { Cloud } from '../cloud.ts';
import { requestIngest } from '../ingest/request-ingest.ts';
import { projectKey, projects } from '../ledger/projects.ts';
import type { ScheduleItem } from '../ledger/schedules.ts';
import { sendAlert } from '../notices.ts';
import { parseSchedulePath } from '../schedules/triggers.ts';

/**
 * Finds the project's triggers that somebody has deleted or changed in AWS, alerts, and has ingest create them again.
 * Returns false if an ingest was in the way, so that they must be inspected again.
 */
export async function repairTriggers(cloud: Cloud, project: string, items: readonly ScheduleItem[]): Promise<boolean> {
  const { ledger, settings } = cloud;
  const { servicesOf } = await import('../schedules/reconcile.ts');
  const services = servicesOf(settings);
  cloud.about({ project });
  const before = await ledger.read(projects, projectKey(project));
  if (!before) return true;
  if (before.lockedUntil !== undefined) return false;

  const triggers = items.flatMap((item) => item.triggers);
  const installed = triggers.filter(({ name }) => before.installed.includes(name));
  const damaged = new Map<string, string>();
  for (const trigger of installed) {
    const damage = await services[trigger.service].inspect(trigger);
    const { document, schedule } = parseSchedulePath(trigger.schedule);
    if (damage) damaged.set(trigger.name, `The schedule ${schedule} of ${document}: ${trigger.name} ${damage}.`);
  }
  // A trigger that is not installed is waiting for an earlier repair, which may have failed, so ingest is asked again.
  if (damaged.size === 0 && installed.length === triggers.length) return true;

  if (damaged.size > 0) {
    // If ingest has run meanwhile, it may have removed them itself.
    if ((await ledger.read(projects, projectKey(project)))?.revision !== before.revision) return false;
    await sendAlert(cloud, {
      kind: 'schedule-damaged',
      subject: `Repairing ${counted(damaged.size, 'schedule')} of ${project}`,
      lines: [
        ...damaged.values(),
        '',
        'They are created again from the template. To pause a schedule, set "enabled = false" there.',
      ],
    });
    await ledger.revise(
      projects,
      projectKey(project),
      (item) => item && { ...item, installed: item.installed.filter((name) => !damaged.has(name)) },
    );
  }
  await requestIngest(cloud.queue('ingest'), [project]);
  return true;
}
