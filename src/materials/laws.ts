import { range } from "../base/arrays.ts";
import { brief } from "../base/text.ts";
import { type Kinematics, kinematicsOf, type PhysicsKind } from "../fem/kinematics.ts";
import { identity, type Matrix, matrixOf } from "../linalg/dense.ts";

export type Plane = "strain" | "stress";

export interface Physics extends Kinematics {
  /** Matters only for elasticity in 2D. */
  plane: Plane;
}

export function physicsOf(spec: { physics: PhysicsKind; dimension: number; plane: Plane }): Physics {
  return { ...kinematicsOf(spec.physics, spec.dimension), plane: spec.plane };
}

/** What is wrong with a material, and with which of its parameters. */
export interface Objection {
  parameter: number;
  problem: string;
}

/** A kind of linear material, whose tensor is Σ moduli[k] · basis[k]. */
export interface Law {
  basis: Matrix[];
  /** If so, the basis consists of orthogonal projections: moduli are positive, and invert one by one. */
  isotropic: boolean;
  unsymmetric?: boolean;
  /** Writes the moduli of the material with these parameters, or objects to them. */
  convert(parameters: Float64Array, moduli: Float64Array): Objection | undefined;
}

/** One row-major tensor per point, from one array per modulus. */
export function tensorsOfModuli({ basis }: Law, moduli: readonly Float64Array[]): Float64Array {
  const entries = basis[0].length ** 2;
  const tensors = new Float64Array(moduli[0].length * entries);
  basis.forEach((part, k) =>
    part.flat().forEach((weight, entry) => {
      for (let point = 0; weight !== 0 && point < moduli[k].length; point++)
        tensors[point * entries + entry] += weight * moduli[k][point];
    }),
  );
  return tensors;
}

function notPositive(name: string, parameter: number, value: number): Objection {
  const problem = Number.isNaN(value) ? "is not a number" : `is ${brief(value)}`;
  return { parameter, problem: `${name} must be positive and finite, but ${problem}` };
}

/** Parameter: a. */
export function isotropicConduction(dimension: number): Law {
  return {
    basis: [identity(dimension)],
    isotropic: true,
    convert(parameters, moduli) {
      const a = parameters[0];
      moduli[0] = a;
      return a > 0 && a < Infinity ? undefined : notPositive("The conductivity", 0, a);
    },
  };
}

/** Any symmetric tensor of d rows. Parameters: its entries, row by row. Moduli: those of its lower triangle. */
export function anisotropicLaw(d: number): Law {
  const pairs = range(d).flatMap((i) => range(i + 1).map((j) => [i, j]));
  const reduced = new Float64Array(d * d);
  return {
    basis: pairs.map(([i, j]) => matrixOf(d, d, (r, c) => Number((r === i && c === j) || (r === j && c === i)))),
    isotropic: false,
    convert(a, moduli) {
      for (let i = 0, at = 0; i < d; i++) {
        const diagonal = a[i * d + i];
        if (!(diagonal > 0 && diagonal < Infinity)) return notPositive("An entry on the diagonal", i * d + i, diagonal);
        for (let j = 0; j <= i; j++) {
          if (!(Math.abs(a[i * d + j] - a[j * d + i]) <= 1e-10 * (diagonal + a[j * d + j]))) {
            const problem = `The tensor must be symmetric, but has ${brief(a[i * d + j])} opposite ${brief(a[j * d + i])}`;
            return { parameter: i * d + j, problem };
          }
          moduli[at++] = a[i * d + j];
          // One entry of an LDLᵀ factor, whose pivots are positive exactly if the tensor is positive definite.
          let entry = a[i * d + j];
          for (let k = 0; k < j; k++) entry -= (reduced[i * d + k] * reduced[j * d + k]) / reduced[k * d + k];
          reduced[i * d + j] = entry;
        }
        if (!(reduced[i * d + i] > 0)) {
          return {
            parameter: i * d,
            problem: "The tensor must be positive definite, but its off-diagonal is too large",
          };
        }
      }
      return undefined;
    },
  };
}

/** Any tensor of d rows whose symmetric part is positive definite. Parameters and moduli: its entries, row by row. */
export function unsymmetricLaw(d: number): Law {
  const symmetric = anisotropicLaw(d);
  const part = new Float64Array(d * d);
  return {
    basis: range(d * d).map((entry) => matrixOf(d, d, (i, j) => Number(i * d + j === entry))),
    isotropic: false,
    unsymmetric: true,
    convert(a, moduli) {
      for (let i = 0; i < d; i++) for (let j = 0; j < d; j++) part[i * d + j] = (a[i * d + j] + a[j * d + i]) / 2;
      const objection = symmetric.convert(part, moduli);
      moduli.set(a);
      if (objection?.problem.includes("symmetric")) return { ...objection, problem: "An entry is not a finite number" };
      return objection;
    },
  };
}

/** Parameters: E and ν. Moduli: the bulk modulus in d dimensions and the shear modulus; in 1D, E alone. */
export function isotropicElasticity({ dimension: d, size, plane }: Physics): Law {
  const volumetric = matrixOf(size, size, (i, j) => Number(i < d && j < d));
  const deviatoric = matrixOf(size, size, (i, j) => (i === j ? 1 + volumetric[i][i] : 0) - (2 / d) * volumetric[i][j]);
  const planeStress = d === 2 && plane === "stress";
  return {
    basis: d === 1 ? [volumetric] : [volumetric, deviatoric],
    isotropic: true,
    convert(parameters, moduli) {
      const E = parameters[0];
      const nu = parameters[1];
      if (!(E > 0 && E < Infinity)) return notPositive("Young's modulus", 0, E);
      if (!(nu > -1 && (nu < 0.5 || (nu === 0.5 && (planeStress || d === 1))))) {
        return {
          parameter: 1,
          problem: `Poisson's ratio must lie between −1 and 0.5, ends excluded, but is ${brief(nu)}`,
        };
      }
      const mu = E / (2 * (1 + nu));
      const lambda = (2 * mu * nu) / (planeStress ? 1 - nu : 1 - 2 * nu);
      moduli[0] = d === 1 ? E : lambda + (2 * mu) / d;
      if (d > 1) moduli[1] = mu;
      return undefined;
    },
  };
}

export function isotropicLaw(physics: Physics): Law {
  return physics.kind === "conduction" ? isotropicConduction(physics.dimension) : isotropicElasticity(physics);
}
