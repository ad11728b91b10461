import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { IotdbReply } from '../../../src/host/iotdb-transport.ts';
import { IotdbServer } from '../../../src/sources/iotdb/server.ts';
import { readReply } from '../../../src/sources/iotdb/reply.ts';
import { fakeServer, REFUSED, reply, storeContext } from './fake-server.ts';

describe('a reply from IoTDB', () => {
  it('keeps every digit of its integers, and leaves texts and doubles alone', () => {
    const long = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
    const text = fc.array(fc.constantFrom('"', '\\', ',', '[', '12345678901234567890')).map((parts) => parts.join(''));
    const double = fc.double({ noNaN: true, noDefaultInfinity: true });
    const property = fc.property(long, long, text, double, (time, integer, words, number) => {
      const head = '"expressions":["l","t","d"],"data_types":["INT64","TEXT","DOUBLE"]';
      const values = `[${integer}],[${JSON.stringify(words)}],[${number.toExponential().toUpperCase()}]`;
      const { times, columns } = readReply(200, `{${head},"timestamps":[${time}],"values":[${values}]}`);
      expect([times![0], columns[0][0]].map(String)).toEqual([time, integer].map(String));
      expect([columns[1][0], columns[2][0]]).toEqual([words, number + 0]);
    });
    fc.assert(property, { seed: 1 });
  });

  it('may be empty, with or without names', () => {
    expect(readReply(200, '{"expressions":["a"],"timestamps":null,"values":[]}')).toMatchObject({ columns: [[]] });
    expect(readReply(200, '{"expressions":null,"timestamps":null,"values":[]}')).toMatchObject({ length: 0 });
  });

  it('is refused if a column is short', () => {
    const body = '{"expressions":["a","b"],"timestamps":null,"values":[[1],[]]}';
    expect(() => readReply(200, body)).toThrow('differ in length');
  });
});

describe('the health check', () => {
  it('gives the version and the precision', async () => {
    expect(await new IotdbServer(fakeServer({ precision: 'us' })).check(storeContext())).toEqual({
      ok: true,
      message: 'Connected to IoTDB 9.9, with time precision us.',
    });
  });

  it.each<[string, IotdbReply]>([
    ['cannot be reached', { failure: 'unreachable', detail: 'ENOTFOUND' }],
    ['enable_rest_service=true', REFUSED],
    ['TLS settings', { failure: 'tls', detail: 'CERT_HAS_EXPIRED' }],
    ['user name and password', reply({ code: 801, message: 'WRONG_LOGIN_PASSWORD' }, 401)],
    ['none with a colon', reply({ code: 303, message: 'Illegal format of authorization header.' }, 400)],
    ['not IoTDB', { status: 200, body: '<html>' }],
    ['not IoTDB', reply({ status: 'ok' })],
    ['not IoTDB', reply({ message: 'Unauthorized' }, 401)],
    ['redirect', { status: 302, body: '' }],
    ['not available', { status: 503, body: '' }],
    ['error 803: No permissions', reply({ code: 803, message: 'No permissions' })],
  ])('says "%s" for %j', async (words, answer) => {
    const { ok, message } = await new IotdbServer({ query: async () => answer }).check(storeContext());
    expect([ok, message]).toEqual([false, expect.stringContaining(words)]);
  });
});
