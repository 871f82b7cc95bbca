import type { S3Client } from '@aws-sdk/client-s3';
import { ReportError } from '../core/errors.ts';
import { FORMAT_NAMES } from '../formats/formats.ts';
import { clientConfig } from '../io/aws-client.ts';
import { describeAwsError } from '../io/aws-errors.ts';
import { definePublisher } from '../language/integration.ts';
import { warnOfWrongExtension } from './file-name.ts';
import { checkedPath, normalizePath } from './remote-path.ts';

/** Clients are cached by their settings, because a new client for each document would cost a TLS handshake. */
const clients = new Map<string, S3Client>();

export default definePublisher({
  name: 's3',
  description: 'Writes the document to an S3 object, overwriting what is there.',
  formats: FORMAT_NAMES,
  channel: 's3',
  supportsDryRun: true,
  arguments: {
    key: {
      type: 'string',
      required: true,
      template: true,
      isPath: true,
      description: "The object's key. Without `bucket` it is relative to the project's folder. `..` is refused.",
    },
    bucket: {
      type: 'string',
      template: true,
      mustBeComplete: true,
      description: "By default the environment's reports bucket. Required on the command line.",
    },
  },
  example: 'publish s3 {\n  key    = "weekly/{{ now | date \\"2006-01-02\\" }}.pdf"\n  format = "pdf"\n}',

  target({ bucket, key }, reports) {
    const folder = bucket === undefined ? reports : { bucket, prefix: '' };
    return folder && `s3://${folder.bucket}/${folder.prefix}${normalizePath(key)}`;
  },

  async publish({ args, aws, file, format, outlets, warn, dryRun }) {
    const folder = args.bucket === undefined ? outlets.reports : { bucket: args.bucket, prefix: '' };
    if (!folder?.bucket) {
      throw new ReportError('No bucket is given', {
        argument: 'bucket',
        hint: 'Set "bucket". Only a deployed environment has a reports bucket to use without it.',
      });
    }
    const key = folder.prefix + checkedPath(args.key, 'key');
    const address = `s3://${folder.bucket}/${key}`;
    aws.checkObject('write', folder.bucket, key);
    warnOfWrongExtension(key, { format, warn });
    if (dryRun) return address;
    // Writing the same object twice is safe, so this needs no `once`.
    const { PutObjectCommand, S3Client } = await import('@aws-sdk/client-s3');
    const settings = JSON.stringify(aws.clientConfig);
    const s3 = clients.get(settings) ?? new S3Client({ ...clientConfig(aws), followRegionRedirects: true });
    clients.set(settings, s3);
    const object = { Bucket: folder.bucket, Key: key, Body: file.bytes, ContentType: file.contentType };
    await s3.send(new PutObjectCommand(object)).catch((error) => {
      throw describeAwsError(error, `Writing ${address}`);
    });
    return address;
  },
});
