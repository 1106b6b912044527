// The geometric multigrid cycle, whole, since its small levels take less time than calls from outside would.
import { ElementPlan } from "./element-plan";
import {
  sweepConduction2Single,
  sweepConduction3Single,
  sweepElasticity2Single,
  sweepElasticity3Single,
} from "./elements";
import { joinFaces } from "./faces";
import { mul } from "./lanes";
import { resample, Resampling } from "./single";

/** The transfer along one axis. Its `buffer` holds a plane on the way, and is 0 for the last. */
// @unmanaged
class Stage {
  restrict: usize;
  prolong: usize;
  buffer: usize;
}

// @unmanaged
class Level {
  plan: usize;
  dimension: usize;
  components: usize;
  load: usize;
  solution: usize;
  scratch: usize;
  /** Doubles, one for each sweep before the coarse correction; those after it run backwards. */
  damping: usize;
  sweeps: usize;
  /** Per axis, the outer count, count and slice of `joinFaces`; 0 unless the faces are periodic. */
  faces: usize;
  stages: usize;
  stageCount: usize;
  /** The next level, or 0. */
  below: usize;
}

function planOf(level: Level): ElementPlan {
  return changetype<ElementPlan>(level.plan);
}

function stageOf(level: Level, index: usize): Stage {
  return changetype<Stage>(level.stages + index * offsetof<Stage>());
}

function sweep(level: Level, out: usize, x: usize, omega: f64): void {
  const plan = planOf(level);
  plan.omega = omega;
  if (level.components == 2) sweepElasticity2Single(out, x, level.load, plan);
  else if (level.components == 3) sweepElasticity3Single(out, x, level.load, plan);
  else if (level.dimension == 2) sweepConduction2Single(out, x, level.load, plan);
  else sweepConduction3Single(out, x, level.load, plan);
}

/** A sweep from zero. */
function firstSweep(level: Level, out: usize, omega: f64): void {
  const plan = planOf(level);
  const factor = f32x4.splat(<f32>omega);
  for (let c: usize = 0; c < level.components; c++) {
    const to = out + c * plan.pitch;
    const from = level.load + c * plan.pitch;
    for (let i: usize = 0, scale = plan.scale, end = plan.bytes; i < end; i += 16) {
      v128.store(to + i, mul<f32>(factor, mul<f32>(v128.load(scale + i), v128.load(from + i))));
    }
  }
}

function join(level: Level, vector: usize, base: usize): void {
  for (let c: usize = 0; level.faces != 0 && c < level.components; c++) {
    const at = c * planOf(level).pitch;
    for (let face = level.faces; face < level.faces + 12 * level.dimension; face += 12) {
      joinFaces(
        vector + at,
        base == 0 ? 0 : base + at,
        load<usize>(face),
        load<usize>(face, 4),
        load<usize>(face, 8),
        true,
      );
    }
  }
}

/** Corrects x from the level below. `spare` is overwritten. */
function correct(level: Level, x: usize, spare: usize, twice: i32): void {
  const below = changetype<Level>(level.below);
  const last = level.stageCount - 1;
  sweep(level, spare, x, 0);
  for (let c: usize = 0; c < level.components; c++) {
    let from = spare + c * planOf(level).pitch;
    for (let index: usize = 0; index <= last; index++) {
      const to = index == last ? below.load + c * planOf(below).pitch : stageOf(level, index).buffer;
      resample(to, from, changetype<Resampling>(stageOf(level, index).restrict), false);
      from = to;
    }
  }
  cycle(below, false, twice - 1);
  if (twice > 0) cycle(below, true, twice - 1);
  for (let c: usize = 0; c < level.components; c++) {
    let from = below.solution + c * planOf(below).pitch;
    for (let index = last + 1; index-- > 0;) {
      const to = index == 0 ? x + c * planOf(level).pitch : stageOf(level, index - 1).buffer;
      resample(to, from, changetype<Resampling>(stageOf(level, index).prolong), index == 0);
      from = to;
    }
  }
}

/** Improves the level's solution for its load, from zero unless `again`. The next `twice` levels are each visited twice. */
export function cycle(level: Level, again: bool, twice: i32): void {
  // Sweeps go back and forth between two vectors, and their number is even.
  let x = level.solution;
  let next = level.scratch;
  for (let step: usize = 0; step < 2 * level.sweeps; step++) {
    if (step == level.sweeps && level.below != 0) correct(level, x, next, twice);
    const omega = load<f64>(level.damping + 8 * min(step, 2 * level.sweeps - 1 - step));
    const fresh = step == 0 && !again;
    if (fresh) firstSweep(level, next, omega);
    else sweep(level, next, x, omega);
    join(level, next, fresh ? 0 : x);
    const written = next;
    next = x;
    x = written;
  }
}
