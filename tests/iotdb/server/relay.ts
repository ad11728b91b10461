import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';

export interface RelayedRequest {
  route: string;
  body: { sql?: string; row_limit?: number };
}

/** An answer in the server's place, or nothing to pass the request on. It may change the request's body. */
type Interference = (request: RelayedRequest) => { status?: number; body: object } | undefined | Promise<undefined>;

/** Stands before a real server, to make it act as other versions do. */
export async function startRelay(target: string, interfere: Interference) {
  const relay = createServer(async (incoming, outgoing) => {
    const request = { route: incoming.url!, body: (await json(incoming)) as RelayedRequest['body'] };
    const own = await interfere(request);
    const headers = { authorization: incoming.headers.authorization!, 'content-type': 'application/json' };
    const reply = own
      ? Response.json(own.body, { status: own.status })
      : await fetch(target + request.route, { method: 'POST', headers, body: JSON.stringify(request.body) });
    outgoing.writeHead(reply.status).end(await reply.text());
  });
  await new Promise<void>((resolve) => relay.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${(relay.address() as AddressInfo).port}`,
    [Symbol.dispose]() {
      relay.closeAllConnections();
      relay.close();
    },
  };
}
