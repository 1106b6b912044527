// Sections of the Ottosen surface, and the curves from which its limits are read.
import { range } from "../../../base/arrays.ts";
import type { Matrix } from "../../../linalg/dense.ts";
import { fitOttosen, type OttosenSurface, reachOf } from "../../../materials/solid/ottosen.ts";
import type { ElasticLimit } from "../../../micro/particles/elastic-limits.ts";
import type { Plot, Series } from "../../result.ts";
import type { SurfaceValues } from "./values.ts";

/** As Rezakhani, Zhou and Cusatis (2017, §4.1) print them. */
export const PAPER = { tension: 2.35, compression: 20.1, scaled: [4.775, 7.048, 0.88] };

export const SURFACE_PLOTS: Plot[] = [
  { id: "plane", title: "Elastic limit under plane stress", xLabel: "σ₁, MPa", yLabel: "σ₂, MPa" },
  { id: "meridians", title: "Meridians of the surface", xLabel: "Hydrostatic ξ, MPa", yLabel: "Deviatoric ρ, MPa" },
  { id: "tension", title: "Leaving the elastic line in tension", xLabel: "Strain", yLabel: "Stress, MPa" },
  { id: "compression", title: "Leaving the elastic line in compression", xLabel: "−Strain", yLabel: "−Stress, MPa" },
];

const SECTION_POINTS = 360;
/** The meridians end at this ξ, in compressive limits. */
const DEEPEST = -3;

type Curve = Pick<Series, "x" | "y">;

function curveThrough(points: readonly (readonly number[])[]): Curve {
  const finite = points.filter((point) => point.every(Number.isFinite));
  return { x: finite.map(([x]) => x), y: finite.map(([, y]) => y) };
}

function planeSection(surface: OttosenSurface): Curve {
  return curveThrough(
    range(SECTION_POINTS + 1).map((point) => {
      const angle = (2 * Math.PI * point) / SECTION_POINTS;
      const direction = [Math.cos(angle), Math.sin(angle)];
      const reach = reachOf(surface, [...direction, 0, 0, 0, 0]);
      return direction.map((share) => reach * share);
    }),
  );
}

/** From the apex towards pressure; cos 3θ is 1 on the tensile meridian and −1 on the compressive one. */
function meridian({ c1, c2, c3, K, compression }: SurfaceValues, cos3Theta: number): Curve {
  const linear = c2 * Math.cos(Math.acos(K * cos3Theta) / 3);
  return curveThrough(
    range(41).map((point) => {
      const xi = 1 / c1 + ((DEEPEST * compression - 1 / c1) * point) / 40;
      const room = 1 - c1 * xi;
      return [xi, (2 * room) / (linear + Math.sqrt(linear ** 2 + 4 * c3 * room))];
    }),
  );
}

export function surfaceSeries(surface: SurfaceValues): Series[] {
  const { tension, compression, biaxial, probes } = surface;
  const fitted = [
    [tension, 0],
    [-compression, 0],
    [-biaxial, -biaxial],
  ];
  const invariants = fitted.map(([a, b]) => [(a + b) / Math.sqrt(3), Math.abs(a) * Math.sqrt(2 / 3)]);
  return [
    { plot: "plane", name: "Ottosen surface", role: "curve", group: 0, ...planeSection(surface) },
    { plot: "plane", name: "Fitted through", role: "points", group: 0, ...curveThrough(fitted) },
    { plot: "plane", name: "Other limits of the cell", role: "points", group: 1, ...curveThrough(probes) },
    { plot: "plane", name: "The paper's concrete", role: "curve", ...planeSection(fitOttosen(PAPER)) },
    { plot: "meridians", name: "Compressive", role: "curve", group: 2, ...meridian(surface, -1) },
    { plot: "meridians", name: "Tensile", role: "curve", group: 3, ...meridian(surface, 1) },
    { plot: "meridians", name: "Fitted through", role: "points", group: 0, ...curveThrough(invariants) },
  ];
}

/** The curve along each axis up to its limit, and its elastic line. */
export function limitSeries(plot: string, limits: readonly ElasticLimit[], compliance: Matrix): Series[] {
  const ends = limits.map(({ stress }, axis) =>
    [compliance[axis][axis], 1].map((unit) => unit * Math.abs(stress[axis])),
  );
  return [
    ...limits.map(({ curve }, axis): Series => {
      const [strain, stress] = ends[axis];
      const [x, y] = [curve.elastic.map((share) => share * strain), curve.actual.map((share) => share * stress)];
      return { plot, name: `Along ${"xyz"[axis]}`, role: "curve", group: axis + 1, x, y };
    }),
    { plot, name: "Elastic lines", role: "curve", ...curveThrough(ends.flatMap((end) => [[0, 0], end])) },
    { plot, name: "Limits", role: "points", group: 0, ...curveThrough(ends) },
  ];
}
