import { messageOf, ReportError } from '../core/errors.ts';
import type { HttpClient, HttpRequest, HttpResponse } from '../core/http.ts';

/** The report may or may not have arrived. This error is not transient: only a person may risk sending a duplicate. */
export class OutcomeUnknownError extends ReportError {
  override readonly name = 'OutcomeUnknownError';

  constructor(service: string, cause: unknown) {
    super(`It is not known whether ${service} took the report: ${messageOf(cause)}`, {
      id: 'outcome-unknown',
      hint: 'It was not sent again, to avoid a duplicate. Check whether it arrived, and if not, retry.',
      cause,
    });
  }
}

/** A gateway returns these statuses when the service behind it did not answer. The service may still have acted. */
export function isLostAnswer(status: number | undefined): boolean {
  return status === 502 || status === 504;
}

/** Sends a request that is not idempotent. If its answer is lost, this throws `OutcomeUnknownError`. */
export async function sendUnrepeatable(
  http: HttpClient,
  request: HttpRequest & { label: string },
): Promise<HttpResponse> {
  const { label } = request;
  const accept = (status: number): boolean => isLostAnswer(status) || request.accept?.(status) === true;
  const response = await http
    .send({ method: 'POST', ...request, accept, repeatable: false, followRedirects: false })
    .catch((error: unknown) => {
      const unanswered = error instanceof ReportError && (error.id === 'connection-broke' || error.id === 'timeout');
      throw unanswered ? new OutcomeUnknownError(label, error) : error;
    });
  const { status } = response;
  if (isLostAnswer(status)) throw new OutcomeUnknownError(label, `its gateway got no answer (${status})`);
  return response;
}

/**
 * Like `sendUnrepeatable`, for a service whose JSON reply says whether it acted. A reply without a length can break off
 * without an error from the connection, and must not be read as a refusal.
 */
export async function sendUnrepeatableForJson(
  http: HttpClient,
  request: HttpRequest & { label: string },
): Promise<HttpResponse> {
  const response = await sendUnrepeatable(http, request);
  if (response.status >= 300 || !response.headers['content-type']?.includes('json')) return response;
  try {
    JSON.parse(new TextDecoder().decode(response.body));
  } catch {
    throw new OutcomeUnknownError(request.label, 'its reply is incomplete or not valid JSON');
  }
  return response;
}
