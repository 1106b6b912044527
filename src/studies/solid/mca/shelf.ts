// What offline stages have made, kept from run to run. A key names all that its entry depends on, so none goes stale.
import type { Memo } from "../../memo.ts";

const BUDGET_BYTES = 64e6;

function bytesOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== "object" || value === null) return 8;
  return Object.values(value).reduce((total: number, entry) => total + bytesOf(entry), 0);
}

export class Shelf {
  private readonly budgetBytes: number;
  /** The least recently used comes first. */
  private readonly entries = new Map<string, { value: unknown; bytes: number }>();

  constructor(budgetBytes = BUDGET_BYTES) {
    this.budgetBytes = budgetBytes;
  }

  /** It claims no subject of the memo, so the database of a model that is compared stays too. */
  static in(memo: Memo): Shelf {
    return memo.value("multiresolution clusters", () => new Shelf());
  }

  /** The value is shared with later runs, and must not be changed. */
  kept<T>(key: string, make: () => T): { value: T; reused: boolean } {
    const { entries } = this;
    const known = entries.get(key);
    const value = known ? (known.value as T) : make();
    const bytes = known?.bytes ?? key.length + bytesOf(value);
    entries.delete(key);
    if (bytes <= this.budgetBytes) entries.set(key, { value, bytes });
    let total = [...entries.values()].reduce((all, entry) => all + entry.bytes, 0);
    for (const [oldest, entry] of entries) {
      if (total <= this.budgetBytes) break;
      total -= entry.bytes;
      entries.delete(oldest);
    }
    return { value, reused: known !== undefined };
  }
}
