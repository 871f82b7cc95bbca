import { simpleParser } from 'mailparser';
import { expect, test } from 'vitest';
import { upTo } from '../../shared/pipeline/concurrency.ts';
import { cloudForFile } from '../support/local-cloud.ts';
import { injectFaults } from '../support/local-cloud-faults.ts';
import {
  accepted,
  alertSubjects,
  answerFirst,
  deploy,
  json,
  MINUTE,
  REFUSED,
  recipients,
  send,
  THROTTLED,
  watchdogAfter,
} from '../support/pipeline.ts';
import { ROWS, report, TO_BUCKET, TO_MAIL, TO_SLACK, TO_WEBHOOK, text } from '../support/pipeline-templates.ts';

const cloud = cloudForFile();

const EVERYWHERE = report(text('Hello'), TO_MAIL, TO_SLACK, TO_WEBHOOK);
const STAFF = upTo(120).map((index) => `desk${index}@example.com`);
const TO_STAFF = `publish email {\n to = ${JSON.stringify(STAFF)}\n}`;

function received() {
  const [slack, webhook] = ['slack', 'webhook'].map((receiver) => accepted(cloud(), receiver).length);
  return { mail: cloud().mails.length, slack, webhook };
}

test('the same trigger twice at once, and again later, sends once', async () => {
  const project = await deploy(cloud(), 'twice', EVERYWHERE);
  await Promise.all([project.fire(), project.fire()]);
  await cloud().settle();
  await project.run();

  expect(received()).toEqual({ mail: 1, slack: 1, webhook: 1 });
  expect(await project.runs()).toMatchObject([{ status: 'delivered', tally: { delivered: 3 } }]);
  expect(cloud().events.map(({ detailType }) => detailType)).toEqual(['Run Started', 'Run Delivered']);
});

test.each(['at-once', 'in-turn'] as const)('every message delivered twice (%s) sends once', async (twice) => {
  cloud().queues.deliverTwice = twice;
  cloud().receivers.respond(({ receiver }) => (receiver === 'rows' ? json([1]) : undefined));
  const project = await deploy(cloud(), twice, report(ROWS, text('Hello'), TO_MAIL, TO_SLACK, TO_WEBHOOK, TO_BUCKET));

  expect(await project.run()).toMatchObject({ status: 'delivered', tally: { delivered: 4, failed: 0 } });
  expect(received()).toEqual({ mail: 1, slack: 1, webhook: 1 });
  expect(accepted(cloud(), 'rows')).toHaveLength(1);
  expect(cloud().calls.filter(({ input }) => input.Key === `${twice}/report.md`)).toHaveLength(1);
});

test('a message that comes twice in one batch sends once', async () => {
  const project = await deploy(cloud(), 'same-batch', report(text('Hello'), TO_MAIL));
  cloud().queues.pause('publish-email');
  const { id } = await project.run();
  await send(cloud(), 'publish-email', { version: 2, kind: 'deliver', run: id, round: 0, chunk: 0, copy: 0, block: 0 });
  cloud().queues.resume();
  await cloud().settle({ withinMs: 0 });

  expect(await project.lastRun()).toMatchObject({ status: 'delivered' });
  expect(cloud().mails).toHaveLength(1);
  expect(cloud().logs.filter(({ line }) => line.includes('Reading ahead failed'))).toEqual([]);
});

test('deliveries are sent without delay when reading them ahead fails', async () => {
  const project = await deploy(cloud(), 'unread', EVERYWHERE);
  injectFaults(cloud(), ({ operation }) => (operation === 'BatchGetItem' ? REFUSED : undefined));
  await project.fire();
  await cloud().settle({ withinMs: 0 });

  expect(await project.lastRun()).toMatchObject({ status: 'delivered' });
  expect(received()).toEqual({ mail: 1, slack: 1, webhook: 1 });
});

test('when one of three destinations fails once, each gets exactly one', async () => {
  const project = await deploy(cloud(), 'flaky', EVERYWHERE);
  answerFirst(cloud(), '/webhook', { status: 503 });

  expect(await project.run()).toMatchObject({ status: 'delivered' });
  expect(received()).toEqual({ mail: 1, slack: 1, webhook: 1 });
  const attempts = cloud().receivers.requests.filter(({ receiver }) => receiver === 'webhook');
  expect(attempts.map(({ status }) => status)).toEqual([503, 204]);
  expect(attempts[1].headers['webhook-id']).toBe(attempts[0].headers['webhook-id']);
  expect(cloud().alerts).toEqual([]);
});

test('120 recipients each get one mail, although SES throttles more often than a failure is retried', async () => {
  const project = await deploy(cloud(), 'throttled', report(text('Hello'), TO_STAFF));
  let sends = 0;
  injectFaults(cloud(), ({ service }) => (service === 'ses' && ++sends % 10 !== 0 ? THROTTLED : undefined));

  expect(await project.run()).toMatchObject({ status: 'delivered' });
  expect(sends).toBe(30);
  expect(recipients(cloud())).toEqual(STAFF.toSorted());
});

test('a list of recipients that outlasts the function is handed on between two sends', async () => {
  const project = await deploy(cloud(), 'slow', report(text('Hello'), TO_STAFF));
  injectFaults(cloud(), ({ service }) => void (service === 'ses' && cloud().clock.advance(3 * MINUTE)));

  expect(await project.run()).toMatchObject({ status: 'delivered' });
  expect(recipients(cloud())).toEqual(STAFF.toSorted());
  expect(cloud().invocations.filter(({ name }) => name === 'publish-email')).toHaveLength(3);
});

test('a 429 is not tried again before its Retry-After, even if the message comes again', async () => {
  const project = await deploy(cloud(), 'patient', report(text('Hello'), TO_SLACK));
  const times: number[] = [];
  cloud().receivers.respond(() =>
    times.push(cloud().clock.now()) === 1 ? { status: 429, headers: { 'retry-after': '3600' } } : undefined,
  );
  await project.fire();
  await cloud().settle({ withinMs: 0 });
  const { id } = await project.lastRun();
  await send(cloud(), 'publish-chat', { version: 1, kind: 'deliver', run: id, round: 0, chunk: 0, copy: 0, block: 0 });
  await cloud().settle();

  expect(times).toHaveLength(2);
  expect(times[1] - times[0]).toBeGreaterThanOrEqual(60 * MINUTE);
  expect(accepted(cloud(), 'slack')).toHaveLength(1);
  expect(await project.lastRun()).toMatchObject({ status: 'delivered' });
});

test('Slack\'s 200 with "ok": false is a failure', async () => {
  const withToken =
    'publish slack {\n config {\n token = "xoxb-1"\n api_url = env.SLACK_WEBHOOK_URL\n }\n channel = "#a"\n}';
  const project = await deploy(cloud(), 'not-ok', report(text('Hello'), withToken));
  answerFirst(cloud(), '/slack', json({ ok: false, error: 'channel_not_found' }));

  const run = await project.run();
  expect(run).toMatchObject({ status: 'failed', tally: { delivered: 0, failed: 1 } });
  expect(run.tally.cause).toContain('channel_not_found');
  expect(cloud().receivers.requests).toHaveLength(1);
});

test('a permanent refusal is not retried, fails the run and alerts once; a retry sends only what failed', async () => {
  const project = await deploy(cloud(), 'refused', EVERYWHERE);
  answerFirst(cloud(), '/webhook', { status: 403, body: 'No entry' });

  const run = await project.run();
  await watchdogAfter(cloud(), 30);
  expect(run).toMatchObject({ status: 'failed', tally: { delivered: 2, failed: 1 } });
  expect(received()).toEqual({ mail: 1, slack: 1, webhook: 0 });
  expect(alertSubjects(cloud())).toEqual(['refused/report failed']);
  expect(cloud().alerts[0].message).toMatch(/publish\.webhook: main\.fabric:\d+: .* 403 Forbidden: No entry/);
  expect(cloud().alerts[0].message).toContain(`fabricast retry ${run.id} --env local`);

  expect(await project.retry()).toMatchObject({ status: 'delivered', round: 1, tally: { delivered: 3, failed: 0 } });
  await send(cloud(), 'start-run', { version: 1, kind: 'retry', run: run.id, round: 1 });
  await cloud().settle();
  expect(received()).toEqual({ mail: 1, slack: 1, webhook: 1 });
  expect(cloud().alerts).toHaveLength(1);
});

test('a destination that stays down is given up after eight attempts', async () => {
  const project = await deploy(cloud(), 'down', report(text('Hello'), TO_WEBHOOK));
  cloud().receivers.respond(() => ({ status: 503 }));

  expect(await project.run()).toMatchObject({ status: 'failed', tally: { cause: expect.stringContaining('503') } });
  expect(cloud().receivers.requests).toHaveLength(8);
  expect(alertSubjects(cloud())).toEqual(['down/report failed']);
});

test('a retry mails only the recipients whom the first round missed', async () => {
  const project = await deploy(cloud(), 'missed', report(text('Hello'), TO_STAFF));
  let sends = 0;
  injectFaults(cloud(), ({ service }) =>
    service === 'ses' && ++sends === 2 ? { status: 400, code: 'MessageRejected' } : undefined,
  );

  expect((await project.run()).tally.cause).toContain('70 of 120 recipients have the mail');
  expect(await project.retry()).toMatchObject({ status: 'delivered' });
  expect(recipients(cloud())).toEqual(STAFF.toSorted());
});

test.each([
  ['wrong', { SLACK_WEBHOOK_URL: 'not an address' }],
  ['missing', { SLACK_WEBHOOK_URL: undefined }],
])('a retry takes the correction of a secret that was %s', async (name, env) => {
  const project = await deploy(cloud(), name, EVERYWHERE);
  project.setSecret(env);
  expect(await project.run()).toMatchObject({ status: 'failed', tally: { delivered: 2, failed: 1 } });

  project.setSecret();
  expect(await project.retry()).toMatchObject({ status: 'delivered', tally: { delivered: 3, failed: 0 } });
  expect(received()).toEqual({ mail: 1, slack: 1, webhook: 1 });
});

test('a delivery that is tried again, by itself or by a retry, does not call the model again', async () => {
  const config = `config {\n api_key = "sk-test"\n base_url = "${cloud().receivers.url}/model"\n}`;
  const summary = `content openai_text {\n ${config}\n prompt = "Sum up"\n}`;
  const project = await deploy(cloud(), 'model', report(summary, TO_MAIL, TO_WEBHOOK));
  const refusals = [{ status: 503 }, { status: 403 }];
  let answers = 0;
  cloud().receivers.respond(({ receiver }) =>
    receiver === 'model' ? json({ choices: [{ message: { content: `Answer ${++answers}` } }] }) : refusals.shift(),
  );

  expect(await project.run()).toMatchObject({ status: 'failed' });
  expect(await project.retry()).toMatchObject({ status: 'delivered' });
  expect(answers).toBe(1);
  expect(accepted(cloud(), 'webhook')).toEqual(['Answer 1']);
  expect((await simpleParser(cloud().mails[0].raw)).text).toContain('Answer 1');
});
