import { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { DEFAULT_LIMITS, type Limits } from '../core/limits.ts';
import type { Catalog } from '../language/catalog.ts';
import { Ledger } from './ledger/ledger.ts';
import type { Settings } from './settings.ts';
import { Bucket } from './storage/bucket.ts';
import { Queue } from './storage/queue.ts';
import { BOUNCE_QUEUE, DEAD_LETTER_SUFFIX, type QueueName } from './topology.ts';

export type Metric =
  | `Runs${'Delivered' | 'Skipped' | 'Failed'}`
  | `Deliveries${'Sent' | 'Failed' | 'Deferred'}`
  | 'UploadsRejected'
  | 'DeadLetters';

export interface Telemetry {
  /** Sets the run or project that the following log lines belong to. */
  about(subject: { runId?: string; project?: string }): void;
  log(level: 'debug' | 'info' | 'warn' | 'error', message: string): void;
  count(metric: Metric): void;
}

/** The settings and AWS clients that the functions work with. */
export interface Cloud extends Telemetry {
  settings: Settings;
  limits: Limits;
  ledger: Ledger;
  templates: Bucket;
  artifacts: Bucket;
  reports: Bucket;
  /** Exists only with `trackBounces`. */
  bounces: Queue;
  queue(name: QueueName): Queue;
  deadLetterQueue(name: QueueName): Queue;
}

/** Adds the integrations, for the functions that evaluate templates. */
export interface CloudWithCatalog extends Cloud {
  catalog: Catalog;
}

/** A call that hangs must fail while there is still time to try again. */
export const CLIENT_OPTIONS = { requestHandler: { connectionTimeout: 10_000, socketTimeout: 60_000 } };

export function connectCloud(settings: Settings, telemetry: Telemetry): Cloud {
  const s3 = onFirstUse(async () => new (await import('@aws-sdk/client-s3')).S3Client(CLIENT_OPTIONS));
  const sqs = onFirstUse(async () => new (await import('@aws-sdk/client-sqs')).SQSClient(CLIENT_OPTIONS));
  const dynamodb = new DynamoDBClient({
    ...CLIENT_OPTIONS,
    // A send that is not recorded gets repeated, so ledger requests get many more attempts than the default of three.
    maxAttempts: 10,
    // This saves time on each request, but concurrent requests then share one resolved endpoint. That is right for one
    // table. It would be wrong for S3, where each bucket has its own endpoint.
    cacheMiddleware: true,
  });
  return {
    ...telemetry,
    settings,
    limits: { ...DEFAULT_LIMITS, ...settings.limits },
    ledger: new Ledger(dynamodb, settings.table),
    templates: new Bucket(s3, settings.buckets.templates),
    artifacts: new Bucket(s3, settings.buckets.artifacts),
    reports: new Bucket(s3, settings.buckets.reports),
    // Derived from another queue's address, since the settings must fit in Lambda's 4 KB of variables.
    bounces: new Queue(sqs, settings.queues.ingest.replace(/ingest$/, BOUNCE_QUEUE)),
    queue: (name) => new Queue(sqs, settings.queues[name]),
    deadLetterQueue: (name) => new Queue(sqs, settings.queues[name] + DEAD_LETTER_SUFFIX),
  };
}

function onFirstUse<Client>(create: () => Promise<Client>): () => Promise<Client> {
  let client: Promise<Client> | undefined;
  return () => {
    client ??= create();
    return client;
  };
}

/** The `expires` value for a ledger item that is created now. */
export function expiry({ retentionDays }: Settings): number {
  return Math.floor(Date.now() / 1000) + retentionDays * 86_400;
}
