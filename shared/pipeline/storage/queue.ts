import type { SQSClient } from '@aws-sdk/client-sqs';
import { TransientError } from '../../core/errors.ts';
import { inGroupsOf, mapConcurrently } from '../concurrency.ts';
import { digest } from '../digest.ts';
import type { Message } from '../messages.ts';
import { ownAws } from '../own-aws.ts';

const BATCH_SIZE = 10;
/** SQS hides a message for 12 hours at most, counted from when it was received. */
const MAX_VISIBILITY_SECONDS = 11 * 3600;

export interface Received {
  id: string;
  receipt: string;
  body: string;
  sentAt: number;
  /** Set by EventBridge on a trigger that it could not deliver. */
  deliveryError?: string | undefined;
}

/** One of the environment's queues. The client is loaded on first use, since a publisher needs it only after a failure. */
export class Queue {
  private readonly connect: () => Promise<SQSClient>;
  private readonly url: string;

  constructor(connect: () => Promise<SQSClient>, url: string) {
    this.connect = connect;
    this.url = url;
  }

  /** With a project as the message group, SQS fair queuing keeps one project's backlog from delaying the others. */
  async send(messages: readonly Message[], project?: string): Promise<void> {
    const MessageGroupId = project === undefined ? undefined : digest(project);
    await mapConcurrently(inGroupsOf(BATCH_SIZE, messages), async (batch) => {
      const [sqs, { SendMessageBatchCommand }] = await this.sdk();
      const Entries = batch.map((message, index) => ({
        Id: String(index),
        MessageBody: JSON.stringify(message),
        MessageGroupId,
      }));
      const sending = sqs.send(new SendMessageBatchCommand({ QueueUrl: this.url, Entries }));
      const { Failed: [refused] = [] } = await ownAws(`sending to ${this.url}`, sending);
      if (refused) throw new TransientError(`Sending to ${this.url} failed: ${refused.Message ?? refused.Code}`);
    });
  }

  /** Makes a received message come back after this long. */
  async hide(receipt: string, delayMs: number): Promise<void> {
    const [sqs, { ChangeMessageVisibilityCommand }] = await this.sdk();
    const command = new ChangeMessageVisibilityCommand({
      QueueUrl: this.url,
      ReceiptHandle: receipt,
      VisibilityTimeout: Math.min(Math.max(1, Math.ceil(delayMs / 1000)), MAX_VISIBILITY_SECONDS),
    });
    await ownAws(`postponing a message of ${this.url}`, sqs.send(command));
  }

  async receive(hideSeconds: number): Promise<Received[]> {
    const [sqs, { ReceiveMessageCommand }] = await this.sdk();
    const command = new ReceiveMessageCommand({
      QueueUrl: this.url,
      MaxNumberOfMessages: BATCH_SIZE,
      VisibilityTimeout: hideSeconds,
      // With short polling SQS queries only some of its servers, and can miss a single message.
      WaitTimeSeconds: 1,
      MessageSystemAttributeNames: ['SentTimestamp'],
      MessageAttributeNames: ['ERROR_MESSAGE'],
    });
    const { Messages = [] } = await ownAws(`receiving from ${this.url}`, sqs.send(command));
    return Messages.map(({ MessageId = '', ReceiptHandle = '', Body = '', Attributes, MessageAttributes }) => ({
      id: MessageId,
      receipt: ReceiptHandle,
      body: Body,
      sentAt: Number(Attributes?.SentTimestamp ?? Date.now()),
      deliveryError: MessageAttributes?.ERROR_MESSAGE?.StringValue,
    }));
  }

  async delete(receipt: string): Promise<void> {
    const [sqs, { DeleteMessageCommand }] = await this.sdk();
    const command = new DeleteMessageCommand({ QueueUrl: this.url, ReceiptHandle: receipt });
    await ownAws(`deleting from ${this.url}`, sqs.send(command));
  }

  private sdk(): Promise<[SQSClient, typeof import('@aws-sdk/client-sqs')]> {
    return Promise.all([this.connect(), import('@aws-sdk/client-sqs')]);
  }
}
