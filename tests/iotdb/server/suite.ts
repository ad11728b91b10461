import { afterAll, beforeAll } from 'vitest';
import { program, suiteNeeding } from '../../support/requirements.ts';
import { SERVER_PROGRAMS, TestServer } from './test-server.ts';

/** A suite with a server of its own, which `server` gives once the tests run. */
export function serverSuite(title: string, settings: string, body: (server: () => TestServer) => void) {
  suiteNeeding(SERVER_PROGRAMS.map(program), title, () => {
    let server: TestServer;
    beforeAll(async () => void (server = await TestServer.start({ settings })));
    afterAll(() => server?.stop());
    body(() => server);
  });
}
