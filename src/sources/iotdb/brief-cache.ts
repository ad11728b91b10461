const LIFETIME_MS = 10_000;

interface Entry<Item> {
  readonly items: readonly Item[];
  readonly storedAt: number;
}

/** Keeps lists for a few seconds. When they hold too many items together, the oldest go first. */
export class BriefCache<Item> {
  private readonly entries = new Map<string, Entry<Item>>();
  private readonly capacity: number;
  private size = 0;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  /** A load under way is not shared, because it belongs to a query that may be cancelled. */
  async get(key: string, now: number, load: () => Promise<readonly Item[]>): Promise<readonly Item[]> {
    const entry = this.entries.get(key);
    if (entry && isFresh(entry.storedAt, now)) {
      return entry.items;
    }
    const items = await load();
    this.drop(key);
    this.entries.set(key, { items, storedAt: now });
    this.size += items.length + 1;
    for (const [oldKey, { storedAt }] of this.entries) {
      if (this.size <= this.capacity && isFresh(storedAt, now)) {
        break;
      }
      this.drop(oldKey);
    }
    return items;
  }

  clear(): void {
    this.entries.clear();
    this.size = 0;
  }

  private drop(key: string): void {
    const entry = this.entries.get(key);
    if (entry) {
      this.size -= entry.items.length + 1;
      this.entries.delete(key);
    }
  }
}

export function isFresh(storedAt: number, now: number): boolean {
  return Math.abs(now - storedAt) < LIFETIME_MS;
}
