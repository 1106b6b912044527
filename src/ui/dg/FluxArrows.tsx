import { type ReactElement, useMemo } from "react";
import { clamp, range } from "../../base/arrays.ts";
import { ARROW_NUMBERS, type BalanceField } from "../../studies/hmm/dg/values.ts";
import type { StructureFields } from "../../studies/result.ts";
import "../styles/dg.css";
import type { Camera } from "../viewport/camera.ts";
import { useArrows } from "./settings.ts";

/** In pixels: each square of this side has one arrow at most, and arrows are this long. */
const SPACING = 16;
const LENGTHS = { least: 3, full: [14, 30] };
/** This share of the arrows is shorter than the full length, so that a singular corner does not dwarf the rest. */
const USUAL = 0.92;

interface Arrow {
  at: number[];
  flux: number[];
  strength: number;
  side: number;
}

/** The strongest first. */
function arrowsOf(numbers: Float32Array): Arrow[] {
  return range(Math.floor(numbers.length / ARROW_NUMBERS))
    .map((face) => {
      const [x, y, qx, qy, side] = numbers.subarray(face * ARROW_NUMBERS, (face + 1) * ARROW_NUMBERS);
      return { at: [x, y], flux: [qx, qy], strength: Math.hypot(qx, qy), side };
    })
    .toSorted((a, b) => b.strength - a.strength);
}

function pathOf(arrows: readonly Arrow[], camera: Camera): string {
  const usual = arrows[Math.floor((1 - USUAL) * arrows.length)].strength || arrows[0].strength;
  const side = arrows.reduce((total, arrow) => total + arrow.side, 0) / arrows.length / camera.pixel;
  const full = clamp(0.5 * side, LENGTHS.full[0], LENGTHS.full[1]);
  const taken = new Set<number>();
  const strokes: string[] = [];
  for (const { at, flux, strength } of arrows) {
    const length = full * Math.min(1, strength / usual);
    if (!(length >= LENGTHS.least)) break;
    const [x, y] = camera.toScreen(at);
    const square = Math.floor(x / SPACING) + Math.floor(y / SPACING) * camera.width;
    if (x < 0 || y < 0 || x > camera.width || y > camera.height || taken.has(square)) continue;
    taken.add(square);
    const [ux, uy] = [flux[0] / strength, -flux[1] / strength];
    const point = (ahead: number, aside: number): string =>
      `${(x + ahead * ux - aside * uy).toFixed(1)},${(y + ahead * uy + aside * ux).toFixed(1)}`;
    const [tip, head] = [length / 2, Math.min(5, 0.45 * length)];
    strokes.push(
      `M${point(-tip, 0)}L${point(tip, 0)}M${point(tip - head, 0.55 * head)}L${point(tip, 0)}L${point(tip - head, -0.55 * head)}`,
    );
  }
  return strokes.join("");
}

interface Props {
  camera: Camera;
  solution: StructureFields | undefined;
}

/** The numerical flux across each side: what leaves one element is just what enters the next. */
export function FluxArrows({ camera, solution }: Props): ReactElement | null {
  const wanted = useArrows();
  const balance: BalanceField | undefined = solution?.fields.find(({ id }) => id === "balance");
  const numbers = wanted ? balance?.arrows : undefined;
  const arrows = useMemo(() => numbers && arrowsOf(numbers), [numbers]);
  const path = useMemo(() => arrows?.length && pathOf(arrows, camera), [arrows, camera]);
  if (!path) return null;
  return (
    <g className="flux-arrows">
      <path className="halo" d={path} />
      <path d={path} />
    </g>
  );
}
