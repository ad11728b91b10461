import { QueryError } from '../../diagnostics/errors.ts';
import type { IotdbPost } from '../../node/iotdb-transport.ts';
import { ConnectionError, PERMISSION_CODE, UnexpectedReply } from '../../sources/iotdb/failures.ts';

const TIMEOUT_MS = 120_000;
const SUCCESS_CODES = [200, 400];
const MAX_MESSAGE_LENGTH = 500;

/** The only code that writes to an IoTDB server. No other folder may import this one. */
export class IotdbWriter {
  private readonly post: IotdbPost;

  constructor(post: IotdbPost) {
    this.post = post;
  }

  execute(sql: string): Promise<void> {
    return this.send('v2/nonQuery', JSON.stringify({ sql }));
  }

  insertTablet(json: string): Promise<void> {
    return this.send('v2/insertTablet', json);
  }

  private async send(route: string, json: string): Promise<void> {
    const reply = await this.post(route, json, TIMEOUT_MS);
    if ('failure' in reply) {
      throw new ConnectionError(reply.failure, reply.detail);
    }
    const { code, message } = statusIn(reply.body);
    if (reply.status !== 200 || typeof code !== 'number') {
      throw new UnexpectedReply(reply.status, typeof code === 'number');
    }
    if (!SUCCESS_CODES.includes(code)) {
      const advice = code === PERMISSION_CODE ? ' Grant the account WRITE on these paths.' : '';
      const text = String(message).slice(0, MAX_MESSAGE_LENGTH);
      throw new QueryError('source', `IoTDB refused a write with error ${code}: ${text}${advice}`);
    }
  }
}

function statusIn(body: string): { code?: unknown; message?: unknown } {
  try {
    return JSON.parse(body) ?? {};
  } catch {
    return {};
  }
}
