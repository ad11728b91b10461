import { checksum } from '../../../kernels/segments.ts';
import { takeValues } from '../../../series/column.ts';
import { locateTimes } from '../../../series/join.ts';
import { type Series, slicePoints, takePoints } from '../../../series/series.ts';
import { lastAtEachTime } from '../../../series/time-order.ts';
import { bytesOfArray } from '../bytes/views.ts';
import type { Piece } from './read-segments.ts';

/** Files that give a series different values at some of the times that they share. */
export interface Conflict {
  readonly files: readonly string[];
  readonly repeatedTimes: number;
}

/** Sorts pieces that overlap in time. Of two points at one time, that of the later piece wins. */
export function resolveOverlaps(joined: Series, pieces: readonly Piece[]): { points: Series; conflict?: Conflict } {
  const points = lastAtEach(joined, pieces);
  const piecesByFile = new Map<string, Piece[]>();
  for (const piece of pieces) {
    piecesByFile.set(piece.file, [...(piecesByFile.get(piece.file) ?? []), piece]);
  }
  if (piecesByFile.size === 1 || points.times.length === joined.times.length) {
    return { points };
  }
  // Repeats within a file are in its import report, and exports that repeat each other's points lose nothing.
  const ofFiles = [...piecesByFile.values()].map((own) => lastAtEach(joined, own));
  if (ofFiles.every((own) => agrees(own, points))) {
    return { points };
  }
  const repeatedTimes = ofFiles.reduce((sum, { times }) => sum + times.length, -points.times.length);
  return { points, conflict: { files: [...piecesByFile.keys()], repeatedTimes } };
}

/** The pieces must follow one another in `joined`. */
function lastAtEach(joined: Series, pieces: readonly Piece[]): Series {
  const all = slicePoints(joined, pieces[0].from, pieces[pieces.length - 1].to);
  return pieces.length === 1 ? all : takePoints(all, lastAtEachTime(all.times));
}

function agrees(own: Series, winners: Series): boolean {
  const kept = takeValues(winners, locateTimes(own.times, winners.times));
  return checksum(bytesOfArray(kept.exact ?? kept.values)) === checksum(bytesOfArray(own.exact ?? own.values));
}
