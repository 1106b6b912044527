// The cell problem on the reference mesh, term by term. Vectors are zero at held nodes and at periodic copies.
import { product, range } from "../../base/arrays.ts";
import { uniformNumbers } from "../../base/random.ts";
import { assembleMatrix, patternOfSpace } from "../../fem/assembly.ts";
import { decoupled, withCopies } from "../../fem/constrained-system.ts";
import { addInternalForce, addStiffness } from "../../fem/kinematics.ts";
import { Space } from "../../fem/space.ts";
import { type Arena, withArena } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import { SparseCholesky } from "../../linalg/sparse/cholesky.ts";
import { SparseIteration } from "../../linalg/sparse/iterative.ts";
import { multiplySparse, type Pattern } from "../../linalg/sparse/pattern.ts";
import { analyse } from "../../linalg/sparse/symbolic.ts";
import { tensorsOfModuli } from "../../materials/laws.ts";
import type { Anchor } from "../../reduction/coercivity.ts";
import type { AffineTerm, InnerProduct } from "../../reduction/galerkin-basis.ts";
import { leastMode } from "../../reduction/least-mode.ts";
import { facesOfNodes, periodicMasters } from "../mesh/cell-faces.ts";
import type { TermField } from "./affine-form.ts";
import type { CellFamily, ReferenceCell } from "./cell-family.ts";
import { productWeights } from "./pointwise-spectrum.ts";

/** In 3D, snapshots of more unknowns than this are found by iteration, down to this share of their energy. */
const FACTORED_IN_3D = 2000;
const ENERGY_LEFT = 1e-22;
const MAX_ITERATIONS = 20_000;
const LANCZOS_STEPS = 10;
/** A bound on the least eigenvalue that is below the first share of its Ritz value is raised to the second, if that holds. */
const SHARES = { poor: 0.7, tried: 0.9 };

/** All matrices and loads are means over the cell. */
export class Truth {
  readonly space: Space;
  readonly product: InnerProduct;
  readonly terms: AffineTerm[] = [];
  private readonly family: CellFamily;
  private readonly reference: ReferenceCell;
  private readonly pattern: Pattern;
  private readonly fixed: Uint8Array;
  private readonly productMatrix: Float64Array;
  private readonly matrices: Float64Array[] = [];
  private readonly cholesky: SparseCholesky | undefined;

  constructor(arena: Arena, family: CellFamily, reference: ReferenceCell) {
    const { physics } = family.medium;
    const { components, dimension, size } = physics;
    const { cell } = reference;
    const faces = facesOfNodes(cell);
    const periodic = family.sampling.coupling === "periodic";
    const space = (this.space = new Space(cell.mesh, physics, periodic ? periodicMasters(cell, faces) : undefined));
    const nodeOf = (unknown: number): number => Math.floor(unknown / components);
    this.family = family;
    this.reference = reference;
    this.pattern = patternOfSpace(space);
    // No energy sees a constant, so a periodic cell is held at one node.
    const held = (node: number): boolean => (periodic ? node === space.masters[0] : faces[node] > 0);
    this.fixed = withCopies(
      space,
      new Uint8Array(space.size).map((_, unknown) => Number(held(nodeOf(unknown)))),
    );
    const weights = productWeights(physics);
    const law = new Float64Array(size * size).map((_, at) => (at % (size + 1) === 0 ? weights[at % size] : 0));
    const matrix = (this.productMatrix = this.assemble(law, () => 0).matrix);
    const coordinates = new Float64Array(space.size * dimension).map(
      (_, at) => cell.mesh.coordinates[nodeOf(Math.floor(at / dimension)) * dimension + (at % dimension)],
    );
    const symbolic = analyse(this.pattern, { dimension, coordinates });
    const factor = new SparseCholesky(arena, symbolic);
    factor.factor(decoupled(this.pattern, matrix, this.fixed));
    // So is each piece that floats in a void.
    for (const unknown of factor.droppedUnknowns()) this.fixed[unknown] = 1;
    this.product = {
      apply: (out, vector) => multiplySparse(out, this.pattern, matrix, vector),
      represent: (functional) => factor.solve(this.freed(functional)),
    };
    if (dimension < 3 || space.size <= FACTORED_IN_3D) this.cholesky = new SparseCholesky(arena, symbolic);
  }

  get freeUnknowns(): number {
    return this.fixed.reduce((count, held) => count + 1 - held, 0);
  }

  addTerm(field: TermField, magnitude: number): void {
    const { law } = this.family.medium;
    const zeros = new Float64Array(this.reference.siteCount);
    const moduli = law.basis.map((_, k) => field[k] ?? zeros);
    const { matrix, forces, constant } = this.assemble(tensorsOfModuli(law, moduli), this.reference.lawAt);
    this.matrices.push(matrix);
    const apply: AffineTerm["apply"] = (out, vector) => {
      multiplySparse(out, this.pattern, matrix, vector);
      this.freed(out);
    };
    this.terms.push({ apply, forces: forces.map((force) => this.freed(force)), constant, magnitude });
  }

  /** The corrector of one unit strain. */
  solve(theta: Float64Array, load: number): Float64Array {
    const { cholesky, pattern, terms } = this;
    const matrix = this.matrixAt(theta, 0);
    const right = new Float64Array(this.space.size);
    terms.forEach(({ forces }, q) => forces[load].forEach((force, at) => (right[at] -= theta[q] * force)));
    if (cholesky) {
      cholesky.factor(matrix);
      cholesky.solve(right);
      return right;
    }
    const rule = { maxIterations: MAX_ITERATIONS, allowedError: (gained: number) => ENERGY_LEFT * gained };
    withArena((arena) => new SparseIteration(arena, pattern, matrix).solve(right, rule));
    return right;
  }

  /** The least eigenvalue of the matrix at Θ relative to the inner product's, from both sides. `floor` is known to be below it. */
  anchorAt(theta: Float64Array, floor: number): Anchor {
    const { cholesky, pattern, product: innerProduct } = this;
    const matrix = this.matrixAt(theta, 0);
    const image = new Float64Array(this.space.size);
    cholesky?.factor(matrix);
    // −A⁻¹W has the same least mode as W⁻¹A, and sets it better apart.
    const apply = (vector: Float64Array): Float64Array => {
      multiplySparse(image, pattern, cholesky ? this.productMatrix : matrix, vector);
      if (!cholesky) innerProduct.represent(image);
      else cholesky.solve(this.freed(image));
      return cholesky ? image.map((value) => -value) : image;
    };
    const random = uniformNumbers(1);
    const mode = leastMode(apply, innerProduct.apply, this.freed(image.map(() => random() - 0.5)), LANCZOS_STEPS);
    const quotients = Float64Array.from(this.terms, (term) => {
      term.apply(image, mode);
      return inner(image, mode);
    });
    const ritz = inner(theta, quotients);
    if (!cholesky || floor >= SHARES.poor * ritz) return { row: theta, least: floor, quotients };
    // A − σW has a Cholesky factor exactly if σ is below every eigenvalue.
    cholesky.factor(this.matrixAt(theta, SHARES.tried * ritz));
    return { row: theta, least: cholesky.droppedUnknowns().length === 0 ? SHARES.tried * ritz : floor, quotients };
  }

  /** A(Θ) − shift · W */
  private matrixAt(theta: Float64Array, shift: number): Float64Array {
    const total = this.productMatrix.map((entry) => -shift * entry);
    this.matrices.forEach((matrix, q) => {
      for (let at = 0; at < total.length; at++) total[at] += theta[q] * matrix[at];
    });
    return decoupled(this.pattern, total, this.fixed);
  }

  private freed(vector: Float64Array): Float64Array {
    const { fixed } = this;
    for (let at = 0; at < vector.length; at++) if (fixed[at]) vector[at] = 0;
    return vector;
  }

  /** The stiffness of these row-major tensors, their forces under each unit strain, and their mean. */
  private assemble(
    laws: Float64Array,
    lawAt: ReferenceCell["lawAt"],
  ): Pick<AffineTerm, "forces" | "constant"> & { matrix: Float64Array } {
    const { space, reference } = this;
    const { kinematics } = space;
    const { size } = kinematics;
    const share = 1 / product(reference.cell.period);
    const forces = range(size).map(() => new Float64Array(space.size));
    const [constant, law, lost] = range(3).map(() => new Float64Array(size * size));
    const stresses = range(size).map((load) => law.subarray(load * size, (load + 1) * size));
    const buffers: Float64Array[][] = [];
    const matrix = assembleMatrix(
      space,
      this.pattern,
      reference.rule,
      (ke, { index, values, unknowns, firstPoint }) => {
        const local = (buffers[unknowns.length] ??= forces.map(() => new Float64Array(unknowns.length)));
        for (let q = 0; q < values.pointCount; q++) {
          const start = lawAt(index, firstPoint + q) * law.length;
          for (let at = 0; at < law.length; at++) {
            // Kahan's sum: a mean over a million points would otherwise lose more than the bound allows for rounding.
            const added = (law[at] = share * laws[start + at]) * values.dOmega[q] - lost[at];
            const total = constant[at] + added;
            lost[at] = total - constant[at] - added;
            constant[at] = total;
          }
          addStiffness(ke, kinematics, values, q, law);
          for (let load = 0; load < size; load++) addInternalForce(local[load], kinematics, values, q, stresses[load]);
        }
        for (let load = 0; load < size; load++) {
          for (let i = 0; i < unknowns.length; i++) forces[load][unknowns[i]] += local[load][i];
          local[load].fill(0);
        }
      },
    );
    return { matrix, forces, constant };
  }
}
