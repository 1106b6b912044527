import { encode } from "uqr";

/** What the largest code, of version 40, holds at the lowest level of error correction. */
export const LONGEST_CODED_LINK = 2953;
/** The blank margin that readers need, in modules. */
const QUIET_ZONE = 4;

export interface QrCode {
  /** In modules, with the margin. */
  size: number;
  /** The dark modules as an SVG path. */
  path: string;
}

/** Nothing if the link, which is ASCII, is too long. The least error correction gives the coarsest grid. */
export function qrCodeOf(link: string): QrCode | undefined {
  if (link.length > LONGEST_CODED_LINK) return undefined;
  const { size, data } = encode(link, { ecc: "L", boostEcc: true, border: QUIET_ZONE });
  const runs = data.flatMap((row, y) =>
    Array.from(
      row.map(Number).join("").matchAll(/1+/g),
      ({ 0: { length }, index }) => `M${index} ${y}h${length}v1h-${length}z`,
    ),
  );
  return { size, path: runs.join("") };
}

export function svgOf({ size, path }: QrCode): string {
  const shapes = `<path fill="#fff" d="M0 0h${size}v${size}H0z"/><path d="${path}"/>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${size} ${size}" shape-rendering="crispEdges">${shapes}</svg>`;
}
