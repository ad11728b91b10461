import type { SavedQuery } from '../../../src/query/saved-query.ts';
import type { Session } from '../../../src/query/session.ts';
import { ask, sessionOn } from '../../support/ask.ts';
import { loadAsTables } from '../server/tables.ts';
import type { TestServer } from '../server/test-server.ts';
import { connect, draw, type Panel } from '../sessions.ts';
import { agrees } from './agreement.ts';
import { LAST_TIME, randomData } from './data.ts';
import { Dice } from './dice.ts';
import { plainStatement, randomStatement } from './statements.ts';

/**
 * Puts random statements to the same data in memory and, with pushdown, in the server: as a table, and as a panel of a
 * few pixels. The seed's lowest bits choose extreme values, aligned series, and whether the server reads from disk.
 */
export async function tryPushdown(server: TestServer, seed: number, count: number, { inTables = false } = {}) {
  const dice = new Dice(seed);
  const data = randomData(dice, { extreme: (seed & 1) > 0, isUniform: inTables });
  const csv = inTables ? data.replaceAll('Infinity', '1e30') : data;
  await (inTables ? loadAsTables(server, csv) : server.load(csv, { aligned: (seed & 2) > 0 }));
  await server.write(...(seed & 4 ? ['flush'] : []));
  const local = sessionOn(csv);
  const { session: remote, traffic } = connect(server.url);
  const changed = [];
  for (let i = 0; i < count; i++) {
    const sql = dice.chance(0.6) ? plainStatement(dice) : randomStatement(dice);
    const panel = {
      from: dice.integer(0, 9),
      to: dice.integer(LAST_TIME - 9, LAST_TIME + 9),
      pixels: dice.integer(1, 3),
    };
    const ignoreRange = dice.chance(0.2);
    const views = (session: Session) =>
      Promise.all([
        ask(sql, session).then(({ rows }) => rows),
        drawNumbers(session, { sql, ignoreRange }, panel),
      ]).catch((error) => error.message.replace(/^(Line.*?: )?\S+/, ''));
    const [here, there] = [await views(local), await views(remote)];
    if (!agrees(here, there)) {
      changed.push({ sql, panel, ignoreRange, here, there });
    }
  }
  return { changed, sent: traffic.statements };
}

/** Which texts a reduction keeps depends on the order of a store's dictionary. They are never reduced on the server. */
async function drawNumbers(session: Session, query: SavedQuery, panel: Panel) {
  return (await draw(session, query, panel)).filter(({ values }) => !values.some((value) => typeof value === 'string'));
}
