import { type ReactElement, useEffect, useRef } from "react";
import { counted } from "../../base/text.ts";
import type { BasisPicture, BasisValues } from "../../studies/hmm/reduced/values.ts";
import { DIVERGING, seriesColour } from "../colours.ts";

const VOID = -128;

function paint(canvas: HTMLCanvasElement, { width, height, values }: BasisPicture): void {
  const image = new ImageData(width, height);
  values.forEach((value, pixel) => {
    if (value === VOID) return;
    const flipped = (height - 1 - Math.floor(pixel / width)) * width + (pixel % width);
    image.data.set(DIVERGING.subarray(4 * (value - VOID), 4 * (value - VOID + 1)), 4 * flipped);
  });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

function Picture({ picture, label }: { picture: BasisPicture; label: string }): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height, values } = picture;
  useEffect(() => {
    if (canvas.current) paint(canvas.current, picture);
  }, [picture]);
  if (height > 1) return <canvas ref={canvas} width={width} height={height} role="img" aria-label={label} />;
  const points = Array.from(values, (value, at) => `${at},${(width / 2) * (1 - value / 140)}`);
  return (
    <svg viewBox={`0 0 ${width - 1} ${width}`} role="img" aria-label={label}>
      <polyline points={points.join(" ")} />
    </svg>
  );
}

interface Props {
  basis: BasisValues;
  pictures: BasisPicture[];
  /** Gets the number of functions up to the one that was clicked. */
  onChoose(size: number): void;
}

export function BasisGallery({ basis, pictures, onChoose }: Props): ReactElement {
  return (
    <ol className={pictures.length > 15 ? "basis-gallery many" : "basis-gallery"}>
      {pictures.map((picture, index) => (
        <li
          key={index}
          className={index < basis.size ? undefined : "unused"}
          style={{ borderColor: seriesColour(basis.picks[index].load) }}
        >
          <button type="button" title={`Use ${counted(index + 1, "function")}`} onClick={() => onChoose(index + 1)}>
            <Picture picture={picture} label={`Basis function ${index + 1}${index < basis.size ? "" : ", not used"}`} />
          </button>
          <span aria-hidden>{index + 1}</span>
        </li>
      ))}
    </ol>
  );
}
