import { QueryError } from '../../diagnostics/errors.ts';
import { DEFAULT_LIMITS, limitError, type Limits, limitsFrom, MAX_LOAD_SECONDS } from '../../limits/limits.ts';
import { type CallOptions, Channel } from '../../worker/protocol/channel.ts';
import type {
  Activity,
  EngineConfig,
  Handlers,
  PageMethods,
  Report,
  WorkerMethods,
} from '../../worker/protocol/protocol.ts';
import type { Thread, ThreadStarter } from './thread.ts';

// Silence is counted in ticks and not by the clock, so that a busy page or a sleeping laptop is not held against it.
const TICK_MS = 250;
/** Stopping a worker costs it its parsed files, so a cancelled call gets this long to stop by itself. */
const CANCEL_GRACE_MS = 1000;
/** The engine keeps its own time limit. This much later it is taken to be stuck. */
const HANG_GRACE_MS = 2000;

/** The call was on a thread that had to be stopped, through no known fault of its own. It may be made again. */
export class ThreadLost extends Error {}

interface RunningCall {
  readonly signal?: AbortSignal;
  activity?: Activity;
  /** Why the thread was stopped, if this call was the cause. */
  blame?: QueryError;
}

/** One thread, watched for as long as it has work. */
export class Connection {
  lost = false;
  /** The file of users' functions that never finished loading, if that is why the thread was stopped. */
  hungFile: string | undefined;
  private readonly limits: Limits;
  private readonly config: EngineConfig;
  private readonly running = new Set<RunningCall>();
  private thread: Thread | undefined;
  private channel: Channel<WorkerMethods> | undefined;
  private active: RunningCall | undefined;
  private watchdog: ReturnType<typeof setInterval> | undefined;
  private silentMs = 0;

  constructor(config: EngineConfig) {
    this.config = config;
    this.limits = validLimits(config);
  }

  /** Fails if the thread does not come up. */
  async start(starter: ThreadStarter, page: PageMethods): Promise<void> {
    this.thread = await starter(() => this.stop(() => died()));
    this.channel = new Channel<WorkerMethods>(this.thread.port, ({ name, args, signal }) =>
      page[name as keyof PageMethods](args as never, signal)
    );
    await this.channel.call('configure', this.config);
  }

  async run(name: keyof Handlers, args: unknown, { signal, onProgress }: CallOptions): Promise<unknown> {
    if (this.lost || !this.channel) {
      throw new ThreadLost();
    }
    const call: RunningCall = { signal };
    const onReport = (report: Report): void => {
      this.silentMs = 0;
      if ('activity' in report) {
        this.active = call;
        call.activity = report.activity;
      } else {
        onProgress?.(report.progress);
      }
    };
    this.running.add(call);
    this.watchdog ??= setInterval(() => this.tick(), TICK_MS);
    try {
      return await this.channel.call('run', { name, args }, { signal, onProgress: (it) => onReport(it as Report) });
    } catch (error) {
      throw call.blame ?? error;
    } finally {
      this.finish(call);
    }
  }

  /** `blame` gives the failure of the call that had the thread. */
  stop(blame?: (activity: Activity) => QueryError): void {
    if (this.active && blame) {
      this.active.blame = blame(this.active.activity ?? {});
    }
    this.lost = true;
    this.thread?.stop();
    this.channel?.close(new ThreadLost());
  }

  private finish(call: RunningCall): void {
    this.running.delete(call);
    this.silentMs = 0;
    if (this.active === call) {
      this.active = undefined;
    }
    if (this.running.size === 0) {
      clearInterval(this.watchdog);
      this.watchdog = undefined;
    }
  }

  private tick(): void {
    if (this.silentMs === 0) {
      this.channel?.call('ping', undefined).then(
        () => {
          this.silentMs = 0;
        },
        () => undefined
      );
    }
    this.silentMs += TICK_MS;
    const { limits } = this;
    const loadingFile = this.active?.activity?.loadingFile;
    if (loadingFile !== undefined) {
      if (this.silentMs > MAX_LOAD_SECONDS * 1000) {
        this.hungFile = loadingFile;
        this.stop();
      }
    } else if (this.active?.signal?.aborted && this.silentMs > CANCEL_GRACE_MS) {
      this.stop();
    } else if (this.silentMs > limits.querySeconds * 1000 + HANG_GRACE_MS) {
      this.stop(({ userFunction }) =>
        limitError(limits, 'querySeconds', {
          found: `${userFunction ? `The function ${userFunction}` : 'The query'} ran too long`,
          advice: userFunction ? 'Look for an endless loop in it' : 'Narrow the time range, select fewer series',
        })
      );
    }
  }
}

export function died(): QueryError {
  return new QueryError(
    'limit',
    "The engine's worker stopped during this query, perhaps for lack of memory. Narrow the time range, or try again."
  );
}

/** The engine refuses limits that are not valid, and says why. */
function validLimits({ settings }: EngineConfig): Limits {
  try {
    return limitsFrom(settings.limits);
  } catch {
    return DEFAULT_LIMITS;
  }
}
