import { type ReactElement, useEffect, useRef } from "react";

interface Props {
  caption: string;
  size: readonly number[];
  /** RGBA by pixel, x fastest and from the bottom up. */
  colourOf(pixel: number): ArrayLike<number>;
  onPoint?(pixel: number | undefined): void;
}

export function Picture({ caption, size: [nx, ny], colourOf, onPoint }: Props): ReactElement {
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
      <figcaption>{caption}</figcaption>
    </figure>
  );
}
