import { bytesLeft, type FileState } from '../../sources/files/file-state.ts';
import { printable } from './terminal-text.ts';

const BAR_WIDTH = 24;
/** Work that ends sooner than this shows no bar. */
const DELAY_MS = 300;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** One line on standard error, if that is a terminal. */
export class ProgressBar {
  private nextDraw = Date.now() + DELAY_MS;
  private isShown = false;

  show(share: number, label: string): void {
    const { stderr } = process;
    if (stderr.isTTY && Date.now() >= this.nextDraw) {
      const filled = Math.floor(BAR_WIDTH * Math.min(1, share));
      const line = `[${'#'.repeat(filled).padEnd(BAR_WIDTH)}] ${Math.floor(100 * share)}% ${printable(label)}`;
      stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
      this.nextDraw = Date.now() + REDRAW_MS;
      this.isShown = true;
    }
  }

  hide(): void {
    if (this.isShown) {
      process.stderr.write(CLEAR_LINE);
      this.isShown = false;
    }
  }
}

/** Shows how far the import of some files is. */
export function importProgressBar(): (files: readonly FileState[]) => void {
  const bar = new ProgressBar();
  let mostLeft = 0;
  return (files) => {
    const left = bytesLeft(files);
    const current = files.find(({ progress }) => progress?.loaded);
    mostLeft = Math.max(mostLeft, left);
    if (current) {
      bar.show(1 - left / Math.max(1, mostLeft), current.name);
    } else {
      bar.hide();
    }
  };
}
