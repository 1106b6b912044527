import type { ReactElement } from "react";
import { range } from "../../base/arrays.ts";
import type { Cloud } from "../../studies/solid/network/values.ts";
import { seriesColour } from "../colours.ts";

/** E₁₁ runs right, γ₁₂ up, and E₂₂ into the picture. */
function project([e11, e22, shear]: readonly number[]): number[] {
  return [58 * e11 + 28 * e22, 9 * e11 - 17 * e22 - 54 * shear].map((length) => Number(length.toFixed(1)));
}

const EDGES = range(12)
  .map((edge) => {
    const across = [edge & 1 ? 1 : -1, edge & 2 ? 1 : -1];
    return `M${[-1, 1].map((end) => project(across.toSpliced(edge >> 2, 0, end))).join("L")}`;
  })
  .join("");

const LABELS: [string, number[]][] = [
  ["E₁₁", [0, -1, -1.3]],
  ["E₂₂", [1.25, 0, -1.15]],
  ["γ₁₂", [-1.2, -1, 0]],
];

function dots(strains: readonly number[]): string {
  return range(Math.floor(strains.length / 3))
    .map((k) => `M${project(strains.slice(3 * k, 3 * k + 3))}h0`)
    .join("");
}

export function StrainCube({ cloud }: { cloud: Cloud }): ReactElement {
  return (
    <svg className="strain-cube" viewBox="-104 -84 208 178" role="img" aria-label="The samples in the box of strains">
      <path className="edges" d={EDGES} />
      <path className="dots images" d={dots(cloud.images)} />
      <path className="dots" d={dots(cloud.solved)} stroke={seriesColour(0)} />
      {LABELS.map(([label, at]) => (
        <text key={label} x={project(at)[0]} y={project(at)[1]}>
          {label}
        </text>
      ))}
    </svg>
  );
}
