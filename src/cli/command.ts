import type { Arguments, Flags } from './flags.ts';

export interface Command {
  readonly usage: string;
  readonly summary: string;
  /** By the heading that the help shows them under. */
  readonly flags: Readonly<Record<string, Flags>>;
  readonly examples: readonly string[];
  /** Resolves to whether everything succeeded. */
  run(args: Arguments): Promise<boolean>;
}
