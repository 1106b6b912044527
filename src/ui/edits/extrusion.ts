import { macroDegree } from "../../macro/elements.ts";
import type { ComponentSources } from "../../macro/macro-formula.ts";
import { roundStep } from "../format.ts";
import { materialIn } from "./dimension.ts";
import { canBeDrawnOn, spelledOut, suitableSize } from "./drawing.ts";
import { tidy } from "./figure.ts";
import { phaseIn } from "./phases.ts";
import type { HmmDocument } from "./structure.ts";

/** Elements per period of the other regions' cells. */
const CELL_RESOLUTION = 12;

const CAP = /(?:^|:)(?:back|front)$/;

function materialsIn(dimension: number, document: HmmDocument): HmmDocument["materials"] {
  return document.materials?.map((entry) => {
    const { micro, phases = [], plain } = entry;
    const cell = micro && {
      ...materialIn(dimension, { ...document, micro, phases }),
      resolution: dimension === 3 ? CELL_RESOLUTION : undefined,
    };
    return { ...entry, ...cell, plain: plain && phaseIn(dimension, plain) };
  });
}

export function withExtrudedPart(flat: HmmDocument, solid: HmmDocument): HmmDocument {
  const { macro, probes, cut, epsilon } = spelledOut(flat);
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
    materials: materialsIn(3, flat),
    macro: {
      ...macro,
      mesh: { ...macro.mesh, size, height },
      // A solid of degree 3 or 4 on this mesh would take minutes.
      element: `${macro.solver === "dg" ? "P" : "Q"}${macroDegree(macro) > 1 ? 2 : 1}`,
      ...(macro.solver === "fracture" && { solver: undefined }),
      // Tetrahedra are not split.
      ...(macro.dg && { dg: { ...macro.dg, refine: undefined } }),
      boundary,
      source: inSpace(macro.source)!,
      time: time && { ...time, initial: inSpace(time.initial)!, velocity: inSpace(time.velocity)! },
    },
  };
}

/** What held or loaded its two ends is left behind. Without any support, the drawing would be of no use. */
function withFlattenedPart(solid: HmmDocument, flat: HmmDocument): HmmDocument {
  const { macro, probes, cut, epsilon } = spelledOut(solid);
  const inPlane = (given: ComponentSources | undefined): ComponentSources | undefined =>
    Array.isArray(given) ? given.slice(0, 2) : given;
  const boundary = macro.boundary.flatMap((condition) => {
    const on = [condition.on].flat().filter((name) => !CAP.test(name));
    const [value, traction] = [condition.value, condition.traction].map(inPlane);
    return on.length === 0 ? [] : [{ ...condition, on: on.length === 1 ? on[0] : on, value, traction }];
  });
  if (boundary.every(({ value, transfer }) => (value ?? transfer) === undefined)) return flat;
  const refine = macro.mesh.refine?.filter(({ on = "" }) => !CAP.test(on));
  const { time } = macro;
  return {
    ...flat,
    epsilon,
    probes: probes.map((point) => point.slice(0, 2)),
    cut: cut && { from: cut.from.slice(0, 2), to: cut.to.slice(0, 2) },
    materials: materialsIn(2, solid),
    macro: {
      ...macro,
      mesh: { ...macro.mesh, refine: refine?.map((entry) => ({ ...entry, at: entry.at?.slice(0, 2) })) },
      boundary,
      source: inPlane(macro.source)!,
      time: time && { ...time, initial: inPlane(time.initial)!, velocity: inPlane(time.velocity)! },
    },
  };
}

/** Whether the part and its formulas are the same at every height. */
function isPrism({ macro }: HmmDocument): boolean {
  const { mesh } = macro;
  return mesh.kind === "drawing" && mesh.shapes.every(({ z }) => !z) && !/\b(?:x3|z)\b/.test(JSON.stringify(macro));
}

/**
 * Gives `fresh`, a case that was just put in another dimension, the part of `former` with its supports, loads and
 * regions: a drawing extruded, or a plain extrusion flattened. With any other part, `fresh` stays as it is.
 */
export function withCarriedPart(former: HmmDocument, fresh: HmmDocument): HmmDocument {
  if (fresh.dimension === 3 && canBeDrawnOn(former)) return withExtrudedPart(former, fresh);
  return former.dimension === 3 && fresh.dimension === 2 && isPrism(former) ? withFlattenedPart(former, fresh) : fresh;
}
