import { memo, type ReactElement, useMemo } from "react";
import { range } from "../../base/arrays.ts";
import { kinematicsOf, type PhysicsKind } from "../../fem/kinematics.ts";
import type { Matrix } from "../../linalg/dense.ts";
import { directionalModulus } from "../../materials/constants.ts";
import type { CellValues } from "../../studies/cell/run.ts";
import { figure } from "../format.ts";
import { deferred } from "../shell/deferred.tsx";

const RADIUS = 72;
const DIRECTIONS = range(180).map((degrees) => [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180)));

const DirectionalSurface = deferred(async () => (await import("../space/DirectionalSurface.tsx")).DirectionalSurface);

const rounded = (value: number): number => Math.round(100 * value) / 100;

interface Props {
  values: CellValues;
  kind: PhysicsKind;
  dimension: number;
}

/** The cell's tensor and its bounds, from the upper to the lower. */
function tensorsOf({
  tensor,
  bounds: { voigt, reuss, hashinShtrikman },
}: CellValues): { name: string; style: string; matrix: Matrix }[] {
  return [
    { name: "Voigt", style: "voigt", matrix: voigt },
    hashinShtrikman && { name: "Hashin-Shtrikman +", style: "hashin", matrix: hashinShtrikman.upper },
    { name: "This cell", style: "own", matrix: tensor },
    hashinShtrikman && { name: "Hashin-Shtrikman −", style: "hashin", matrix: hashinShtrikman.lower },
    { name: "Reuss", style: "reuss", matrix: reuss },
  ].filter((entry) => entry !== undefined);
}

function SpacePlot({ values, kind }: Props): ReactElement {
  const radials = useMemo(() => {
    const radialOf = (matrix: Matrix): ((direction: number[]) => number) =>
      directionalModulus(kinematicsOf(kind, 3), matrix);
    const bounds = tensorsOf(values).filter(({ style }) => style !== "own");
    return {
      own: radialOf(values.tensor),
      bounds: bounds.map((bound) => ({ ...bound, radial: radialOf(bound.matrix) })),
    };
  }, [values, kind]);
  return <DirectionalSurface symbol={kind === "conduction" ? "k" : "E"} {...radials} />;
}

function PlanePlot({ values, kind, dimension }: Props): ReactElement {
  const kinematics = kinematicsOf(kind, dimension);
  const curveOf = (matrix: Matrix): number[] => {
    const modulus = directionalModulus(kinematics, matrix);
    return (dimension === 1 ? [[1]] : DIRECTIONS).map((direction) => modulus(direction) || 0);
  };
  const curves = tensorsOf(values).map((entry) => ({ ...entry, radii: curveOf(entry.matrix) }));
  // A cell far below its upper bound would shrink to a dot, so then the bound is left off the plot.
  const [outer, own] = ["voigt", "own"].map((wanted) =>
    Math.max(...curves.find(({ style }) => style === wanted)!.radii),
  );
  const reach = own > 0 && own < outer / 5 ? 1.15 * own : outer;
  const fits = (radii: number[]): boolean => Math.max(...radii) <= 1.001 * reach;
  const scale = RADIUS / reach;
  const pathOf = (radii: number[]): string => {
    if (dimension === 1) return `M${2 * scale * radii[0] - RADIUS},-22v44`;
    // A modulus is the same in opposite directions, so half the curve gives the rest.
    const half = (sign: number): string[] =>
      DIRECTIONS.map(([x, y], k) => `${rounded(sign * scale * radii[k] * x)},${rounded(-sign * scale * radii[k] * y)}`);
    return `M${[...half(1), ...half(-1)].join("L")}Z`;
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

/** The conductivity or Young's modulus in each direction, between the bounds. */
export const DirectionalPlot = memo(function DirectionalPlot(props: Props): ReactElement {
  return props.dimension === 3 ? <SpacePlot {...props} /> : <PlanePlot {...props} />;
});
