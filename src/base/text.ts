import { closest, distance } from "fastest-levenshtein";

/** A number for a sentence: four significant digits, without trailing zeros. */
export function brief(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  const rounded = Number(value.toPrecision(4));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e6) ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

export function briefPoint(point: ArrayLike<number>): string {
  const coordinates = Array.from(point);
  const noise = 1e-12 * Math.max(...coordinates.map(Math.abs));
  return `(${coordinates.map((value) => brief(Math.abs(value) < noise ? 0 : value)).join(", ")})`;
}

export function briefBytes(bytes: number): string {
  const [unit, size] = bytes >= 1e9 ? ["GB", 1e9] : bytes >= 1e6 ? ["MB", 1e6] : ["kB", 1e3];
  return `${brief(Number((bytes / size).toPrecision(3)))} ${unit}`;
}

/** A whole number with its thousands grouped, the same in every locale. */
export function grouped(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

function lettersOf(word: string): string {
  return Array.from(word).toSorted().join("");
}

/** A sentence offering the nearest known word, or all of them if none is near. */
export function suggest(word: string, known: readonly string[]): string {
  if (known.length === 0) return "";
  const lowered = known.map((name) => name.toLowerCase());
  const typed = word.toLowerCase();
  const shuffled = lowered.find((name) => lettersOf(name) === lettersOf(typed));
  const nearest = shuffled ?? closest(typed, lowered);
  if (shuffled || distance(typed, nearest) <= Math.max(1, Math.floor(word.length / 2))) {
    return `Did you mean "${known[lowered.indexOf(nearest)]}"?`;
  }
  return `Choose from ${known.slice(0, 24).join(", ")}${known.length > 24 ? ", …" : "."}`;
}

export function subscript(label: string): string {
  return label.replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]);
}

/** A share, to at most four digits. */
export function percent(share: number, digits = 2): string {
  return `${brief(Number((100 * share).toPrecision(digits)))} %`;
}

/** The same with its sign, for an excess or a shortfall. */
export function signedPercent(share: number, digits = 2): string {
  return `${share > 0 ? "+" : share < 0 ? "−" : ""}${percent(Math.abs(share), digits)}`;
}
