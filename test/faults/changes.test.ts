// What people change while a run is under way: secrets, names and times.
import { describe, expect, test } from 'vitest';
import { operatorOf } from '../cli/cloud/operator.ts';
import { cloudForFile } from '../support/local-cloud.ts';
import { injectFaults } from '../support/local-cloud-faults.ts';
import {
  accepted,
  alertSubjects,
  answerFirst,
  DAY,
  deploy,
  json,
  MINUTE,
  MONDAY,
  type Project,
  recipients,
  THROTTLED,
  watchdogAfter,
} from '../support/pipeline.ts';
import { ROWS, report, TO_BUCKET, TO_MAIL, TO_WEBHOOK, text } from '../support/pipeline-templates.ts';

const cloud = cloudForFile();

/** Makes an edit live without moving the clock, so that whatever waits goes on waiting. */
async function edit(project: Project, template: string) {
  await project.upload({ 'main.fabric': template });
  await cloud().settle({ withinMs: 0 });
}

describe('a changed secret', () => {
  test('changes no recipient, subject or sender that happens to hold its old value', async () => {
    const mail = `publish email {
      config { from = "accounts@example.com" }
      to      = ["accounts@acme.example", env.BOSS]
      subject = "Your accounts"
    }`;
    const project = await deploy(cloud(), 'clone', report(text('Hello'), mail));
    project.setSecret({ DB_USER: 'accounts', BOSS: 'boss@acme.example' });
    const stop = injectFaults(cloud(), ({ service }) => (service === 'ses' ? THROTTLED : undefined));
    await project.fire();
    await cloud().settle({ withinMs: 0 });
    project.setSecret({ DB_USER: 'accounts_clone', BOSS: 'other@acme.example' });
    stop();
    await cloud().settle();

    expect(recipients(cloud())).toEqual(['accounts@acme.example', 'boss@acme.example']);
    expect(String(cloud().mails[0].raw)).not.toContain('clone');
  });

  test("counts in a webhook's headers, directly or through an input, and not in its address", async () => {
    const input = 'input "key" {\n type = "secret"\n default_value = env.KEY\n}';
    const headers = '{ authorization = "Bearer ${env.TOKEN}", x-key = inputs.key, x-team = "accounts" }';
    const hook = `publish webhook {\n url = "\${env.WEBHOOK_URL}/\${env.TEAM}"\n headers = ${headers}\n}`;
    const project = await deploy(cloud(), 'rotated', report(input, text('Hello'), hook));
    project.setSecret({ TOKEN: 'first-token', KEY: 'first-key', TEAM: 'accounts' });
    answerFirst(cloud(), '/webhook', { status: 401 });
    await project.run();
    project.setSecret({ TOKEN: 'second-token', KEY: 'second-key', TEAM: 'sales' });

    expect(await project.retry()).toMatchObject({ status: 'delivered' });
    expect(cloud().receivers.requests.at(-1)).toMatchObject({
      path: '/webhook/accounts',
      headers: { authorization: 'Bearer second-token', 'x-key': 'second-key', 'x-team': 'accounts' },
    });
  });
});

describe('an edit near the firing time', () => {
  const template = report(ROWS, text('{{ .run.time }}'), TO_WEBHOOK);

  test.each([
    ['document renamed', template.replace('"report"', '"summary"'), MONDAY],
    ['schedule renamed', template.replace('"daily"', '"morning"'), MONDAY],
    ['cron moved', template.replace('0 7', '55 6'), MONDAY],
    ['late trigger', template.replace('0 7', '55 6'), MONDAY + MINUTE],
  ])('does not disturb a run that waits for its data (%s)', async (name, edited, fired) => {
    const project = await deploy(cloud(), name, template);
    answerFirst(cloud(), '/rows', { status: 503, headers: { 'retry-after': '600' } }, json([]));
    await project.fire(fired);
    await cloud().settle({ withinMs: 0 });
    await edit(project, edited);
    await cloud().settle();
    await watchdogAfter(cloud(), 400);

    expect(await project.runs()).toMatchObject([{ status: 'delivered' }]);
    expect([accepted(cloud(), 'webhook'), cloud().alerts]).toEqual([['2026-03-02T07:00:00Z'], []]);
  });

  test.each([
    ['schedule-removed', template.replace('"daily"', '"morning"'), '--schedule morning --at 2026-03-02T07:00:00Z'],
    // Run as it is, this trigger would report on the hour since 06:00.
    ['schedule-moved', template.replace('0 7', '0 6'), '--schedule daily --at 2026-03-02T06:00:00Z'],
  ])(
    'is recorded as %s when the trigger was still queued, and the alert has the command',
    async (id, edited, flags) => {
      const project = await deploy(cloud(), id, template);
      cloud().queues.pause('start-run');
      await project.fire();
      await project.fire();
      await edit(project, edited);
      cloud().queues.resume();
      await cloud().settle();

      expect(await project.runs()).toMatchObject([{ status: 'failed', time: MONDAY, diagnostics: [{ id }] }]);
      expect(alertSubjects(cloud())).toEqual([`${id}/report failed`]);
      expect(cloud().alerts[0].message).toContain(`fabricast run ${id}/report ${flags} --env local`);
      expect(cloud().alerts[0].message).not.toContain('fabricast retry');
      const retrying = await operatorOf(cloud()).cli('retry', (await project.lastRun()).id);
      expect(retrying).toMatchObject({ status: 1, stderr: expect.stringContaining(flags) });
      expect(await project.retry()).toMatchObject({ status: 'failed' });
      expect(cloud().receivers.requests).toEqual([]);
    },
  );

  test.each([
    ['schedule', template.replace('"daily"', '"morning"')],
    ['document', template.replace('"report"', '"summary"')],
  ])('that renames the %s, so that it fires under both names, sends once', async (name, edited) => {
    const time = cloud().clock.now();
    const everyMinute = (source: string) => source.replace('0 7', '* *');
    const project = await deploy(cloud(), `both-${name}`, everyMinute(template));
    answerFirst(cloud(), '/rows', json([]), json([]));
    await project.run(time);
    await edit(project, everyMinute(edited));

    expect(await project.run(time)).toMatchObject({ status: 'failed', diagnostics: [{ id: 'schedule-renamed' }] });
    expect(accepted(cloud(), 'webhook')).toHaveLength(1);
    expect(await project.run(time + MINUTE)).toMatchObject({ status: 'delivered' });
  });

  test('that turns the schedule off records the queued trigger as skipped', async () => {
    const project = await deploy(cloud(), 'off', template);
    cloud().queues.pause('start-run');
    await project.fire();
    await edit(project, template.replace('cron', 'enabled = false\n cron'));
    cloud().queues.resume();
    await cloud().settle();

    expect(await project.runs()).toMatchObject([{ status: 'skipped', diagnostics: [{ id: 'schedule-disabled' }] }]);
    expect(cloud().alerts).toEqual([]);
  });

  test('is not what two triggers a minute apart are taken for', async () => {
    const project = await deploy(cloud(), 'often', report(text('Hello'), TO_MAIL).replace('0 7', '* *'));
    await project.run();
    await project.run(MONDAY + MINUTE);
    expect(cloud().mails).toHaveLength(2);
  });
});

describe('a file that every run writes', () => {
  const latest = report(text('{{ .run.time }}'), TO_BUCKET);
  const denyWrites = () =>
    injectFaults(cloud(), ({ caller, operation }) =>
      caller === 'publish-s3' && operation === 'PutObject' ? { status: 403, code: 'AccessDenied' } : undefined,
    );

  test("keeps the newer run's report when an older run is retried or backfilled", async () => {
    const project = await deploy(cloud(), 'latest', latest);
    const allow = denyWrites();
    const older = await project.run();
    allow();
    const newer = await project.run(MONDAY + DAY);

    const retried = await project.retry({}, older);
    expect(retried).toMatchObject({ status: 'skipped', tally: { skipped: 1, failed: 0 } });
    expect((await project.items(retried)).deliveries[0].diagnostics).toMatchObject([
      { id: 'superseded', message: expect.stringContaining(newer.id) },
    ]);
    expect(await project.run(MONDAY - DAY)).toMatchObject({ status: 'skipped' });
    expect(await project.reports()).toEqual({ 'report.md': '2026-03-03T07:00:00Z' });
  });

  test("keeps the newer run's report when its function died just before it released the lock", async () => {
    const project = await deploy(cloud(), 'abandoned', latest);
    const stop = injectFaults(cloud(), ({ input: { Item } }) =>
      Item?.sk.S === 'target' && !Item.lock ? 'kill-before' : undefined,
    );
    await project.fire(MONDAY + DAY);
    await cloud().settle({ withinMs: 0 });
    stop();

    // The lock has expired, but the newer run's message has not come back yet.
    cloud().clock.advance(5.5 * MINUTE);
    await project.fire();
    await cloud().settle({ withinMs: 0 });
    await cloud().settle();

    expect(await project.reports()).toEqual({ 'report.md': '2026-03-03T07:00:00Z' });
    expect(await project.runs()).toMatchObject([
      { time: MONDAY, status: 'skipped' },
      { time: MONDAY + DAY, status: 'delivered' },
    ]);
  });

  test('is written by an older run if the newer one could not write it', async () => {
    const project = await deploy(cloud(), 'unwritten', latest);
    const allow = denyWrites();
    const older = await project.run();
    await project.run(MONDAY + DAY);
    allow();

    expect(await project.retry({}, older)).toMatchObject({ status: 'delivered' });
    expect(await project.retry()).toMatchObject({ status: 'delivered' });
    expect(await project.reports()).toEqual({ 'report.md': '2026-03-03T07:00:00Z' });
  });
});
