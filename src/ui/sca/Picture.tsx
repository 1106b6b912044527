import { type ReactElement, type ReactNode, useEffect, useRef } from "react";
import type { ColourMap } from "../colours.ts";

export const CLEAR = [0, 0, 0, 0];

export function colourIn(map: ColourMap, share: number): Uint8Array {
  const at = 4 * Math.round(255 * (share || 0));
  return map.subarray(at, at + 4);
}

interface Props {
  caption: string;
  size: readonly number[];
  /** RGBA by pixel, x fastest and from the bottom up. */
  colourOf(pixel: number): ArrayLike<number>;
  onPoint?(pixel: number | undefined): void;
  /** Under the caption. */
  children?: ReactNode;
}

export function Picture({ caption, size: [nx, ny], colourOf, onPoint, children }: Props): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const image = new ImageData(nx, ny);
    for (let j = 0; j < ny; j++)
      for (let i = 0; i < nx; i++) image.data.set(colourOf(j * nx + i), 4 * ((ny - 1 - j) * nx + i));
    canvas.current!.getContext("2d")?.putImageData(image, 0, 0);
  }, [nx, ny, colourOf]);
  return (
    <figure>
      <canvas
        ref={canvas}
        width={nx}
        height={ny}
        role="img"
        aria-label={caption}
        onPointerLeave={() => onPoint?.(undefined)}
        onPointerMove={({ nativeEvent: { offsetX, offsetY }, currentTarget: { clientWidth, clientHeight } }) =>
          onPoint?.(
            (ny - 1 - Math.floor((ny * offsetY) / clientHeight)) * nx + Math.floor((nx * offsetX) / clientWidth),
          )
        }
      />
      <figcaption>
        {caption}
        {children}
      </figcaption>
    </figure>
  );
}
