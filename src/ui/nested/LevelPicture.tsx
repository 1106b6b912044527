import { type ReactElement, useEffect, useRef } from "react";
import type { LevelView } from "../../studies/hmm/nested/zoom.ts";
import type { ColourScale } from "../viewport/layers.ts";

/** The mesh is drawn if its elements are at least so many pixels across. */
const LINED_PIXELS = 7;
/** A 1D cell is a strip of this many rows. */
const STRIP_ROWS = 110;
const LINE_SHADE = 0.78;

interface Props {
  view: LevelView;
  values: Float32Array;
  scale: ColourScale;
  /** Shows the mesh, and the picked element. */
  meshed?: boolean;
}

function paint(image: ImageData, { view, values, scale, meshed }: Props): void {
  const { width, height, elements, picked, counts } = view;
  const [least, greatest] = scale.range;
  const lined = meshed && width / (counts?.[0] ?? 32) >= LINED_PIXELS;
  const elementAt = (column: number, row: number): number =>
    column < 0 || column >= width || (height > 1 && (row < 0 || row >= height))
      ? -1
      : elements[(height > 1 ? row : 0) * width + column];
  for (let row = 0; row < image.height; row++) {
    for (let column = 0; column < width; column++) {
      const element = elementAt(column, row);
      if (element < 0) continue;
      const share = (values[(height > 1 ? row : 0) * width + column] - least) / (greatest - least);
      const colour = 4 * Math.round(255 * Math.min(1, Math.max(0, share)));
      const differs = (step: number): boolean =>
        elementAt(column + step, row) !== element || elementAt(column, row + step) !== element;
      const chosen = meshed && element === picked?.element;
      const outlined = chosen && (differs(3) || differs(-3));
      const at = 4 * ((image.height - 1 - row) * width + column);
      for (let channel = 0; channel < 3; channel++)
        image.data[at + channel] = outlined
          ? 255
          : scale.map[colour + channel] * (lined && (differs(1) || differs(-1)) ? LINE_SHADE : 1);
      image.data[at + 3] = 255;
    }
  }
}

/** One field of a cell. */
export function LevelPicture({ view, values, scale, meshed }: Props): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const rows = view.height > 1 ? view.height : STRIP_ROWS;
  useEffect(() => {
    const image = new ImageData(view.width, rows);
    paint(image, { view, values, scale, meshed });
    canvas.current!.getContext("2d")!.putImageData(image, 0, 0);
  }, [view, values, scale, meshed, rows]);
  return <canvas ref={canvas} width={view.width} height={rows} aria-hidden />;
}
