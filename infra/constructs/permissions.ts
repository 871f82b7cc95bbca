import { domainToASCII } from 'node:url';
import { ArnFormat, Stack, Token } from 'aws-cdk-lib';
import type { Bucket } from 'aws-cdk-lib/aws-s3';
import {
  ARTIFACTS,
  CHANNELS,
  EVENT_SOURCE,
  projectSecretPrefix,
  type QueueName,
} from '../../shared/pipeline/topology.ts';
import type { CheckedProps } from '../settings/schema.ts';
import { awsSourceGrants, bedrockGrants, bucketGrants, keyGrant } from './external-grants.ts';
import type { Functions } from './functions.ts';
import type { Grant, PipelineFunction } from './pipeline-function.ts';
import type { Resources } from './resources.ts';

const PUBLISHERS = CHANNELS.map((channel) => `publish-${channel}` as const);

const list = (bucket: Bucket): Grant => ({ actions: ['s3:ListBucket'], resources: [bucket.bucketArn] });

function objects(bucket: Bucket, prefix: string, ...verbs: ('Get' | 'Put' | 'Delete')[]): Grant {
  return {
    actions: verbs.map((verb) => `s3:${verb}Object`),
    resources: [bucket.arnForObjects(`${prefix}*`)],
    wildcard: 'Objects are named at run time.',
  };
}

/**
 * The From addresses that IAM allows. Without this limit, a template could send as any verified identity in the
 * account.
 */
function senderPatterns({ sender, allowedSenders }: CheckedProps): string[] {
  const address = sender.replace(/^.*<(.*)>$/, '$1');
  const patterns = allowedSenders ? [address, ...allowedSenders] : [address.replace(/^.*@/, '*@')];
  // Allow each address with and without a display name, because SES may include the name in `ses:FromAddress`.
  return patterns.map(withDomainAsSent).flatMap((pattern) => [pattern, `*<${pattern}>`]);
}

/** IAM compares strings exactly, and mail is sent with its domain in lower-case ASCII. */
function withDomainAsSent(pattern: string): string {
  return pattern.replace(/(?<=@)[^@]+$/, (domain) =>
    Token.isUnresolved(domain) ? domain : domainToASCII(domain) || domain.toLowerCase(),
  );
}

/** Grants each function its permissions. In tests, the local cloud checks every AWS call against these policies. */
export function grantPermissions(functions: Functions, resources: Resources, props: CheckedProps): void {
  const { storage, queues, scheduling, alerts, bounces, linkSecret } = resources;
  const { templates, artifacts, reports, ledger } = storage;
  const { consumers, watchdog, lifecycle, link } = functions;
  const stack = Stack.of(functions);
  const arn = (service: string, resource: string): string =>
    stack.formatArn({ service, resource, arnFormat: ArnFormat.NO_RESOURCE_NAME });

  const allow = (to: (PipelineFunction | undefined)[], ...grants: Grant[]): void => {
    for (const grantee of to) for (const grant of grants) grantee?.allow(grant);
  };
  const table = (...actions: string[]): Grant => ({
    actions: actions.map((action) => `dynamodb:${action}`),
    resources: [ledger.tableArn],
  });
  const sendTo = (...names: QueueName[]): Grant => ({
    actions: ['sqs:SendMessage'],
    resources: names.map((name) => queues.work[name].queueArn),
  });
  const own = 'Schedules are named at run time, within the environment.';

  const { ingest, 'start-run': startRun } = consumers;
  const renderers = [consumers.render, consumers['render-pdf']];
  const publishers = PUBLISHERS.map((name) => consumers[name]);
  const workers = [startRun, ...renderers, ...publishers];

  allow([...workers, ingest, watchdog], table('GetItem', 'PutItem', 'UpdateItem', 'Query'));
  allow([...workers, ingest], list(templates), objects(templates, '', 'Get'));
  allow(
    [...workers, watchdog],
    { actions: ['sns:Publish'], resources: [alerts.topicArn] },
    {
      actions: ['events:PutEvents'],
      resources: [arn('events', 'event-bus/default')],
      conditions: { StringEquals: { 'events:source': EVENT_SOURCE } },
    },
  );
  allow(workers, objects(artifacts, ARTIFACTS.runs, 'Get', 'Put'), {
    actions: ['secretsmanager:GetSecretValue'],
    resources: [arn('secretsmanager', `secret:${projectSecretPrefix(props.environment)}*`)],
    wildcard: 'Each project has a secret, and projects are added without a deployment.',
  });
  // Without ListBucket, S3 answers 403 instead of 404 for an object that has expired or was replaced.
  allow([...workers, ingest, watchdog], list(artifacts));

  allow(
    [ingest, lifecycle],
    { actions: ['events:RemoveTargets', 'events:DeleteRule'], resources: [scheduling.rulesArn], wildcard: own },
    { actions: ['scheduler:DeleteSchedule'], resources: [scheduling.schedulesArn], wildcard: own },
    { actions: ['events:ListRules', 'scheduler:ListSchedules'], resources: ['*'], wildcard: 'Lists take no resource.' },
  );
  allow(
    [ingest],
    table('DeleteItem'),
    objects(artifacts, ARTIFACTS.snapshots, 'Get', 'Put', 'Delete'),
    {
      actions: ['events:PutRule', 'events:PutTargets'],
      resources: [scheduling.rulesArn],
      conditions: { 'ForAllValues:ArnEquals': { 'events:TargetArn': queues.work['start-run'].queueArn } },
      wildcard: own,
    },
    { actions: ['scheduler:CreateSchedule'], resources: [scheduling.schedulesArn], wildcard: own },
    {
      actions: ['iam:PassRole'],
      resources: [scheduling.role.roleArn],
      conditions: { StringEquals: { 'iam:PassedToService': 'scheduler.amazonaws.com' } },
    },
  );
  allow([lifecycle], table('Query'), list(templates), sendTo('ingest'));

  allow(
    [startRun],
    objects(artifacts, ARTIFACTS.snapshots, 'Get'),
    // An approval queues the deliveries that were held.
    sendTo('render', 'render-pdf', ...PUBLISHERS),
    list(reports),
    objects(reports, '', 'Get'),
    ...bucketGrants(stack, props.buckets, 'read'),
    ...awsSourceGrants(stack, props.awsSources),
  );
  allow(renderers, table('BatchWriteItem'), sendTo(...PUBLISHERS));
  allow(renderers, ...bedrockGrants(stack, props.awsSources));
  allow(publishers, table('BatchGetItem'));
  allow([consumers['publish-s3']], objects(reports, '', 'Put'));
  if (!props.redirectDeliveries) allow([consumers['publish-s3']], ...bucketGrants(stack, props.buckets, 'write'));
  allow([consumers['publish-email']], {
    actions: ['ses:SendEmail', 'ses:SendRawEmail'],
    resources: [arn('ses', 'identity/*'), arn('ses', 'configuration-set/*')],
    conditions: { StringLike: { 'ses:FromAddress': senderPatterns(props) } },
    wildcard: 'SES also checks the identity of each verified recipient, and the default configuration set.',
  });

  allow(
    [watchdog],
    { actions: ['dynamodb:Query'], resources: [`${ledger.tableArn}/index/due`] },
    {
      actions: ['sqs:ReceiveMessage', 'sqs:DeleteMessage'],
      resources: Object.values(queues.dead).map(({ queueArn }) => queueArn),
    },
    sendTo('ingest', ...PUBLISHERS),
    objects(artifacts, ARTIFACTS.snapshots, 'Get'),
    objects(artifacts, ARTIFACTS.runs, 'Get', 'Put'),
    { actions: ['events:DescribeRule', 'events:ListTargetsByRule'], resources: [scheduling.rulesArn], wildcard: own },
    { actions: ['scheduler:GetSchedule'], resources: [scheduling.schedulesArn], wildcard: own },
  );
  if (bounces) {
    allow([watchdog], { actions: ['sqs:ReceiveMessage', 'sqs:DeleteMessage'], resources: [bounces.queue.queueArn] });
  }

  if (linkSecret) {
    const senders = [consumers['publish-email'], consumers['publish-chat'], consumers['publish-web']];
    allow([...senders, link], { actions: ['secretsmanager:GetSecretValue'], resources: [linkSecret.secretArn] });
    allow(senders, objects(artifacts, ARTIFACTS.links, 'Put'));
    allow([link], objects(artifacts, ARTIFACTS.links, 'Get'));
  }
  if (props.kmsKeyArn) {
    const services = ['s3', 'dynamodb', 'secretsmanager'];
    allow([...workers, ingest, watchdog], keyGrant(stack, props.kmsKeyArn, 'write', services));
    allow([lifecycle, link], keyGrant(stack, props.kmsKeyArn, 'read', services));
  }
}
