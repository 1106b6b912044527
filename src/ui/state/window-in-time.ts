import { Sampler } from "../../fem/sampler.ts";
import { atMoment } from "../../studies/hmm/moment.ts";
import type { HmmCase } from "../../studies/hmm/schema.ts";
import type { Result } from "../../studies/result.ts";

/** The case as it is at a frame of a conduction run in time, and the gradient that loads the window at `at` then. */
export function windowAtFrame(
  document: HmmCase,
  { structure, times }: Result<object>,
  frame: number,
  at: number[],
): { document: HmmCase; strain: number[] } {
  const { mesh, fields } = structure!;
  const { values, frames = [values] } = fields.find(({ id }) => id === "solution")!;
  // While the run goes on, the frame may not be there yet.
  const shown = Math.min(frame, frames.length - 1);
  const u = Float64Array.from(frames[shown]);
  const sampler = new Sampler(mesh, u, 1);
  const gradient = new Float64Array(at.length);
  if (sampler.find(Float64Array.from(at), 0)) sampler.read(new Float64Array(1), gradient, 0);
  return { document: atMoment(document, times![shown]), strain: [...gradient] };
}
