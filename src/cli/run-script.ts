import { splitStatements } from '../language/split.ts';
import { failureOf } from '../query/failure.ts';
import type { Session, StatementOptions, StatementResult } from '../query/session.ts';
import type { Zone } from '../time/zone.ts';
import { DOTS_PER_COLUMN } from './output/braille-canvas.ts';
import { fittedTable } from './output/fitted-table.ts';
import { csvText, jsonText, tableText } from './output/piped-formats.ts';
import { plot } from './output/plot.ts';
import { printMessage, reportFailure, write } from './terminal.ts';

export const FORMATS = ['table', 'csv', 'json', 'plot'] as const;
export type Format = (typeof FORMATS)[number];

/** The width of a chart that does not go to a terminal. */
const DEFAULT_WIDTH = 100;

/** Runs each statement and prints its result. It goes on after a failure, and resolves to whether there was none. */
export async function runScript(
  script: string,
  session: Session,
  format: Format,
  options: StatementOptions
): Promise<boolean> {
  const { zone } = session.createContext(options);
  const pixels = format === 'plot' ? screenWidth() * DOTS_PER_COLUMN : undefined;
  let succeeded = true;
  for (const [index, { text, offset }] of splitStatements(script).entries()) {
    try {
      const started = performance.now();
      const result = await session.execute(text, { ...options, pixels });
      const output = render(result, format, zone, started, { pixels, range: options.range });
      await write(index > 0 && format !== 'json' ? ['\n'] : []);
      await write(output);
      result.notices.forEach(({ severity, text }) => printMessage(severity === 'warning' ? 'Warning' : 'Note', text));
    } catch (error) {
      succeeded = false;
      await printFailure(failureOf(error, script, offset), script, format);
    }
    if (options.cancellation?.aborted) {
      break;
    }
  }
  return succeeded;
}

function render(
  result: StatementResult,
  format: Format,
  zone: Zone,
  started: number,
  { pixels, range }: StatementOptions
): Iterable<string> {
  const { isTTY } = process.stdout;
  if (format === 'plot') {
    const screen = { width: screenWidth(), hasColours: isTTY && process.stdout.hasColors() };
    return [plot(result, zone, screen, pixels && result.statistics.reduced ? { pixels, range } : undefined)];
  }
  const table = result.table();
  if (format === 'json') {
    const elapsedMs = Math.round((performance.now() - started) * 1000) / 1000;
    const notices = result.notices.map(({ severity, text }) => ({ severity, text }));
    return jsonText(table, { elapsedMs, ...(notices.length > 0 && { notices }) });
  }
  if (format === 'csv') {
    return csvText(table, zone);
  }
  return isTTY ? [fittedTable(table, zone, screenWidth())] : tableText(table, zone);
}

async function printFailure(failure: ReturnType<typeof failureOf>, script: string, format: Format): Promise<void> {
  if (format === 'json') {
    const { message, line, column } = failure;
    await write([`${JSON.stringify({ error: { message, line, column } })}\n`]);
  } else {
    reportFailure(failure, script);
  }
}

function screenWidth(): number {
  return process.stdout.columns || DEFAULT_WIDTH;
}
