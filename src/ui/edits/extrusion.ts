import type { ComponentSources } from "../../macro/macro-formula.ts";
import type { Case } from "../../studies/registry.ts";
import { roundStep } from "../format.ts";
import { materialIn } from "./dimension.ts";
import { canBeDrawnOn, spelledOut, suitableSize } from "./drawing.ts";
import { tidy } from "./figure.ts";
import { phaseIn } from "./phases.ts";
import type { HmmDocument } from "./structure.ts";

/** Elements per period of the other regions' cells. */
const CELL_RESOLUTION = 12;

/**
 * Gives `solid`, a case that was just made 3D, the part that `flat` had in 2D, extruded with its supports, loads and
 * regions. A part that is not drawn cannot be, and `solid` then stays as it is.
 */
export function withExtrudedPart(flat: Case, solid: Case): Case {
  if (flat.study !== "hmm" || solid.study !== "hmm" || flat.dimension !== 2 || solid.dimension !== 3) return solid;
  if (!canBeDrawnOn(flat)) return solid;
  const { macro, probes, cut, epsilon, materials } = spelledOut(flat);
  const size = Math.max(macro.mesh.size, suitableSize(macro.mesh.shapes, 3));
  const height = macro.mesh.height ?? roundStep(3 * size);
  const inSpace = (given: ComponentSources | undefined, third: number | null = 0): ComponentSources | undefined =>
    flat.physics === "elasticity" && Array.isArray(given) ? [...given, third] : given;
  const rolls = (value: ComponentSources | undefined): boolean => [value].flat().includes(null);
  const boundary: HmmDocument["macro"]["boundary"] = macro.boundary.map((condition) => ({
    ...condition,
    value: inSpace(condition.value, rolls(condition.value) ? null : 0),
    traction: inSpace(condition.traction),
  }));
  // Rollers alone would leave the part free to slide along z.
  if (flat.physics === "elasticity" && boundary.every(({ value }) => value === undefined || rolls(value)))
    boundary.push({ on: "back", value: [null, null, 0] });
  const halfway = (point: number[]): number[] => [...point, tidy(height / 2)];
  const { time } = macro;
  return {
    ...solid,
    epsilon,
    probes: probes.map(halfway),
    cut: cut && { from: halfway(cut.from), to: halfway(cut.to) },
    materials: materials?.map((entry) => {
      const { micro, phases = [], plain } = entry;
      const cell = micro && { ...materialIn(3, { ...flat, micro, phases }), resolution: CELL_RESOLUTION };
      return {
        ...entry,
        ...cell,
        plain: plain && phaseIn(3, plain),
      };
    }),
    macro: {
      ...macro,
      mesh: { ...macro.mesh, size, height },
      element: "Q1",
      boundary,
      source: inSpace(macro.source)!,
      time: time && { ...time, initial: inSpace(time.initial)!, velocity: inSpace(time.velocity)! },
    },
  };
}
