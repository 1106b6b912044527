// The elastic cell problem of LDPM (Rezakhani, Zhou and Cusatis 2017, Eqs. 19 to 25), by conjugate gradients.
import { range } from "../../base/arrays.ts";
import { copyAt, doublesAt, withArena } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import { conjugateGradients } from "../../linalg/conjugate-gradients.ts";
import { inner, type Matrix } from "../../linalg/dense.ts";
import { nearestIsotropic } from "../../materials/constants.ts";
import { physicsOf } from "../../materials/laws.ts";
import { elasticLaw, ParticleBody } from "./body.ts";
import type { FacetModel } from "./facet-model.ts";

/**
 * The macro strain in Voigt order, then the curvature κ by rows. Null leaves an entry free of stress, and those left out
 * at the end are zero.
 */
export type CellLoad = readonly (number | null)[];

export const STRAIN_SIZE = 6;
export const CURVATURE_SIZE = 9;
/** The squared error that is allowed, as a share of the energy without fluctuations. */
const TOLERANCE = 1e-20;
const MAX_ITERATIONS = 20_000;
const SOLID = physicsOf({ physics: "elasticity", dimension: 3, plane: "strain" });

export interface ElasticResponse {
  /** The fluctuations, then the macro strain and curvature. */
  unknowns: Float64Array;
  /** σ in Voigt order, then the couple stress μ by rows, which is zero unless the model is curved. */
  stresses: number[];
}

export interface ElasticCell {
  stiffness: Matrix;
  /** Of its isotropic part. */
  E: number;
  nu: number;
  bulk: number;
  shear: number;
  /** The unknowns under each unit strain. */
  modes: Float64Array[];
}

/** The entries of the macro strain and curvature that a load prescribes, each with its value. */
export function heldEntries(load: CellLoad): [entry: number, value: number][] {
  return range(STRAIN_SIZE + CURVATURE_SIZE).flatMap((entry): [number, number][] =>
    load[entry] === null ? [] : [[entry, load[entry] ?? 0]],
  );
}

/** σ in Voigt order (Eq. 22), then μ by rows (Eq. 24). */
export function macroStresses({ lattice: { macroAt }, mesh }: FacetModel, body: ParticleBody): number[] {
  return Array.from(body.f.subarray(macroAt, macroAt + STRAIN_SIZE + CURVATURE_SIZE), (force) => force / mesh.volume);
}

/** Rigid translation needs no pin: the load does no work on it, so the iteration stays clear of it. */
export function elasticResponses(
  model: FacetModel,
  loads: readonly CellLoad[],
  onIteration?: () => void,
): ElasticResponse[] {
  const { lattice, law, inertia } = model;
  const { size, macroAt } = lattice;
  const bytes = 8 * size;
  return withArena((arena) => {
    const body = new ParticleBody(arena, lattice, elasticLaw(arena, lattice, law.elasticity));
    const [x, residual, direction, product, inverse] = range(5).map(() => arena.doubles(size));
    const apply = (out: Address, from: Address): void => {
      copyAt(body.position, from, bytes);
      body.respond();
      copyAt(out, body.forces, bytes);
    };
    // The masses are a multiple of diag K. A held unknown has a zero here, and so never moves.
    const preconditioner = {
      update(): void {},
      apply: (out: Address, from: Address): void => kernels.scaledProduct(out, 1, inverse, from, bytes),
    };
    return loads.map((load) => {
      const [unknowns, unbalanced, inverses] = [x, residual, inverse].map((address) => doublesAt(address, size));
      unknowns.fill(0);
      inverses.set(inertia.masses.map((mass) => (mass > 0 ? 1 / mass : 0)));
      for (const [entry, value] of heldEntries(load)) {
        unknowns[macroAt + entry] = value;
        inverses[macroAt + entry] = 0;
      }
      apply(residual, x);
      const frozen = inner(unknowns, unbalanced);
      unbalanced.set(unbalanced.map((force) => -force));
      const rule = { maxIterations: MAX_ITERATIONS, allowedError: () => TOLERANCE * frozen, onIteration };
      const { status } = conjugateGradients({ bytes, apply, preconditioner, direction, product }, x, residual, rule);
      if (status !== "converged") throw new Error("The elastic problem of a cell of particles did not converge.");
      apply(residual, x);
      return { unknowns: unknowns.slice(), stresses: macroStresses(model, body) };
    });
  });
}

function unitLoad(entry: number): CellLoad {
  return range(entry + 1).map((own) => Number(own === entry));
}

export function homogenize(model: FacetModel, onIteration?: () => void): ElasticCell {
  const responses = elasticResponses(model, range(STRAIN_SIZE).map(unitLoad), onIteration);
  const stiffness = responses.map(({ stresses }) => stresses.slice(0, STRAIN_SIZE));
  const [bulk, shear] = nearestIsotropic(SOLID, stiffness);
  return {
    stiffness,
    E: (9 * bulk * shear) / (3 * bulk + shear),
    nu: (3 * bulk - 2 * shear) / (6 * bulk + 2 * shear),
    bulk,
    shear,
    modes: responses.map(({ unknowns }) => unknowns),
  };
}

/** ∂μ_ij/∂κ_kl of a curved model, with both pairs by rows. */
export function curvatureStiffness(model: FacetModel, onIteration?: () => void): Matrix {
  const loads = range(CURVATURE_SIZE).map((entry) => unitLoad(STRAIN_SIZE + entry));
  return elasticResponses(model, loads, onIteration).map(({ stresses }) => stresses.slice(STRAIN_SIZE));
}
