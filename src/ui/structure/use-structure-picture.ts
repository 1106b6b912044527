import { type ReactNode, useMemo } from "react";
import { extent, range } from "../../base/arrays.ts";
import { gaussRule, stiffnessRule } from "../../fem/quadrature.ts";
import { basisAt } from "../../fem/shape-functions.ts";
import { countOf, type Mesh, meshBounds, typeOfCell } from "../../geometry/mesh.ts";
import { distance, type Point } from "../../geometry/polygon.ts";
import type { Companion } from "../../studies/hmm/structure-fields.ts";
import type { Field, StructureFields } from "../../studies/result.ts";
import { macroEquationOf } from "../edits/time.ts";
import { roundStep } from "../format.ts";
import { useShownFrame } from "../player/clock.ts";
import { isPlastic, shapeAt } from "../solid/shape.ts";
import { useRuns } from "../state/run-store.ts";
import type { Camera } from "../viewport/camera.ts";
import { drawnMesh } from "../viewport/fine-surface.ts";
import { atFrame, type ColourScale, hitSurface, type Layer, scaleOf } from "../viewport/layers.ts";
import { waveScaleOf } from "../viewport/wave-scale.ts";
import { besideOf, isStacked } from "./beside.ts";

/** The greatest displacement is drawn as about this share of the part's size. */
const DEFORMATION = 0.05;

export interface Display {
  field: string | undefined;
  mesh: boolean;
  contours: boolean;
  deformed: boolean;
  windows: boolean;
}

export interface StructurePicture {
  layers: Layer[];
  mesh: Mesh | undefined;
  solution: StructureFields | undefined;
  field: Field | undefined;
  scale: ColourScale | undefined;
  /** How many times the displacement is magnified; 0 if the shape is not deformed. */
  magnification: number;
  /** For a load path, the shape at the step that is shown. */
  loaded?: ReturnType<typeof shapeAt>;
  stale: boolean;
  /** The solution that is drawn beside it for comparison. */
  second: { shift: number[]; label: string } | undefined;
  /** The field's value under a point of the picture, and where that point was before it moved. */
  under(at: Point): { value: number; point: number[] } | undefined;
  /** Where a material point is drawn. */
  windowAt?: (index: number) => number[];
  /** What a solver with meshes of its own puts in the place of the usual fittings. */
  own?: {
    caption: string;
    legend: ReactNode;
    overlay(camera: Camera): ReactNode;
    readout(at: Point): string | undefined;
    /** False outside the part. */
    open(at: Point): boolean;
  };
}

/** The material points in the plane, each carried along by the displacement there. */
function windowPoints(
  mesh: Mesh,
  { coordinates, cellStart, solved }: NonNullable<StructureFields["windows"]>,
  displacement: Float64Array | undefined,
  magnification: number,
): Float32Array {
  const { dimension: d, cells } = mesh;
  const points = new Float32Array(2 * solved.length);
  const tables: number[][][] = [];
  for (let cell = 0; cell < countOf(cells); cell++) {
    const [first, type] = [cells.start[cell], typeOfCell(mesh, cell)];
    const isReduced = cellStart[cell + 1] - cellStart[cell] === 4 && type.corners.length === 9;
    const weights = (tables[type.corners.length] ??= (isReduced ? gaussRule(type, 2) : stiffnessRule(type)).points.map(
      (xi) => basisAt(type, xi).values,
    ));
    for (let q = 0, point = cellStart[cell]; q < weights.length; q++, point++) {
      for (let axis = 0; axis < d; axis++) {
        let shift = 0;
        for (let a = 0; displacement && a < type.corners.length; a++)
          shift += weights[q][a] * displacement[cells.nodes[first + a] * d + axis];
        points[2 * point + axis] = coordinates[point * d + axis] + magnification * shift;
      }
    }
  }
  return points;
}

function hasOwnNodes({ cells, coordinates, dimension }: Mesh): boolean {
  return coordinates.length === dimension * cells.nodes.length;
}

/** Stronger where there is more to see within a cell, or where the cells have nodes of their own and so may jump. */
function lineOpacity(mesh: Mesh): number {
  return Math.min(hasOwnNodes(mesh) ? 0.55 : mesh.degree ? 0.3 : 0.16, 7 / countOf(mesh.cells) ** (1 / mesh.dimension));
}

/** The latest solution of the structure, or its bare mesh while there is none to show, for a viewport of `size` pixels. */
export function useStructurePicture(display: Display, size: readonly number[]): StructurePicture {
  const { shown, fresh, status, mesh: latestMesh, failure } = useRuns((runs) => runs.study);
  const solution = fresh || status === "running" ? shown?.result.structure : undefined;
  const broken = failure?.place.path?.[1] === "mesh";
  const mesh = solution?.mesh ?? (broken ? undefined : latestMesh);
  const filling = shown?.quality === "partial" && solution?.windows?.solved.includes(0);
  const fallback =
    shown && isPlastic(shown.document) ? solution?.fields[0].id : solution?.displacement ? "intensity" : "solution";
  const chosen =
    solution?.fields.find(({ id }) => id === display.field) ?? solution?.fields.find(({ id }) => id === fallback);
  const other: Companion | undefined = solution?.companion;
  const twin = other && [other.field, ...(other.fields ?? [])].find(({ id }) => id === chosen?.id);
  const companion = twin && other;
  const stacked = useMemo(() => mesh !== undefined && isStacked(mesh, size), [mesh, size]);
  const times = chosen?.frames && shown?.result.times;
  const frame = useShownFrame();

  const loaded = useMemo(() => {
    if (!solution || !display.deformed) return undefined;
    const { min, max } = meshBounds(solution.mesh);
    return shapeAt(solution, frame, DEFORMATION * distance(min, max));
  }, [solution, frame, display.deformed]);

  const shape = useMemo(() => {
    if (!mesh || mesh.dimension === 3) return undefined;
    const displacement = display.deformed ? (loaded ?? solution)?.displacement : undefined;
    const { min, max } = meshBounds(mesh);
    const greatest = displacement ? Math.max(...extent(displacement).map(Math.abs)) : 0;
    const magnification =
      loaded?.magnification ?? (greatest > 0 ? roundStep((DEFORMATION * distance(min, max)) / greatest) : 0);
    const beside = companion && besideOf(mesh, stacked);
    return {
      magnification,
      beside,
      surface: drawnMesh(mesh).surface(displacement, magnification),
      second: companion && drawnMesh(companion.mesh).surface(companion.displacement, magnification, beside),
      points: solution?.windows && windowPoints(mesh, solution.windows, displacement, magnification),
    };
  }, [mesh, solution, loaded, companion, stacked, display.deformed]);
  const waving = shown?.document.study === "hmm" && macroEquationOf(shown.document) === "wave";
  const scale = useMemo(
    () => chosen && (waving && chosen.signed && chosen.frames ? waveScaleOf([chosen.frames]) : scaleOf(chosen)),
    [chosen, waving],
  );

  const picture = useMemo((): Pick<StructurePicture, "layers" | "field" | "under" | "windowAt"> => {
    const now = chosen && atFrame(chosen, frame);
    if (!shape || !mesh) return { layers: [], field: now, under: () => undefined };
    const { coordinates, sampled } = drawnMesh(mesh);
    const field = now && sampled(now);
    const { surface, second, points } = shape;
    const { dimension: d } = mesh;
    const contours = display.contours && d > 1 && !scale?.range.some((end) => end < 0 && times);
    const opacity = field ? (display.mesh ? lineOpacity(mesh) : 0) : 0.5;
    const layers: Layer[] = [
      { kind: "surface", surface, field, scale, contours, mesh: opacity, contrast: hasOwnNodes(mesh) },
    ];
    if (second)
      layers.push({
        kind: "surface",
        surface: second,
        field: drawnMesh(companion!.mesh).sampled(atFrame(twin!, frame)),
        scale,
        contours,
        // The lines of a resolved mesh would hide its field.
        mesh: countOf(companion!.mesh.cells) === countOf(mesh.cells) ? opacity : 0,
      });
    if (points && (display.windows || filling)) layers.push({ kind: "dots", points, lit: solution!.windows!.solved });

    const under: StructurePicture["under"] = (at) => {
      const hit = field && hitSurface(surface, at);
      if (!hit) return undefined;
      const blend = (valueOf: (node: number) => number): number =>
        hit.nodes.reduce((total, node, k) => total + hit.weights[k] * valueOf(node), 0);
      const point = range(d).map((axis) => blend((node) => coordinates[node * d + axis]));
      return { value: field.on === "nodes" ? blend((node) => field.values[node]) : field.values[hit.cell], point };
    };
    return { layers, field, under, windowAt: points && ((index) => [points[2 * index], points[2 * index + 1]]) };
  }, [shape, mesh, solution, chosen, companion, twin, frame, scale, times, display, filling]);

  const second = shape?.beside && { shift: shape.beside, label: companion!.field.label };
  return {
    ...picture,
    mesh,
    solution,
    scale,
    second,
    loaded,
    magnification: shape?.magnification ?? 0,
    stale: solution !== undefined && !fresh,
  };
}
