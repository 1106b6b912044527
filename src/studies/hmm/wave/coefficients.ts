// The tensors of a wave's material points, and with them the moments of their correctors.
import { range } from "../../../base/arrays.ts";
import type { Matrix } from "../../../linalg/dense.ts";
import type { Estimate } from "../../../micro/estimator.ts";
import { gridMoments, momentsOf } from "../../../micro/moments.ts";
import { INDEFINITE } from "../../../micro/solve-box.ts";
import { Materials } from "../materials.ts";
import type { HmmCase } from "../schema.ts";
import type { WindowTable } from "../window-table.ts";

/** `m` is ⟨χʳχˢ⟩, in periods squared. */
export type WaveEstimate = Estimate & { m?: Matrix };

function takesWholeWave({ macro, sampling }: HmmCase): boolean {
  return sampling.method.kind === "wave-kernel" && macro.wave?.moment === "whole";
}

/** Materials whose one solve of a window also gives the moments of its correctors. */
export class WaveMaterials extends Materials {
  override tensorAt(number: number, x: readonly number[], inFull = false): WaveEstimate {
    const { model } = this.get(number);
    if (!model || model.inFull) return super.tensorAt(number, x, inFull);
    const found = this.using(number, (): WaveEstimate => {
      const open = model.open(x);
      const { tensor, converged, iterations, warnings } = open.solution;
      return { tensor, converged, iterations, warnings, m: momentsOf(open, takesWholeWave(this.document)) };
    });
    // The model words the refusal of such a window.
    return found.warnings.includes(INDEFINITE) ? super.tensorAt(number, x) : found;
  }
}

/**
 * One row-major m per point of a filled table. Plain materials have none, and a model that approximates its windows is
 * asked for its correctors. `onWindow` is called before each of those.
 */
export function momentsAtPoints(
  table: WindowTable,
  { points, numbers }: { points: { coordinates: Float64Array }; numbers: Int32Array },
  onWindow?: (share: number) => void,
): Float64Array {
  const d = points.coordinates.length / numbers.length;
  const moments = new Float64Array(numbers.length * d * d);
  for (const point of range(numbers.length)) {
    const estimate: WaveEstimate = table.estimateOf(point);
    const { model } = table.materials.get(numbers[point]);
    if (!model) continue;
    if (!estimate.m) onWindow?.(point / numbers.length);
    estimate.m ??= gridMoments(model.correctorsAt([...points.coordinates.subarray(point * d, (point + 1) * d)]));
    moments.set(estimate.m.flat(), point * d * d);
  }
  return moments;
}
