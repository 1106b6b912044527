import { range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { briefPoint } from "../../base/text.ts";
import { patternOfSpace } from "../../fem/assembly.ts";
import { ConstrainedSystem } from "../../fem/constrained-system.ts";
import type { Kinematics } from "../../fem/kinematics.ts";
import { NonconformingBasis } from "../../fem/nonconforming/basis.ts";
import { completionOf } from "../../fem/nonconforming/completion.ts";
import { type Topology, topologyOf } from "../../fem/nonconforming/topology.ts";
import { Space } from "../../fem/space.ts";
import { brokenMesh } from "../../geometry/broken.ts";
import { centreOf, countOf, type Mesh, nodesOf } from "../../geometry/mesh.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { Pattern } from "../../linalg/sparse/pattern.ts";
import { type Conditions, facetsOf, type Loading, loadingOf, loadOnRise } from "../conditions.ts";
import { assembleStiffness, type SteadySolution, stressesOf } from "../continuous/steady.ts";
import { type HeatBalance, heldHeat, lossOf, withExchange } from "../exchange.ts";
import { periodicMasters } from "../periodic.ts";
import { checkSupports } from "../supports.ts";

function checkQuadrilaterals(mesh: Mesh): void {
  const other = range(countOf(mesh.cells)).find((cell) => nodesOf(mesh.cells, cell).length !== 4);
  if (other === undefined) return;
  const point = centreOf(mesh, nodesOf(mesh.cells, other));
  const problem = `The nonconforming element needs quadrilaterals of four nodes, and the cell at ${briefPoint(point)} is none.`;
  throw new InputError(problem, { path: ["macro", "solver"], point });
}

/** The edges of the broken mesh that have a given value. */
function heldEdgesOf(broken: Mesh, { edgeOf }: Topology, { boundary }: Conditions): number[] {
  return boundary.flatMap((condition, index) =>
    ([condition.value].flat()[0] ?? null) === null
      ? []
      : facetsOf(broken, condition, ["macro", "boundary", index]).map(
          (facet) => edgeOf[nodesOf(broken.facets, facet)[0]],
        ),
  );
}

/**
 * Steady conduction with P1-nonconforming quadrilaterals (Yim, Sheen and Sim): Σ_K Σᵢ ωᵢ Aᵢ ∇u·∇v = ∫ f v, with a tensor
 * at each of the 2 × 2 Gauss points. A given value sets the coefficients of the vertices on its edges.
 */
export class NonconformingProblem {
  private static readonly bySpace = new WeakMap<Space, NonconformingProblem>();

  /** The problem whose solutions lie in this space, if it is one's. */
  static on(space: Space): NonconformingProblem | undefined {
    return NonconformingProblem.bySpace.get(space);
  }

  /** The broken Q1 functions, which hold the solution. */
  readonly space: Space;
  readonly loading: Loading;
  readonly basis: NonconformingBasis;
  /** How many coefficients are solved for. */
  readonly unknowns: number;
  private readonly blocks: Pattern;
  private readonly pattern: Pattern;
  private readonly system: ConstrainedSystem;
  private readonly held: Uint8Array;
  /** These two are for u less the level of the Robin boundaries. */
  private readonly prescribed: Float64Array;
  private readonly load: Float64Array;

  constructor(arena: Arena, mesh: Mesh, kinematics: Kinematics, conditions: Conditions) {
    checkQuadrilaterals(mesh);
    const broken = brokenMesh(mesh);
    this.space = new Space(broken, kinematics);
    NonconformingProblem.bySpace.set(this.space, this);
    this.loading = loadingOf(this.space, conditions);
    const { exchange } = this.loading;

    const topology = topologyOf(mesh, periodicMasters(mesh, conditions.boundary));
    const { vertexOf, cornerOf } = topology;
    const joined = new Space(
      broken,
      kinematics,
      vertexOf.map((vertex) => cornerOf[vertex]),
    );
    const atVertices = loadingOf(joined, { source: 0, boundary: conditions.boundary });
    checkSupports(
      joined,
      atVertices.fixed.map((fixed, i) => fixed | Number((atVertices.exchange?.weights[i] ?? 0) !== 0)),
    );
    const held = Uint8Array.from(cornerOf, (corner) => atVertices.fixed[corner]);
    const completion = completionOf(topology, held, heldEdgesOf(broken, topology, conditions));
    this.basis = new NonconformingBasis(this.space, topology, completion);

    const { size } = this.basis.space;
    this.held = new Uint8Array(size).map((_, i) => held[i] ?? 0);
    this.prescribed = new Float64Array(size).map((_, i) =>
      held[i] ? atVertices.prescribed[cornerOf[i]] - (exchange?.level ?? 0) : 0,
    );
    this.load = this.basis.restrictLoad(loadOnRise(this.loading));
    const pinned = this.held.slice();
    for (const vertex of completion.redundant) pinned[vertex] = 1;
    this.unknowns = pinned.reduce((free, fixed) => free - fixed, size);
    this.blocks = patternOfSpace(this.space);
    this.pattern = patternOfSpace(this.basis.space);
    this.system = new ConstrainedSystem(arena, this.basis.space, this.pattern, pinned);
  }

  solve(tensors: Float64Array): SteadySolution & { balance?: HeatBalance } {
    const { space, basis, blocks, pattern, system, load } = this;
    const { exchange, power } = this.loading;
    const broken = withExchange(blocks, assembleStiffness(space, blocks, tensors), exchange);
    const matrix = basis.restrictMatrix(pattern, broken);
    const [loose] = system.factor(matrix);
    if (loose !== undefined) this.refuse(loose);
    const { solution, relativeError } = system.solve(load, this.prescribed);
    const rise = basis.expand(solution);
    const solved = { u: rise, relativeError, ...stressesOf(space, tensors, rise) };
    if (!exchange) return solved;
    const held = heldHeat(pattern, matrix, solution, load, this.held);
    const balance = { ...power, held, lost: lossOf(exchange, rise) };
    return { ...solved, u: rise.map((value) => value + exchange.level), balance };
  }

  private refuse(loose: number): never {
    const { cells } = this.basis.space.mesh;
    const cell = range(countOf(cells)).find((own) => nodesOf(cells, own).includes(loose))!;
    const point = centreOf(this.space.mesh, nodesOf(this.space.mesh.cells, cell));
    const cause = `the material gives no path to a support${this.loading.exchange ? ", or α is too small beside the conductivity" : ""}`;
    throw new InputError(`The structure has no unique solution: near ${briefPoint(point)} ${cause}.`, { point });
  }
}
