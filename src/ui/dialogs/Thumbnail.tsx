import { type ReactElement, useEffect, useRef } from "react";
import { clamp } from "../../base/arrays.ts";
import { type GridLayer, gridValueAt } from "../viewport/layers.ts";

interface Props {
  /** Its core is drawn, or if it has none, its whole extent. */
  picture: GridLayer | undefined;
  label: string;
  /** The longer side in pixels. */
  size: number;
}

/** A small still of a grid layer, which needs no WebGL context of its own. */
export function Thumbnail({ picture, label, size }: Props): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    if (!picture) return;
    const { min, max } = picture.core ?? picture.extent;
    const step = Math.max(max[0] - min[0], max[1] - min[1]) / size;
    const [width, height] = [0, 1].map((axis) => Math.max(1, Math.round((max[axis] - min[axis]) / step)));
    const { map, range } = picture.scale;
    const pixels = new ImageData(width, height);
    const [colours, painted] = [map.slice(), pixels.data].map(({ buffer }) => new Uint32Array(buffer));
    const point = [0, 0];
    for (let row = 0; row < height; row++) {
      point[1] = max[1] - (row + 0.5) * step;
      for (let column = 0; column < width; column++) {
        point[0] = min[0] + (column + 0.5) * step;
        const value = gridValueAt(picture, point) ?? NaN;
        const colour = Math.round(255 * clamp((value - range[0]) / (range[1] - range[0]), 0, 1));
        if (colour >= 0) painted[row * width + column] = colours[colour];
      }
    }
    Object.assign(canvas.current!, { width, height }).getContext("2d")!.putImageData(pixels, 0, 0);
  }, [picture, size]);
  return <canvas ref={canvas} className="thumbnail" role="img" aria-label={label} aria-hidden={label === ""} />;
}
