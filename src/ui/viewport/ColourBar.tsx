import type { ReactElement } from "react";
import { cssGradient } from "../colours.ts";
import { figure } from "../format.ts";
import type { ColourScale } from "./layers.ts";

export function ColourBar({ label, scale }: { label: string; scale: ColourScale }): ReactElement {
  const [least, greatest] = scale.range.map((end) => figure(scale.logarithmic ? 10 ** end : end));
  return (
    <figure className="colour-bar">
      <figcaption>
        {label}
        {scale.logarithmic && ", log scale"}
      </figcaption>
      <span>
        {scale.clipped && scale.range[0] < 0 && "≤ "}
        {least}
      </span>
      <span className="ramp" style={{ background: cssGradient(scale.map) }} />
      <span>
        {scale.clipped && "≥ "}
        {greatest}
      </span>
    </figure>
  );
}
