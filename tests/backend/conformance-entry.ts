// Runs in goja, under tests/backend/goja: answers one group of a conformance script, on the backend's own host.
import type { Bridge, Handler } from '../../src/backend/bridge.ts';
import { createHost } from '../../src/backend/host.ts';
import { Session } from '../../src/query/session.ts';
import { FileStore } from '../../src/sources/files/file-store.ts';
import { askAsJson } from '../support/ask.ts';

export default function start(bridge: Bridge): Handler {
  const host = createHost(bridge, { hasFolder: false, hasServer: false });
  return async (_, [group]) => {
    const { csv, zone, statements } = JSON.parse(group);
    const session = new Session(host, {}, { store: new FileStore(host, { files: [{ name: 'data.csv', text: csv }] }) });
    const answers = [];
    for (const sql of statements) {
      answers.push(await askAsJson(sql, session, { zone }));
    }
    return [JSON.stringify(answers), []];
  };
}
