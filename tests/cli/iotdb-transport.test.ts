import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createIotdbTransport } from '../../src/node/iotdb-transport.ts';

const REQUEST = { sql: 'show version', rowLimit: 7, timeoutMs: 20_000 };

async function serve(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => server.close().closeAllConnections();
  onTestFinished(close);
  return { address: `127.0.0.1:${(server.address() as AddressInfo).port}`, close };
}

describe("the command's transport to IoTDB", () => {
  it('posts the statement with the credentials from the environment', async () => {
    const { address } = await serve(async (request, response) =>
      response.end([request.url, request.headers.authorization, await text(request)].join(' '))
    );
    const transport = createIotdbTransport(`http://${address}/proxied/`, { IOTDB_USER: 'a', IOTDB_PASSWORD: 'b' });
    expect(await transport.query(REQUEST)).toEqual({
      status: 200,
      body: `/proxied/rest/v2/query Basic ${btoa('a:b')} {"sql":"show version","row_limit":7}`,
    });
  });

  it('follows no redirect', async () => {
    const { address } = await serve((_, response) => response.writeHead(307, { location: '/elsewhere' }).end());
    expect(await createIotdbTransport(address, {}).query(REQUEST)).toEqual({ status: 307, body: '' });
  });

  it('tells apart a reply that breaks off, a port without TLS and a closed port', async () => {
    const { address, close } = await serve((_, response) => response.write('{"values":[', () => response.destroy()));
    expect(await createIotdbTransport(address, {}).query(REQUEST)).toMatchObject({ failure: 'dropped' });
    expect(await createIotdbTransport(`https://${address}`, {}).query(REQUEST)).toMatchObject({ failure: 'tls' });
    close();
    expect(await createIotdbTransport(address, {}).query(REQUEST)).toMatchObject({ failure: 'refused' });
  });

  it('gives up on a silent server when time runs out, or when it is cancelled', async () => {
    const transport = createIotdbTransport((await serve(() => {})).address, {});
    expect(await transport.query({ ...REQUEST, timeoutMs: 500 })).toMatchObject({ failure: 'timeout' });
    expect(await transport.query({ ...REQUEST, timeoutMs: 1e9 }, { aborted: true })).toHaveProperty('failure');
  });

  it.each([
    ['ftp://localhost', 'must be like'],
    ['http://a:b@localhost', 'not in the URL'],
  ])('refuses the address %s', (address, words) => expect(() => createIotdbTransport(address, {})).toThrow(words));
});
