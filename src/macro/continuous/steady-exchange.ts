import { InputError } from "../../base/errors.ts";
import { briefPoint } from "../../base/text.ts";
import { patternOfSpace } from "../../fem/assembly.ts";
import { ConstrainedSystem } from "../../fem/constrained-system.ts";
import type { Space } from "../../fem/space.ts";
import { nodeAt } from "../../geometry/mesh.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { Pattern } from "../../linalg/sparse/pattern.ts";
import { type Loading, loadOnRise, prescribedRise } from "../conditions.ts";
import { type HeatBalance, heldHeat, lossOf, withExchange } from "../exchange.ts";
import { checkSupports } from "../supports.ts";
import { assembleStiffness, type SteadySolution, stressesOf } from "./steady.ts";

/** Steady conduction with Robin boundaries, which hold a part as a fixed value does. The energy norm leaves them out. */
export class ExchangeProblem {
  private readonly space: Space;
  private readonly loading: Loading;
  private readonly pattern: Pattern;
  private readonly system: ConstrainedSystem;

  constructor(arena: Arena, space: Space, loading: Loading) {
    const { weights } = loading.exchange!;
    checkSupports(
      space,
      loading.fixed.map((held, i) => held | Number(weights[i] !== 0)),
    );
    this.space = space;
    this.loading = loading;
    this.pattern = patternOfSpace(space);
    this.system = new ConstrainedSystem(arena, space, this.pattern, loading.fixed);
  }

  solve(tensors: Float64Array): SteadySolution & { balance: HeatBalance } {
    const { space, pattern, loading, system } = this;
    const exchange = loading.exchange!;
    const matrix = withExchange(pattern, assembleStiffness(space, pattern, tensors), exchange);
    const [loose] = system.factor(matrix);
    if (loose !== undefined) {
      const point = nodeAt(space.mesh, loose);
      const cause = "the material gives no path to a Robin boundary, or α is too small beside the conductivity";
      throw new InputError(`The structure has no unique solution: near ${briefPoint(point)} ${cause}.`, { point });
    }
    const load = loadOnRise(loading);
    const { solution: rise, relativeError } = system.solve(load, prescribedRise(loading));
    const held = heldHeat(pattern, matrix, rise, load, loading.fixed);
    return {
      u: space.completed(rise.map((value) => value + exchange.level)),
      relativeError,
      ...stressesOf(space, tensors, rise),
      balance: { ...loading.power, held, lost: lossOf(exchange, rise) },
    };
  }
}
