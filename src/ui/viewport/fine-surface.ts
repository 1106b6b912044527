// Pictures of plane meshes of high degree: each cell is sampled on a lattice of its own.
import { clamp, range } from "../../base/arrays.ts";
import { basisAt } from "../../fem/shape-functions.ts";
import { type CellType, linearOf } from "../../geometry/cells.ts";
import { cornerWeights, latticeOf, latticePieces } from "../../geometry/lattice.ts";
import { connectivityOf, countOf, type Mesh, typeOfCell } from "../../geometry/mesh.ts";
import type { Point } from "../../geometry/polygon.ts";
import type { DetailedField } from "../../studies/hmm/structure-fields.ts";
import type { Field } from "../../studies/result.ts";
import { type Surface, surfaceOf } from "./layers.ts";

/** A picture has about so many small cells at most, and a cell at most so many along a side per degree. */
const SMALL_CELLS = 25_000;
const STEPS_PER_DEGREE = 4;

/** A mesh as it is drawn. */
export interface DrawnMesh {
  /** Those of the points that the surface's `nodes` number. */
  coordinates: Float64Array;
  /** As `surfaceOf`. */
  surface(displacement?: Float64Array, factor?: number, shift?: Point): Surface;
  /** The field on those points, or on the surface's cells. */
  sampled(field: DetailedField): Field;
}

interface Sampling {
  /** By point, then node. */
  weights: number[][];
  pieces: number[][];
  /** Pairs of points along the cell's own sides. */
  sides: number[];
}

function samplingOf(type: CellType, steps: number): Sampling {
  const points = latticeOf(type, steps).map((point) => point.map((step) => step / steps));
  const pieces = latticePieces(type, steps);
  const linear = linearOf(type);
  const shares = points.map((xi) => cornerWeights(linear, xi));
  const onOneSide = (ends: number[]): boolean =>
    linear.facets.some((facet) =>
      ends.every((end) => facet.reduce((total, a) => total + shares[end][a], 0) > 1 - 1e-9),
    );
  const sides = pieces.flatMap((piece) => piece.map((end, k) => [piece.at(k - 1)!, end]).filter(onOneSide));
  return { weights: points.map((xi) => basisAt(type, xi).values), pieces, sides: sides.flat() };
}

function finelyDrawn(mesh: Mesh, degree: number): DrawnMesh {
  const { dimension: d, cells } = mesh;
  const steps = clamp(Math.floor((SMALL_CELLS / countOf(cells)) ** (1 / d)), 2, STEPS_PER_DEGREE * degree);
  const known = new Map<CellType, Sampling>();
  const [pieces, parents, lines]: [number[][], number[], number[]] = [[], [], []];
  let pointCount = 0;
  const samplings = range(countOf(cells)).map((cell) => {
    const type = typeOfCell(mesh, cell);
    if (!known.has(type)) known.set(type, samplingOf(type, steps));
    const sampling = known.get(type)!;
    for (const piece of sampling.pieces) pieces.push(piece.map((point) => pointCount + point));
    while (parents.length < pieces.length) parents.push(cell);
    // A bar has two points of the picture for each of its own, and its lines run across it.
    const sides = d === 1 ? [0, 1, 2 * steps, 2 * steps + 1] : sampling.sides;
    for (const point of sides) lines.push((d === 1 ? 2 : 1) * pointCount + point);
    pointCount += sampling.weights.length;
    return sampling;
  });

  /** `values` run by node and component, or with `ownNodes` by the cells' lists of nodes. */
  function sample<Out extends Float32Array | Float64Array>(out: Out, values: ArrayLike<number>, ownNodes = false): Out {
    const components = out.length / pointCount;
    for (let cell = 0, at = 0; cell < samplings.length; cell++) {
      const first = cells.start[cell];
      for (const weights of samplings[cell].weights) {
        for (let c = 0; c < components; c++) {
          let total = 0;
          for (let a = 0; a < weights.length; a++)
            total += weights[a] * values[(ownNodes ? first + a : cells.nodes[first + a]) * components + c];
          out[at++] = total;
        }
      }
    }
    return out;
  }
  const coordinates = sample(new Float64Array(pointCount * d), mesh.coordinates);
  const fine = { dimension: d, coordinates, cells: connectivityOf(pieces) };
  return {
    coordinates,
    surface(displacement, factor, shift) {
      const surface = surfaceOf(
        fine,
        displacement && sample(new Float64Array(pointCount * d), displacement),
        factor,
        shift,
      );
      return { ...surface, cells: surface.cells.map((piece) => parents[piece]), lines: Uint32Array.from(lines) };
    },
    sampled({ within, ...field }) {
      if (field.on === "cells" && !within) return field;
      const values = sample(new Float32Array(pointCount), within ?? field.values, Boolean(within));
      // A polynomial through magnitudes dips below zero near their zeros.
      return {
        ...field,
        on: "nodes",
        values: within && !field.signed ? values.map((value) => Math.max(0, value)) : values,
      };
    },
  };
}

const drawn = new WeakMap<Mesh, DrawnMesh>();

/** For 1D and 2D. */
export function drawnMesh(mesh: Mesh): DrawnMesh {
  const { coordinates } = mesh;
  const { degree } = typeOfCell(mesh, 0);
  if (!degree) return { coordinates, surface: (...rest) => surfaceOf(mesh, ...rest), sampled: (field) => field };
  if (!drawn.has(mesh)) drawn.set(mesh, finelyDrawn(mesh, degree));
  return drawn.get(mesh)!;
}
