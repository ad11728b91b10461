import { useEffect, useState } from 'react';

export interface AsyncState<Value> {
  /** The latest that arrived, which stays while the next is awaited. */
  readonly value?: Value;
  readonly failure?: string;
}

/** Runs `load` again whenever it changes, so it must be memoised. A call that is overtaken is cancelled. */
export function useAsync<Value>(load: (signal: AbortSignal) => Promise<Value>, delayMs = 0): AsyncState<Value> {
  const [state, setState] = useState<AsyncState<Value>>({});
  useEffect(() => {
    const controller = new AbortController();
    const settle = (outcome: AsyncState<Value>): void => {
      if (!controller.signal.aborted) {
        setState(outcome);
      }
    };
    const timer = setTimeout(() => {
      load(controller.signal).then(
        (value) => settle({ value }),
        (error: Error) => settle({ failure: error.message })
      );
    }, delayMs);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [load, delayMs]);
  return state;
}
