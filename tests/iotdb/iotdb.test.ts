import { serverSuite } from './server/suite.ts';
import { conformance } from './suites/conformance.ts';
import { inGrafana } from './suites/in-grafana.ts';
import { loading } from './suites/loading.ts';
import { newerServers } from './suites/newer-servers.ts';
import { tables } from './suites/tables.ts';
import { onServer } from './suites/on-server.ts';
import { outage } from './suites/outage.ts';
import { pushdown } from './suites/pushdown.ts';
import { reading } from './suites/reading.ts';

// The suites share one server, which is slow to start. The last of them kills it.
serverSuite('a real IoTDB', '', (server) => {
  [conformance, reading, pushdown, newerServers, onServer, inGrafana, tables, loading, outage].forEach((suite) =>
    suite(server)
  );
});
