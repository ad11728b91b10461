import { afterAll, beforeAll } from 'vitest';
import { program, suiteNeeding } from '../../support/requirements.ts';
import { SERVER_PROGRAMS, TestServer } from './test-server.ts';

/** The port offset of a test server that is running already, which saves starting one for each run. */
const running = process.env.RUNNING_IOTDB;

/** A suite with a server of its own, which `server` gives once the tests run. */
export function serverSuite(title: string, settings: string, body: (server: () => TestServer) => void) {
  suiteNeeding(SERVER_PROGRAMS.map(program), title, () => {
    let server: TestServer;
    beforeAll(async () => {
      server = running === undefined ? await TestServer.start({ settings }) : new TestServer(Number(running));
    });
    afterAll(() => (running === undefined ? server?.stop() : undefined));
    body(() => server);
  });
}
