/** A result for the screen, with its trailing zeros, so that the digits shown are always `digits`. */
export function figure(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "—" : value > 0 ? "∞" : "−∞";
  if (value === 0) return "0";
  const size = Math.abs(value);
  const text = size < 1e-3 || size >= 10 ** digits ? value.toExponential(digits - 1) : value.toPrecision(digits);
  return text.replace("e+", "e");
}

export function duration(seconds: number): string {
  if (seconds < 1) return `${Number((1000 * seconds).toPrecision(seconds < 0.1 ? 2 : 3))} ms`;
  if (seconds > 2e5) return `${Number((seconds / 86_400).toPrecision(2))} days`;
  if (seconds < 90) return `${seconds < 10 ? seconds.toFixed(1) : Math.round(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** The nearest of 1, 2 and 5 times a power of ten. */
export function roundStep(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  const leading = value / power;
  return Number((power * (leading < 1.5 ? 1 : leading < 3.5 ? 2 : leading < 7.5 ? 5 : 10)).toPrecision(1));
}

/** The nearest multiple of `step`, free of binary noise, which would lengthen links. */
export function snap(value: number, step: number): number {
  return Number((Math.round(value / step) * step).toPrecision(12)) || 0;
}

export { readNumber } from "../formula/typed-number.ts";
