import type { BoxWork } from "../micro/box/work.ts";

const MAX_VALUES = 100_000;

/** What one thread remembers about one medium from run to run: small values, and solved boxes within a budget. */
export class Memo {
  private readonly budgetBytes: number;
  private subject = "";
  private readonly values = new Map<string, unknown>();
  private readonly boxes = new Map<string, BoxWork>();

  constructor(budgetBytes: number) {
    this.budgetBytes = budgetBytes;
  }

  /** Forgets everything if the subject is not the one remembered. */
  about(subject: string): this {
    if (subject === this.subject && this.values.size < MAX_VALUES) return this;
    this.subject = subject;
    this.values.clear();
    this.trim(0);
    return this;
  }

  recall<T>(key: string): T | undefined {
    return this.values.get(key) as T | undefined;
  }

  remember<T>(key: string, value: T): T {
    this.values.set(key, value);
    return value;
  }

  value<T>(key: string, make: () => T): T {
    return this.values.has(key) ? (this.values.get(key) as T) : this.remember(key, make());
  }

  /** The box lasts at least until the next `trim`. */
  box(key: string, make: () => BoxWork): BoxWork {
    if (!this.boxes.has(key)) this.boxes.set(key, make());
    return this.boxes.get(key)!;
  }

  /** Drops the newest boxes beyond the budget. A sweep visits its boxes in a cycle, so dropping the oldest would keep none. */
  trim(budgetBytes = this.budgetBytes): void {
    let kept = 0;
    for (const [key, work] of this.boxes) {
      work.releaseTools();
      if (kept + work.bytes <= budgetBytes) {
        kept += work.bytes;
        continue;
      }
      work.release();
      this.boxes.delete(key);
    }
  }
}
