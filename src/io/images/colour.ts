// Colour pictures, whatever their format.
import { orient, type Samples } from "./samples.ts";

/** Fills `rgba` with the colour of a pixel, counted row by row from the first that is stored. */
export type ColourReader = (pixel: number, rgba: number[]) => void;

/** The axes of a picture's rows and columns under each value of the Orientation tag of TIFF and Exif. */
const ORIENTATIONS = ["-yx", "-y-x", "y-x", "yx", "x-y", "-x-y", "-xy", "xy"];

export function axesOfOrientation(orientation = 1): string {
  return ORIENTATIONS[orientation - 1] ?? ORIENTATIONS[0];
}

/** One number per colour. Three channels of 16 bits leave only 5 of a double's 53 for the opacity. */
function keyOf(rgba: readonly number[], white: number): number {
  if (rgba[3] === 0) return 0;
  const opacity = white <= 255 ? rgba[3] : rgba[3] === white ? 31 : Math.ceil((30 * rgba[3]) / white);
  return ((rgba[0] * (white + 1) + rgba[1]) * (white + 1) + rgba[2]) * opacitiesOf(white) + opacity;
}

function opacitiesOf(white: number): number {
  return white <= 255 ? white + 1 : 32;
}

function colourName(key: number, white: number): string {
  if (key === 0) return "transparent";
  const opacities = opacitiesOf(white);
  const alpha = Math.round(((key % opacities) * white) / (opacities - 1));
  const [red, green, blue] = [2, 1, 0].map((place) => Math.floor(key / opacities / (white + 1) ** place) % (white + 1));
  const hex = (value: number): string => value.toString(16).padStart(white > 255 ? 4 : 2, "0");
  const colour = red === green && green === blue ? String(red) : `#${hex(red)}${hex(green)}${hex(blue)}`;
  return alpha === white ? colour : `${colour} at alpha ${alpha}`;
}

/** Transparent parts are seen against white. */
export function colourSamples(
  [width, height]: number[],
  white: number,
  read: ColourReader,
  axes = axesOfOrientation(),
): Pick<Samples, "size" | "grey" | "white" | "colours"> {
  const grey = new Uint16Array(width * height);
  const keys = new Float64Array(grey.length);
  const rgba = [0, 0, 0, 0];
  let plain = true;
  for (let pixel = 0; pixel < grey.length; pixel++) {
    read(pixel, rgba);
    const opacity = rgba[3] / white;
    grey[pixel] = Math.round(opacity * (0.299 * rgba[0] + 0.587 * rgba[1] + 0.114 * rgba[2]) + (1 - opacity) * white);
    keys[pixel] = keyOf(rgba, white);
    plain &&= opacity === 1 && rgba[0] === rgba[1] && rgba[1] === rgba[2];
  }
  const colours = plain
    ? undefined
    : { keys: orient(keys, [height, width], axes).grey, nameOf: (key: number) => colourName(key, white) };
  return { ...orient(grey, [height, width], axes), white, colours };
}

/** The keys of a picture's colours, also if it is all grey. */
export function colourKeys({ grey, colours, white = 255 }: Samples): ArrayLike<number> {
  return colours?.keys ?? Float64Array.from(grey, (value) => keyOf([value, value, value, white], white));
}
