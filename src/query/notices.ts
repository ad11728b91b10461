import type { Notice } from '../diagnostics/errors.ts';

const MAX_NOTICES = 20;

/** Gathers one query's notices, each topic once. */
export class Notices {
  private readonly byTopic = new Map<string, Notice>();

  readonly add = (notice: Notice): void => {
    const topic = notice.topic ?? notice.text;
    if (!this.byTopic.has(topic) && this.byTopic.size < MAX_NOTICES) {
      this.byTopic.set(topic, notice);
    }
  };

  list(): Notice[] {
    return [...this.byTopic.values()];
  }
}
