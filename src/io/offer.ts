// What an opened file can become, with the facts to show before it does.
import { product, sum } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { brief, counted } from "../base/text.ts";
import { cellTypeOf, cornerCountOf } from "../geometry/cells.ts";
import { phaseFractions, rasterise } from "../geometry/raster.ts";
import type { MeshCellSpec, Phase, ShapesSpec } from "../micro/medium/medium.ts";
import type { FileMesh } from "./meshes/builder.ts";
import { hasUsableCurves, withSideNodes } from "./meshes/curved-part.ts";
import { cellOfMesh, partOfMesh, regionMeasures } from "./meshes/mesh-case.ts";
import type { ArrayChoice } from "./reading.ts";
import { type Part, partOf } from "./starter-part.ts";
import { cellOfDrawing, partOfDrawing } from "./svg/drawing-case.ts";
import type { Drawing } from "./svg/drawing.ts";

/** A mesh or a drawing, as a cell and as a part. */
export interface Offer {
  format: string;
  /** Its size and counts, as short phrases. */
  facts: string[];
  remarks: string[];
  arrays?: ArrayChoice;
  cell: { micro: MeshCellSpec | ShapesSpec; phases: Phase[]; fractions: number[]; remarks: string[] };
  /** Made on demand. */
  part(): Part;
  /** What it more likely is. */
  likely: "cell" | "part";
}

function cellCounts({ dimension, cells }: FileMesh): string[] {
  const counts = new Map<number, number>();
  for (const { length } of cells) counts.set(length, (counts.get(length) ?? 0) + 1);
  return Array.from(counts, ([nodes, count]) => {
    const { name } = cellTypeOf(dimension, nodes)!;
    return counted(count, name, name.endsWith("hedron") ? `${name.slice(0, -2)}a` : undefined);
  });
}

/** Whether opposite sides of the bounding box carry equally many nodes, and more than one. */
function sidesAgree({ nodes, period }: MeshCellSpec): boolean {
  return period!.every((length, axis) => {
    const [low, high] = [0, length].map((level) => nodes.filter((node) => Math.abs(node[axis] - level) < 1e-6).length);
    return low === high && low > 1;
  });
}

export function offerOfMesh(mesh: FileMesh): Offer {
  const { micro, phases } = cellOfMesh(mesh);
  const sides = micro.period!.map((_, axis) => {
    const along = mesh.nodes.map((node) => node[axis]);
    return along.reduce((a, b) => Math.max(a, b)) - along.reduce((a, b) => Math.min(a, b));
  });
  const measures = regionMeasures(mesh);
  const fractions = measures.map((measure) => measure / product(sides));
  const unmeshed = 1 - sum(fractions);
  const curved = mesh.cells.some(({ length }) => cornerCountOf(cellTypeOf(mesh.dimension, length)!) < length);
  const periodic = sidesAgree(micro);
  return {
    format: mesh.format,
    facts: [
      counted(mesh.nodes.length, "node"),
      ...cellCounts(mesh),
      `box ${sides.map(brief).join(" × ")}`,
      `${mesh.dimension === 2 ? "area" : "volume"} ${curved ? `about ${brief(sum(measures))}` : Number(sum(measures).toPrecision(7))}`,
    ],
    remarks: mesh.remarks,
    arrays: mesh.arrays,
    cell: {
      micro,
      phases,
      fractions,
      remarks: [
        ...(unmeshed > 1e-6
          ? [`${(100 * unmeshed).toFixed(2)} % of the bounding box is not meshed, and is void.`]
          : []),
        ...(periodic
          ? []
          : [
              "The nodes of opposite sides do not match, so it is no periodic cell as it stands: resample it to pixels, or choose another coupling.",
            ]),
      ],
    },
    part() {
      if (mesh.cells.length > LIMITS.macroCells) {
        throw new InputError(
          `A part of ${counted(mesh.cells.length, "cell")} is past the limit of ${counted(LIMITS.macroCells, "cell")}.`,
        );
      }
      const explicit = partOfMesh(mesh);
      const names = Object.keys(explicit.boundaries ?? {});
      const keepsCurves = curved && hasUsableCurves(mesh);
      const shape = keepsCurves
        ? "It starts with straight elements. Raise the macro degree to follow its curves."
        : "Only the corners of its elements are kept.";
      const part = partOf(explicit, [
        ...(curved ? [shape] : []),
        ...(names.length > 0
          ? [`Named boundaries: ${names.slice(0, 12).join(", ")}${names.length > 12 ? ", …" : "."}`]
          : []),
      ]);
      return keepsCurves ? withSideNodes(part, mesh) : part;
    },
    likely: periodic && (phases.length > 1 || unmeshed > 1e-6) ? "cell" : "part",
  };
}

/** Pixels along the longest side, for measuring the phases of a drawing; fewer where its outlines are long. */
function measuringPixels({ shapes }: ShapesSpec): number {
  const corners = sum(shapes.map((shape) => ("points" in shape ? shape.points.length : 0)));
  return Math.min(400, Math.ceil(Math.sqrt(6e7 / corners)));
}

export function offerOfDrawing(drawing: Drawing): Offer {
  const { micro, phases } = cellOfDrawing(drawing);
  const size = micro.period!.map((side) => Math.max(1, Math.round(measuringPixels(micro) * side)));
  const fractions = phaseFractions(rasterise(size, micro.period!, 0, micro.shapes), phases.length);
  const outlines = sum(drawing.figures.map(({ rings }) => rings.length));
  return {
    format: "SVG",
    facts: [counted(outlines, "outline"), `page ${drawing.page.map(brief).join(" × ")}`],
    remarks: drawing.remarks,
    cell: { micro, phases, fractions, remarks: ["The cell is the page, and each fill colour is a phase."] },
    part() {
      const { mesh, remarks } = partOfDrawing(drawing);
      return partOf(mesh, remarks);
    },
    likely: drawing.figures.length > 1 ? "cell" : "part",
  };
}
