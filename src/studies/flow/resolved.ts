// A Stokes-Brinkman cell with all the finer cells of its porous phases drawn out, and solved as one Stokes cell
// (Abdulle, Budáč and Imboden 2016, Eq. 10).
import { isWhole, product, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { brief } from "../../base/text.ts";
import { phaseFinder } from "../../geometry/shape-curves.ts";
import { type Shape, shapeBounds } from "../../geometry/shapes.ts";
import { byPhase, drawingByPhase } from "../../micro/medium/phase-layout.ts";
import type { CellDescription, Site } from "../../micro/pores/description.ts";
import { checkSquares, countsOf, fittedPores, pixelMesh } from "../../micro/pores/pore-mesh.ts";
import { pullBack } from "../../micro/pores/pull-back.ts";
import { type CellFlow, solveFlow } from "../../micro/pores/stokes-solver.ts";
import { TaylorHood } from "../../micro/pores/taylor-hood.ts";

const PATH = ["flow", "resolved"];
const KINDS = ["fluid", "solid"] as const;
/** Elements along a finer cell that is drawn, and along one that is painted. */
const PER_CELL = { drawn: 4, painted: 24 };
const MOST_CELLS = 300;

interface Picture {
  /** Absent if it is painted. */
  shapes?: Shape[];
  phaseAt(x: number, y: number): number;
}

function pictureOf(cell: CellDescription, site: Site): Picture {
  const { period } = cell;
  const layout = cell.explaining(site, () => cell.layoutOf(cell.valuesAt(site)));
  const drawing = drawingByPhase(layout);
  if (drawing) return { shapes: drawing.shapes, phaseAt: phaseFinder(drawing.shapes, drawing.background, period) };
  const [nx, ny] = countsOf(cell);
  const { data } = byPhase(layout, layout.paint([nx, ny]));
  return { phaseAt: (x, y) => data[Math.floor((ny * y) / period[1]) * nx + Math.floor((nx * x) / period[0])] };
}

function placed(shape: Shape, scale: number, [x, y]: readonly number[]): Shape {
  const moved = ([u, v]: number[]): number[] => [x + scale * u, y + scale * v];
  const scaled = (lengths: number[]): number[] => lengths.map((length) => scale * length);
  return {
    ...shape,
    ...("center" in shape ? { center: moved(shape.center) } : { points: shape.points.map(moved) }),
    ...("radius" in shape && { radius: scale * shape.radius }),
    ...("radii" in shape && { radii: scaled(shape.radii) }),
    ...("size" in shape && { size: scaled(shape.size) }),
  } as Shape;
}

/** How many of a phase's finer cells fit along each side. */
function tilesOf(cell: CellDescription, finer: CellDescription): number[] {
  const counts = cell.period.map((length, axis) => length / (finer.ratio * finer.period[axis]));
  const problem = !counts.every(isWhole)
    ? `a whole number of finer cells along each side, not ${counts.map(brief).join(" × ")}`
    : product(counts) > MOST_CELLS && `at most ${MOST_CELLS} finer cells, not ${Math.round(product(counts))}`;
  if (problem)
    throw new InputError(`The resolved flow needs ${problem}. Change the ratio of the scales.`, { path: PATH });
  return counts.map(Math.round);
}

/** The finer cells of one phase, each as it is at its centre. */
function fillingOf(cell: CellDescription, finer: CellDescription, [x1, x2]: Site): Picture {
  const [across, up] = tilesOf(cell, finer);
  const { ratio, period } = finer;
  const size = period.map((length) => ratio * length);
  const tiles = range(across * up).map((tile) => {
    const corner = [(tile % across) * size[0], Math.floor(tile / across) * size[1]];
    const center = corner.map((start, axis) => start + size[axis] / 2);
    const { shapes, phaseAt } = pictureOf(finer, [x1, x2, ...center]);
    const images = shapes?.flatMap((shape) => {
      const { min, max } = shapeBounds(shape);
      const [columns, rows] = period.map((length, axis) => {
        const first = Math.floor(-max[axis] / length) + 1;
        return range(Math.ceil(1 - min[axis] / length) - first).map((step) => (first + step) * size[axis]);
      });
      return columns.flatMap((dx) => rows.map((dy) => placed(shape, ratio, [corner[0] + dx, corner[1] + dy])));
    });
    const frame: Shape = { type: "rectangle", center, size, angle: 0, phase: 0 };
    return { corner, phaseAt, shapes: images && [frame, ...images] };
  });
  return {
    shapes: tiles.every(({ shapes }) => shapes) ? tiles.flatMap(({ shapes }) => shapes!) : undefined,
    phaseAt(x, y) {
      const [i, j] = [Math.min(across - 1, Math.floor(x / size[0])), Math.min(up - 1, Math.floor(y / size[1]))];
      const { corner, phaseAt } = tiles[j * across + i];
      return phaseAt((x - corner[0]) / ratio, (y - corner[1]) / ratio);
    },
  };
}

/** Refuses a cell that cannot be resolved. */
export function resolvedSeconds(cell: CellDescription): number {
  const finer = cell.finer.filter((own) => own !== undefined);
  const leftPorous =
    finer.some(({ kinds }) => kinds.includes("porous")) ||
    cell.kinds.some((kind, phase) => kind === "porous" && !cell.finer[phase]);
  if (finer.length === 0 || leftPorous)
    throw new InputError("The resolved flow needs porous phases, each with a finer cell of fluid and solid.", {
      path: PATH,
    });
  return 0.05 * Math.max(...finer.map((own) => product(tilesOf(cell, own))));
}

export function resolvedFlow(cell: CellDescription, site: Site): CellFlow {
  const { period } = cell;
  const own = pictureOf(cell, site);
  const fillings = cell.finer.map((finer) => finer && fillingOf(cell, finer, site));
  const kindAt = (x: number, y: number): number => {
    const phase = own.phaseAt(x, y);
    const kind = cell.finer[phase]?.kinds[fillings[phase]!.phaseAt(x, y)] ?? cell.kinds[phase];
    return Number(kind === "solid");
  };
  const pictures = [own, ...fillings.filter((filling) => filling !== undefined)];
  const drawn = pictures.every(({ shapes }) => shapes);
  const tiles = cell.finer.flatMap((finer) => (finer ? [tilesOf(cell, finer)] : []));
  const counts = [0, 1].map(
    (axis) => PER_CELL[drawn ? "drawn" : "painted"] * Math.max(...tiles.map((count) => count[axis])),
  );
  checkSquares(counts);
  const mesh = drawn
    ? fittedPores(
        pictures.flatMap(({ shapes }) => shapes!),
        period,
        counts,
        kindAt,
        KINDS,
      )
    : pixelMesh(
        period,
        counts,
        (i, j) => kindAt(((i + 0.5) * period[0]) / counts[0], ((j + 0.5) * period[1]) / counts[1]),
        KINDS,
      );
  const space = new TaylorHood(mesh!, KINDS);
  return solveFlow(space, pullBack(space));
}
