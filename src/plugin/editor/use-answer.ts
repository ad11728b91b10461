import { useEffect, useState } from 'react';

export interface Answer<Value> {
  /** The latest that arrived, which stays while the next is awaited. */
  readonly value?: Value;
  readonly failure?: string;
}

/** Asks again whenever `ask` changes, so it must be memoised. A question that is overtaken is cancelled. */
export function useAnswer<Value>(ask: (signal: AbortSignal) => Promise<Value>, delayMs = 0): Answer<Value> {
  const [answer, setAnswer] = useState<Answer<Value>>({});
  useEffect(() => {
    const controller = new AbortController();
    const settle = (outcome: Answer<Value>): void => {
      if (!controller.signal.aborted) {
        setAnswer(outcome);
      }
    };
    const timer = setTimeout(() => {
      ask(controller.signal).then(
        (value) => settle({ value }),
        (error: Error) => settle({ failure: error.message })
      );
    }, delayMs);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [ask, delayMs]);
  return answer;
}
