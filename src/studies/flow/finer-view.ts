// The finer cell at one place of a Stokes-Brinkman cell, under the force that gives it the velocity of that place.
import { range } from "../../base/arrays.ts";
import { interpolate, Locator } from "../../fem/locate.ts";
import { distance } from "../../geometry/polygon.ts";
import { applyMatrix, type Matrix, symmetricInverse } from "../../linalg/dense.ts";
import { type CellDescription, matrixOfSymmetric, type Site } from "../../micro/pores/description.ts";
import { CellFamily, phaseOfPoint } from "../../micro/pores/family.ts";
import type { CellFlow } from "../../micro/pores/stokes-solver.ts";
import { indexOfGreatest } from "../../reduction/greedy.ts";
import type { BoxFields } from "../result.ts";
import type { Focus } from "../study.ts";
import { flowFields } from "./cell-fields.ts";

export interface FinerValues {
  /** Where in the cell the finer one was opened. */
  at: number[];
  tensor: Matrix;
}

/** The pictures that a focus asks for. Finer cells sit at the quadrature points, so the nearest of those is opened. */
export function viewsOf(
  description: CellDescription,
  at: Site,
  flow: CellFlow,
  { strain: force, nested }: Focus,
): { micro: BoxFields; finer?: BoxFields; values?: { finer: FinerValues } } {
  const { space } = flow;
  const micro = flowFields(flow, force);
  const points = space.porous.filter((point) => description.finer[phaseOfPoint(space, point)]);
  if (!nested || points.length === 0) return { micro };

  const placeOf = (point: number): number[] => [...space.places.subarray(2 * point, 2 * point + 2)];
  const wanted = nested.picks?.[0] ?? description.period.map((length) => length / 2);
  const point = points[indexOfGreatest(points.map((own) => -distance(placeOf(own), wanted)))];
  const site = [...at, ...placeOf(point)];
  const finer = new CellFamily(description.finer[phaseOfPoint(space, point)]!, [site]).solve(site, []);
  const location = new Locator(space.cell.mesh).locate(placeOf(point))!;
  const velocity = range(2).map((axis) => interpolate(location, micro.meshed!.fields[2 + axis].values, 1)[0]);
  const tensor = matrixOfSymmetric(finer.tensor);
  const drive = applyMatrix(symmetricInverse(tensor), velocity);
  return { micro, finer: flowFields(finer, drive), values: { finer: { at: placeOf(point), tensor } } };
}
