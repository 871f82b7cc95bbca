import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { S3Client } from '@aws-sdk/client-s3';
import { SQSClient } from '@aws-sdk/client-sqs';
import * as z from 'zod/mini';
import { ReportError } from '../../shared/core/errors.ts';
import { describeAwsError } from '../../shared/io/aws-errors.ts';
import { CLIENT_OPTIONS } from '../../shared/pipeline/cloud.ts';
import { Ledger } from '../../shared/pipeline/ledger/ledger.ts';
import { Bucket } from '../../shared/pipeline/storage/bucket.ts';
import { parseFormat, version } from '../../shared/pipeline/storage/format.ts';
import { Queue } from '../../shared/pipeline/storage/queue.ts';
import { LOCAL_CLOUD_FILE, OUTPUTS, type Outputs, stackName } from '../../shared/pipeline/topology.ts';
import { UsageError } from '../usage-error.ts';
import type { CloudFlags } from './flags.ts';

/** The CLI's clients for one environment. */
export interface Environment {
  name: string;
  /** The flags that select this environment, such as `--env prod`, for use in suggested commands. */
  flags: string;
  ledger: Ledger;
  templates: Bucket;
  artifacts: Bucket;
  ingest: Queue;
  startRun: Queue;
}

interface EnvironmentLocation {
  config: { endpoint?: string; region?: string; credentials?: { accessKeyId: string; secretAccessKey: string } };
  outputs: Outputs;
}

const LocalFile = z.object({
  version,
  endpoint: z.url(),
  region: z.string(),
  outputs: z.record(z.string(), z.string()),
});
const START_HINT = 'Start it with "npm run dev", or name a deployed environment with --env.';

export async function connect({ env, stack }: CloudFlags): Promise<Environment> {
  // The environment's name decides which schedules are active, and the stack's outputs do not include it.
  if (stack !== undefined && env === 'local') throw new UsageError("--stack needs the environment's name in --env");
  const { config, outputs } = await (env === 'local' ? findLocal() : findDeployed(stack ?? stackName(env)));
  const options = { ...CLIENT_OPTIONS, ...config };
  const s3 = new S3Client(options);
  const sqs = new SQSClient(options);
  return {
    name: env,
    flags: `--env ${env}${stack ? ` --stack ${stack}` : ''}`,
    ledger: new Ledger(new DynamoDBClient(options), outputs.LedgerTable),
    templates: new Bucket(async () => s3, outputs.TemplatesBucket),
    artifacts: new Bucket(async () => s3, outputs.ArtifactsBucket),
    ingest: new Queue(async () => sqs, outputs.IngestQueue),
    startRun: new Queue(async () => sqs, outputs.StartRunQueue),
  };
}

async function findLocal(): Promise<EnvironmentLocation> {
  let folder = process.cwd();
  while (!existsSync(join(folder, LOCAL_CLOUD_FILE)) && dirname(folder) !== folder) folder = dirname(folder);
  const path = join(folder, LOCAL_CLOUD_FILE);
  const notRunning = new ReportError('The local cloud is not running', { id: 'no-environment', hint: START_HINT });
  if (!existsSync(path)) throw notRunning;
  const { endpoint, region, outputs } = parseFormat(LocalFile, readFileSync(path, 'utf8'), path);
  // A local cloud that was killed leaves its file behind, so check that it still answers.
  const answer = await fetch(endpoint, { method: 'HEAD', signal: AbortSignal.timeout(30_000) }).catch(() => undefined);
  if (!answer) throw notRunning;
  const credentials = { accessKeyId: 'local', secretAccessKey: 'local' };
  return { config: { endpoint, region, credentials }, outputs: pickOutputs(Object.entries(outputs), path) };
}

async function findDeployed(stack: string): Promise<EnvironmentLocation> {
  const { CloudFormationClient, DescribeStacksCommand } = await import('@aws-sdk/client-cloudformation');
  const client = new CloudFormationClient(CLIENT_OPTIONS);
  const { Stacks = [] } = await client.send(new DescribeStacksCommand({ StackName: stack })).catch(async (error) => {
    if (!(error instanceof Error && /does not exist/.test(error.message))) {
      throw describeAwsError(error, `looking for the stack ${stack}`);
    }
    throw new ReportError(`There is no stack ${stack} in ${await client.config.region()}`, {
      id: 'no-environment',
      hint: 'Check --env, AWS_REGION and AWS_PROFILE, or name the stack with --stack.',
    });
  });
  const outputs = Stacks[0]?.Outputs?.map(({ OutputKey = '', OutputValue = '' }) => [OutputKey, OutputValue] as const);
  return { config: {}, outputs: pickOutputs(outputs ?? [], `The stack ${stack}`) };
}

/**
 * Matches outputs by substring, because inside a team's own stack CDK adds the construct's path and a hash to each key.
 */
function pickOutputs(outputs: readonly (readonly [key: string, value: string])[], owner: string): Outputs {
  const picked = OUTPUTS.map((name) => {
    const values = new Set(outputs.filter(([key]) => key.includes(name)).map(([, value]) => value));
    if (values.size === 1) return [name, ...values];
    const problem = values.size === 0 ? `has no output ${name}` : `has more than one output ${name}`;
    throw new ReportError(`${owner} ${problem}`, {
      id: 'no-environment',
      hint: 'It must hold one Fabricast environment.',
    });
  });
  return Object.fromEntries(picked) as Outputs;
}
