import type { ReactElement } from "react";
import { cssGradient } from "../colours.ts";
import { figure } from "../format.ts";
import type { ColourScale } from "./layers.ts";

export function ColourBar({ label, scale }: { label: string; scale: ColourScale }): ReactElement {
  return (
    <figure className="colour-bar">
      <figcaption>{label}</figcaption>
      <span>{figure(scale.range[0])}</span>
      <span className="ramp" style={{ background: cssGradient(scale.map) }} />
      <span>{figure(scale.range[1])}</span>
    </figure>
  );
}
