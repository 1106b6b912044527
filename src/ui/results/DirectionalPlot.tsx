import type { ReactElement } from "react";
import { range } from "../../base/arrays.ts";
import type { Kinematics } from "../../fem/kinematics.ts";
import type { Matrix } from "../../linalg/dense.ts";
import { directionalModulus } from "../../materials/constants.ts";
import type { CellValues } from "../../studies/cell/run.ts";
import { figure } from "../format.ts";

const RADIUS = 72;
const ANGLES = range(360).map((step) => (step * Math.PI) / 180);

/** The conductivity or Young's modulus in each direction of the xy plane, between the bounds. */
export function DirectionalPlot({
  values: { tensor, bounds },
  kinematics,
}: {
  values: CellValues;
  kinematics: Kinematics;
}): ReactElement {
  const { dimension } = kinematics;
  const curveOf = (matrix: Matrix): number[] => {
    const modulus = directionalModulus(kinematics, matrix);
    return ANGLES.map(
      (angle) => modulus(dimension === 1 ? [1] : [Math.cos(angle), Math.sin(angle), 0].slice(0, dimension)) || 0,
    );
  };
  const { voigt, reuss, hashinShtrikman } = bounds;
  const curves = [
    { name: "Voigt", style: "voigt", radii: curveOf(voigt) },
    hashinShtrikman && { name: "Hashin-Shtrikman +", style: "hashin", radii: curveOf(hashinShtrikman.upper) },
    { name: "This cell", style: "own", radii: curveOf(tensor) },
    hashinShtrikman && { name: "Hashin-Shtrikman −", style: "hashin", radii: curveOf(hashinShtrikman.lower) },
    { name: "Reuss", style: "reuss", radii: curveOf(reuss) },
  ].filter((curve) => curve !== undefined);
  // A cell far below its upper bound would shrink to a dot, so then the bound is left off the plot.
  const [outer, own] = [voigt, tensor].map((matrix) => Math.max(...curveOf(matrix)));
  const reach = own > 0 && own < outer / 5 ? 1.15 * own : outer;
  const fits = (radii: number[]): boolean => Math.max(...radii) <= 1.001 * reach;
  const scale = RADIUS / reach;
  const pathOf = (radii: number[]): string => {
    if (dimension === 1) return `M${2 * scale * radii[0] - RADIUS},-22v44`;
    return `M${radii.map((radius, k) => `${(scale * radius * Math.cos(ANGLES[k])).toFixed(2)},${(-scale * radius * Math.sin(ANGLES[k])).toFixed(2)}`).join("L")}Z`;
  };
  const span = (radii: number[]): string =>
    [...new Set([Math.min(...radii), Math.max(...radii)].map((value) => figure(value)))].join(" – ");
  return (
    <div className="directional">
      <svg viewBox="-84 -84 168 168" role="img" aria-label="Directional plot between the bounds">
        <path className="axes" d={dimension === 1 ? "M-72,0H78" : "M-78,0H78M0,-78V78"} />
        <text x={dimension === 1 ? -75 : 76} y={dimension === 1 ? 14 : -4}>
          {dimension === 1 ? "0" : "x"}
        </text>
        {dimension > 1 && (
          <text x={4} y={-76}>
            y
          </text>
        )}
        {curves.map(({ name, style, radii }) => fits(radii) && <path key={name} className={style} d={pathOf(radii)} />)}
      </svg>
      <dl>
        {curves.map(({ name, style, radii }) => (
          <div key={name} className={style}>
            <dt>{name}</dt>
            <dd>
              {span(radii)}
              {!fits(radii) && ", off the plot"}
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}
