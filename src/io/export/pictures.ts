// The cell as a picture of pixels, or as a drawing.
import { schemeTableau10 } from "d3-scale-chromatic";
import { encode } from "fast-png";
import { extent, range, threeAxes } from "../../base/arrays.ts";
import { brief } from "../../base/text.ts";
import { cellTypeOf, cornerCountOf } from "../../geometry/cells.ts";
import type { Point } from "../../geometry/polygon.ts";
import type { Raster } from "../../geometry/raster.ts";
import { type Shape, shapeBounds } from "../../geometry/shapes.ts";
import { buildMedium } from "../../micro/medium/build.ts";
import { drawingByPhase, layoutOf } from "../../micro/medium/phase-layout.ts";
import type { Medium, MeshCellSpec, Phase } from "../../micro/medium/medium.ts";
import type { Case } from "../../studies/registry.ts";
import { addTo } from "../meshes/regions.ts";
import { escapeXml } from "./vtk.ts";

/** Along the longest side, by dimension, for a cell that has no pixels of its own. */
const PIXELS = [512, 512, 192];

function finely(document: Case): Medium {
  const { micro, dimension } = document;
  if (micro.kind === "pixels" || micro.kind === "random")
    return buildMedium({ ...document, resolution: micro.kind === "pixels" ? undefined : document.resolution });
  const { period } = buildMedium(document);
  const resolution = period.map((side) =>
    Math.max(1, Math.round((PIXELS[dimension - 1] * side) / Math.max(...period))),
  );
  return buildMedium({ ...document, resolution });
}

/** The slow variable x at which a graded cell is taken. */
export function placeOf(document: Case): number[] {
  return range(document.dimension).map((axis) => ("at" in document && document.at?.[axis]) || 0);
}

export function phaseName({ name }: Phase, index: number): string {
  return name || `phase ${index}`;
}

/** Of a 3D cell, the section halfway up. */
export function cellToPng(document: Case): { content: Uint8Array; remarks: string[] } {
  const medium = finely(document);
  const { period, resolution } = medium;
  const x = placeOf(document);
  const raster = medium.rasterAt?.(x);
  const [width, height, depth] = threeAxes(resolution);
  const pixels = new Int32Array(width * height).map(
    (_, at) => ((depth >> 1) * height + height - 1 - Math.floor(at / width)) * width + (at % width),
  );
  const remarks = depth > 1 ? ["The picture is the section halfway along z."] : [];
  if (period.length > 1 && Math.abs((period[0] * height) / (period[1] * width) - 1) > 0.01) {
    remarks.push(`The pixels are not square: the cell is ${period.map(brief).join(" × ")}.`);
  }
  const picture = (data: Uint8Array): Uint8Array => encode({ width, height, channels: 1, data });
  if (raster) {
    const last = Math.max(1, document.phases.length - 1, extent(raster.data)[1]);
    const greyOf = (phase: number): number => Math.round((255 * phase) / last);
    const names = range(last + 1).map(
      (phase) => `${greyOf(phase)} is ${document.phases[phase] ? phaseName(document.phases[phase], phase) : "void"}`,
    );
    return {
      content: picture(Uint8Array.from(pixels, (pixel) => greyOf(raster.data[pixel]))),
      remarks: [...remarks, `Grey ${names.slice(0, 12).join(", ")}${last > 11 ? ", …" : "."}`],
    };
  }
  const strides = [1, width, width * height];
  const y = period.map((side, axis) =>
    Float64Array.from(
      pixels,
      (pixel) => (((Math.floor(pixel / strides[axis]) % resolution[axis]) + 0.5) * side) / resolution[axis],
    ),
  );

  const [modulus] = medium.moduliAt(
    y,
    y.map((along, axis) => along.map(() => x[axis])),
  );
  const [least, greatest] = extent(modulus);
  const scale =
    document.physics === "conduction"
      ? `Black is a = ${brief(least)} and white is ${brief(greatest)}.`
      : "Black is softest and white is stiffest.";
  return {
    content: picture(
      Uint8Array.from(modulus, (value) => Math.round((255 * (value - least)) / (greatest - least || 1))),
    ),
    remarks: [...remarks, scale],
  };
}

const short = (value: number): number => Number(value.toPrecision(9));
const listed = (points: readonly Point[]): string => points.map(([x, y]) => `${short(x)},${short(y)}`).join(" ");

/** Nothing for a shape that is no plain figure in the plane. */
function elementOf(shape: Shape, paint: string): string | undefined {
  if (shape.type === "polygon")
    return `<polygon points="${listed(shape.points)}" fill-rule="evenodd" fill="${paint}"/>`;
  if (shape.type === "stroke") {
    const pen = `stroke="${paint}" stroke-width="${2 * shape.radius}" stroke-linecap="round" stroke-linejoin="round"`;
    return `<polyline points="${listed([shape.points[0], ...shape.points])}" fill="none" ${pen}/>`;
  }
  if (shape.type === "cylinder" || shape.center.length !== 2) return undefined;
  const [x, y] = shape.center;
  if (shape.type === "circle") return `<circle cx="${x}" cy="${y}" r="${shape.radius}" fill="${paint}"/>`;
  const placed = `transform="translate(${x} ${y}) rotate(${shape.angle})" fill="${paint}"`;
  if (shape.type === "ellipse") return `<ellipse rx="${shape.radii[0]}" ry="${shape.radii[1]}" ${placed}/>`;
  return `<rect x="${-shape.size[0] / 2}" y="${-shape.size[1] / 2}" width="${shape.size[0]}" height="${shape.size[1]}" ${placed}/>`;
}

/** The shape and those of its periodic images that reach into the cell. */
function imagesOf(shape: Shape, element: string, period: number[]): string[] {
  const { min, max } = shapeBounds(shape);
  const [across, up] = period.map((side, axis) => {
    const first = Math.floor(-max[axis] / side) + 1;
    return range(Math.ceil(1 - min[axis] / side) - first).map((step) => short((first + step) * side));
  });
  return across.flatMap((x) =>
    up.map((y) => (x === 0 && y === 0 ? element : `<g transform="translate(${x} ${y})">${element}</g>`)),
  );
}

function pathsOfMesh({ nodes, cells, data }: MeshCellSpec): Map<number, string[]> {
  const paths = new Map<number, string[]>();
  cells.forEach((cell, index) => {
    const corners = cornerCountOf(cellTypeOf(2, cell.length)!);
    const round = range(corners).flatMap((corner) =>
      cell.length > corners ? [cell[corner], cell[corners + corner]] : [cell[corner]],
    );
    addTo(paths, data[index], `M${listed(round.map((node) => nodes[node]))}Z`);
  });
  return paths;
}

/** One rectangle for each run of equal pixels in a row, in units of pixels. */
function pathsOfRaster({ size: [width], data }: Raster): Map<number, string[]> {
  const paths = new Map<number, string[]>();
  for (let start = 0, end = 1; start < data.length; start = end++) {
    while (end % width !== 0 && data[end] === data[start]) end++;
    if (data[start] > 0)
      addTo(paths, data[start], `M${start % width} ${Math.floor(start / width)}h${end - start}v1h${start - end}Z`);
  }
  return paths;
}

function bodyOf(document: Case, period: number[], paintOf: (phase: number) => string): string[] {
  const { micro } = document;
  const ground = (phase: number): string =>
    `<rect width="${period[0]}" height="${period[1]}" fill="${paintOf(phase)}"/>`;
  const painted = (paths: Map<number, string[]>, more: string): string[] =>
    [...paths]
      .toSorted(([a], [b]) => a - b)
      .map(
        ([phase, own]) => `<path fill="${paintOf(phase)}" shape-rendering="crispEdges"${more} d="${own.join("")}"/>`,
      );
  if (micro.kind === "mesh") return painted(pathsOfMesh(micro), "");
  const drawing =
    micro.kind === "shapes" || micro.kind === "generated"
      ? drawingByPhase(layoutOf(micro, period, document.phases.length, placeOf(document)))
      : undefined;
  const shapes = drawing?.shapes;
  const elements = shapes?.map((shape) => elementOf(shape, paintOf(shape.phase)));
  if (drawing && shapes && elements?.every((element) => element !== undefined)) {
    return [ground(drawing.background), ...shapes.flatMap((shape, index) => imagesOf(shape, elements[index], period))];
  }
  const raster = finely(document).rasterAt!(placeOf(document));
  return [
    ground(0),
    ...painted(
      pathsOfRaster(raster),
      ` transform="scale(${period.map((side, axis) => side / raster.size[axis]).join(" ")})"`,
    ),
  ];
}

export function cellToSvg(document: Case): string {
  const { phases } = document;
  const { period } = buildMedium(document);
  // Past the first ten, a colour's last digits count the round, so that no two phases share one.
  const colourOf = (phase: number): string =>
    schemeTableau10[phase % 10].slice(0, phase < 10 ? 7 : 5) +
    (phase < 10 ? "" : (phase - 10).toString(16).padStart(2, "0"));
  const paintOf = (phase: number): string => (phases[phase]?.void ? "#ffffff" : colourOf(phase));
  const [width, height] = period.map((side) => short((512 * side) / Math.max(...period)));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${period.join(" ")}">`,
    `<desc>${escapeXml(phases.map((phase, index) => `${paintOf(index)}: ${phaseName(phase, index)}`).join("; "))}</desc>`,
    `<g transform="matrix(1 0 0 -1 0 ${period[1]})">`,
    ...bodyOf(document, period, paintOf),
    "</g>",
    "</svg>\n",
  ].join("\n");
}
