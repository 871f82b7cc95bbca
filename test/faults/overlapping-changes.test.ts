// A function or a push stops between two writes, and meanwhile somebody pushes, renames or rolls back.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { EventBridgeClient, PutRuleCommand } from '@aws-sdk/client-eventbridge';
import { afterEach, expect, test } from 'vitest';
import { operatorOf } from '../cli/cloud/operator.ts';
import { writeFiles } from '../support/command-line.ts';
import { cloudForFile } from '../support/local-cloud.ts';
import { holdCall, injectFaults } from '../support/local-cloud-faults.ts';
import {
  accepted,
  alertSubjects,
  DAY,
  deploy,
  MINUTE,
  MONDAY,
  Project,
  REFUSED,
  watchdogAfter,
} from '../support/pipeline.ts';
import { report, TO_WEBHOOK, text } from '../support/pipeline-templates.ts';

const cloud = cloudForFile({ now: MONDAY - DAY, missedRunAlerts: true });
const HELLO = report(text('Hello'), TO_WEBHOOK);

/** Moves the clock to this many minutes after the next 07:00 UTC, and returns that 07:00. */
function advanceToSeven(minutes: number) {
  const now = cloud().clock.now();
  const seven = MONDAY + Math.ceil((now - minutes * MINUTE - MONDAY) / DAY) * DAY;
  cloud().clock.advance(seven + minutes * MINUTE - now);
  return seven;
}

/** Uploads a template, and kills the ingest function as soon as it has created the template's rule. */
async function uploadAndDie(project: Project, template: string) {
  const stop = injectFaults(cloud(), ({ operation }) => (operation === 'PutTargets' ? 'kill-after' : undefined));
  await project.upload({ 'main.fabric': template });
  await cloud().settle({ withinMs: 0 });
  stop();
}

afterEach(async () => {
  await cloud().remove([...(await cloud().buckets.list(cloud().outputs.TemplatesBucket)).keys()]);
  await cloud().settle();
});

test('a schedule that fires under both names sends once, although the ingest that renames it died', async () => {
  const seven = advanceToSeven(-0.5);
  const project = await deploy(cloud(), 'renamed', HELLO);
  await uploadAndDie(project, HELLO.replace('"daily"', '"morning"'));
  cloud().clock.advance(MINUTE / 2);
  await project.run(seven);

  expect(accepted(cloud(), 'webhook')).toEqual(['Hello']);
  expect(await project.lastRun()).toMatchObject({ schedule: 'morning', diagnostics: [{ id: 'schedule-renamed' }] });
});

test('a first upload whose ingest died leaves no rule behind when the next upload is rejected', async () => {
  const project = new Project(cloud(), 'never-live');
  await uploadAndDie(project, HELLO);
  await project.upload({ 'main.fabric': 'document {' });
  await cloud().settle();

  expect((await project.item())?.verdict).toMatchObject({ accepted: false });
  expect(project.timers()).toEqual([]);
});

test('a missed occurrence is reported although its schedule was changed and changed back since', async () => {
  advanceToSeven(-1);
  const often = HELLO.replace('0 7', '0,10 7');
  await deploy(cloud(), 'restored', often);
  advanceToSeven(5);
  await deploy(cloud(), 'restored', HELLO.replace('0 7', '0 20'));
  advanceToSeven(15);
  await deploy(cloud(), 'restored', often);
  await watchdogAfter(cloud(), 60);

  // The schedule was not live at 07:10.
  expect(alertSubjects(cloud())).toEqual(['1 scheduled run did not start']);
  expect(cloud().alerts[0].message).toContain('T07:00:00Z');
});

test.each(['ingest is running', 'AWS fails'])(
  'a disabled rule is repaired in time although %s at its check',
  async (name) => {
    advanceToSeven(-15);
    const project = await deploy(cloud(), name, HELLO);
    const rule = {
      Name: project.timers()[0].name,
      ScheduleExpression: 'cron(0 7 * * ? *)',
      State: 'DISABLED',
    } as const;
    await new EventBridgeClient(cloud().clientConfig).send(new PutRuleCommand(rule));
    const call = holdCall(
      cloud(),
      ({ operation }) => operation === (name === 'AWS fails' ? 'DescribeRule' : 'ListRules'),
    );
    if (name === 'AWS fails') {
      call.release(REFUSED);
    } else {
      await project.upload({ 'main.fabric': HELLO.replace('Hello', 'Edited') });
      await call.reached;
    }
    await cloud().invoke('watchdog');
    call.release();
    await cloud().settle();
    await watchdogAfter(cloud(), 6);
    await cloud().settle();

    expect(alertSubjects(cloud())).toEqual([`Repairing 1 schedule of ${name}`]);
  },
);

test('a queued trigger does not run at a time that its new rate does not have', async () => {
  const seven = advanceToSeven(0);
  const every = (rate: string) => HELLO.replace('cron = "0 7 * * *"', `rate = "${rate}"`);
  const project = await deploy(cloud(), 'slowed', every('1 hour'));
  const editWhileQueued = async (time: number, template: string) => {
    cloud().queues.pause('start-run');
    await project.fire(time);
    await project.upload({ 'main.fabric': template });
    await cloud().settle({ withinMs: 0 });
    cloud().queues.resume();
    await cloud().settle();
    return project.lastRun();
  };
  expect(await editWhileQueued(seven, every('30 minutes'))).toMatchObject({ status: 'delivered' });
  cloud().clock.advance(30 * MINUTE);

  // Run as it is, this trigger would report on the 24 hours before 07:30.
  expect(await editWhileQueued(seven + 30 * MINUTE, every('1 day'))).toMatchObject({
    status: 'failed',
    diagnostics: [{ id: 'schedule-moved', message: expect.stringContaining('T00:00:00Z') }],
  });
});

/** A project on disk, and the commands that an author runs on it. */
function checkout(name: string) {
  const { cli, cwd } = operatorOf(cloud());
  const project = new Project(cloud(), name);
  project.setSecret();
  return {
    project,
    push(files: Record<string, string>) {
      rmSync(join(cwd, name), { recursive: true, force: true });
      writeFiles(join(cwd, name), files);
      return cli('push', name);
    },
    rollback: () => cli('rollback', name),
  };
}

/** Refuses the command line's calls that match, until the returned function is called. */
function refuseClient(matches: (call: { service: string; operation: string; input }) => boolean) {
  return cloud().intercept(async (call, forward) =>
    call.caller === 'client' && matches(call) ? { status: REFUSED.status, body: '' } : forward(),
  );
}

test('a rollback of a push that ingest has not read yet restores the live version, not the one before', async () => {
  const { project, push, rollback } = checkout('unread');
  const version = (number: number) => ({ 'main.fabric': report(text(`Version ${number}`), TO_WEBHOOK) });
  await push(version(1));
  await push(version(2));
  await cloud().settle();
  cloud().queues.pause('ingest');
  const stop = refuseClient(({ service }) => service === 'sqs');
  expect((await push(version(3))).status).toBe(1);
  stop();
  cloud().intercept((call, forward) => {
    if (call.caller === 'client' && call.service === 'sqs') cloud().queues.resume();
    return forward();
  });

  expect((await rollback()).status).toBe(0);
  await project.run();
  expect(accepted(cloud(), 'webhook')).toEqual(['Version 2']);
});

test.each([
  ['repeated', {}],
  ['changed only data', { 'rows.csv': 'a\n1\n' }],
])('a rollback goes back one version after a push that %s', async (name, data) => {
  const { project, push, rollback } = checkout(name.replaceAll(' ', '-'));
  const version = (number: number) => ({ 'main.fabric': report(text(`Version ${number}`), TO_WEBHOOK) });
  for (const files of [version(1), version(2), { ...version(2), ...data }]) expect((await push(files)).status).toBe(0);

  expect((await rollback()).status).toBe(0);
  await project.run();
  expect(accepted(cloud(), 'webhook')).toEqual(['Version 1']);
});

test('a rollback of an interrupted push keeps an included file that an export has written meanwhile', async () => {
  const { project, push, rollback } = checkout('exported');
  const template = report('content text { value = from_file("note.md") }', TO_WEBHOOK);
  await push({ 'main.fabric': template, 'note.md': 'Sample' });
  const stop = refuseClient(
    ({ operation, input }) => operation === 'PutObject' && input.Key === 'exported/main.fabric',
  );
  expect((await push({ 'main.fabric': `${template}# Edited`, 'note.md': 'Sample' })).status).toBe(1);
  stop();
  await project.upload({ 'note.md': 'Exported' });
  await cloud().settle();

  expect((await rollback()).status).toBe(0);
  await project.run();
  expect(accepted(cloud(), 'webhook')).toEqual(['Exported']);
});

test('a rollback gives each template its own included file again after a push merged them into one', async () => {
  const { project, push, rollback } = checkout('merged');
  const template = report('content text { value = from_file("note.md") }', TO_WEBHOOK);
  const templates = { 'a/main.fabric': template, 'b/main.fabric': template.replace('"report"', '"other"') };
  await push({ ...templates, 'a/note.md': 'For A', 'b/note.md': 'For B' });
  await push({ ...templates, 'note.md': 'For all' });

  expect((await rollback()).status).toBe(0);
  await project.run();
  expect(accepted(cloud(), 'webhook').sort()).toEqual(['For A', 'For B']);
});

test('a rollback restores a layout that a push has hidden behind one at the root', async () => {
  const { project, push, rollback } = checkout('hidden');
  const first = {
    'a/main.fabric': report(
      'content frontmatter {\n content = { page_layout = "page.hbs" }\n}',
      text('Hello'),
      TO_WEBHOOK,
    ),
    'a/page.hbs': 'First {{content}}',
  };
  expect((await push(first)).status).toBe(0);
  const { live } = await project.item();
  await push({ ...first, 'page.hbs': 'Second {{content}}' });

  expect((await rollback()).status).toBe(0);
  expect((await project.item()).live.snapshot).toBe(live.snapshot);
});
