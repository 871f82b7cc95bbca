import { BatchProcessor, EventType, processPartialResponse } from '@aws-lambda-powertools/batch';
import type { Context, SQSBatchResponse, SQSEvent, SQSRecord } from 'aws-lambda';
import type * as z from 'zod/mini';
import { type Consumer, consume, prefetch } from '../shared/pipeline/consume.ts';
import type { QueueName } from '../shared/pipeline/topology.ts';
import { cloud, withLogsAndMetrics } from './environment.ts';

const processor = new BatchProcessor(EventType.SQS);

/** @param startBatch Called once for each invocation. */
export function queueHandler<M>(
  queue: QueueName,
  schema: z.ZodMiniType<M>,
  startBatch: () => Consumer<M>,
): (event: SQSEvent, context: Context) => Promise<SQSBatchResponse> {
  return (event, context) =>
    withLogsAndMetrics(context, async (deadline) => {
      const consumer = startBatch();
      const bodies = event.Records.map(({ body }) => body);
      await prefetch(cloud, { schema, consumer }, bodies);
      const handleMessage = consume(cloud, { queue, schema, consumer, deadline });
      const handleRecord = ({ messageId, body, receiptHandle, attributes }: SQSRecord): Promise<void> =>
        handleMessage({
          messageId,
          body,
          receipt: receiptHandle,
          sentAt: Number(attributes.SentTimestamp),
          receives: Number(attributes.ApproximateReceiveCount),
        });
      // Records are processed one at a time, so that a crash leaves at most one send unrecorded.
      const options = { processInParallel: false, throwOnFullBatchFailure: false };
      const response = await processPartialResponse(event, handleRecord, processor, options);
      await consumer.finish?.();
      return response;
    });
}
