import type { CallContext, OpenSession } from './call-context.ts';
import { type ArgsOf, cancelled, Channel, type IncomingCall, type Port } from './protocol/channel.ts';
import { HANDLERS } from './handlers.ts';
import { openSession } from './open-session.ts';
import type { Activity, EngineConfig, PageMethods, Report, WorkerMethods } from './protocol/protocol.ts';

/** Answers an EngineClient, from a worker or from the page's own thread. */
export function serveEngine(port: Port): void {
  let config: EngineConfig;
  let opening: Promise<OpenSession> | undefined;
  let active: IncomingCall | undefined;

  const page = new Channel<PageMethods>(port, (call) => {
    switch (call.name as keyof WorkerMethods) {
      case 'configure':
        config = call.args as EngineConfig;
        return undefined;
      case 'ping':
        return undefined;
      case 'run':
        return run(call);
    }
  });

  function report(call: IncomingCall | undefined, value: Report): void {
    call?.progress(value);
  }

  /** Long work asks this every few milliseconds, which also shows whose turn it is. */
  function isCancelled(call: IncomingCall): boolean {
    if (active !== call) {
      active = call;
      report(call, { activity: {} });
    }
    return call.signal.aborted;
  }

  async function open(): Promise<OpenSession> {
    try {
      const announce = (activity: Activity): void => report(active, { activity });
      opening ??= openSession(config, { page, announce });
      return await opening;
    } catch (error) {
      opening = undefined;
      throw error;
    }
  }

  async function run(call: IncomingCall): Promise<unknown> {
    // A call that waited behind a long one may have its cancellation waiting right behind it.
    await new Promise((resolve) => setTimeout(resolve));
    if (isCancelled(call)) {
      throw cancelled();
    }
    const { name, args } = call.args as ArgsOf<WorkerMethods['run']>;
    const handler = HANDLERS[name] as (args: unknown, context: CallContext) => unknown;
    return handler(args, {
      ...(await open()),
      cancellation: {
        get aborted() {
          return isCancelled(call);
        },
      },
      progress: (progress) => report(call, { progress }),
    });
  }
}
