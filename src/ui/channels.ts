/** The red, green and blue bytes of "#rrggbb" or "rgb(r, g, b)". */
export function channelsOf(colour: string): number[] {
  if (!colour.startsWith("#")) return colour.match(/\d+/g)!.map(Number);
  return [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
}
