// Takes a problem along a load path in steps, which it cuts back where they fail and lengthens where they are easy.

export interface Step {
  /** The pseudo-time at its end. */
  time: number;
  length: number;
}

export interface Attempt {
  /** Why it failed, as the end of a sentence; nothing if it has converged. */
  failure?: string;
  /** How hard it was, for the rule's `growth`. */
  iterations: number;
}

export interface SteppedProblem {
  /** Solves for the end of the step from the committed state. */
  attempt(step: Step): Promise<Attempt>;
  commit(step: Step): Promise<void>;
  rollBack(): Promise<void>;
  /** Ends a path whose length is not known beforehand. */
  isFinished?(): boolean;
}

export interface StepRule {
  /** Rising times above 0 at which a step must end. The last ends the path. */
  stops: readonly number[];
  first: number;
  longest: number;
  /** A step this short that fails ends the run. */
  shortest: number;
  /** What a failed step's length is multiplied by. */
  cut: number;
  /** The same after a step that took so many iterations. */
  growth(iterations: number): number;
  maxSteps: number;
  /** Asked after each commit: the path has ended before its last stop. */
  isOver?(): boolean;
}

export interface March {
  /** The time of the last commit. */
  reached: number;
  cutBacks: number;
  /** Why the path's end was not reached, as the end of a sentence. */
  failure?: string;
}

/** What is left before a stop is taken in one step or in two equal ones, so that no sliver remains. */
function stepTowards(time: number, stop: number, wanted: number): Step {
  const left = stop - time;
  if (left <= wanted * (1 + 1e-9)) return { time: stop, length: left };
  const length = Math.min(wanted, left / 2);
  return { time: time + length, length };
}

export async function march(problem: SteppedProblem, rule: StepRule): Promise<March> {
  let [reached, wanted, steps, cutBacks] = [0, rule.first, 0, 0];
  for (const stop of rule.stops) {
    while (reached < stop && !problem.isFinished?.()) {
      if (steps >= rule.maxSteps) return { reached, cutBacks, failure: `it has taken the ${steps} steps allowed` };
      const step = stepTowards(reached, stop, wanted);
      const { failure, iterations } = await problem.attempt(step);
      if (failure) {
        await problem.rollBack();
        if (step.length <= rule.shortest * (1 + 1e-9))
          return { reached, cutBacks, failure: `even in the shortest step ${failure}` };
        cutBacks++;
        wanted = Math.max(rule.shortest, rule.cut * step.length);
      } else {
        await problem.commit(step);
        steps++;
        reached = step.time;
        if (rule.isOver?.()) return { reached, cutBacks };
        wanted = Math.min(rule.longest, Math.max(rule.shortest, wanted * rule.growth(iterations)));
      }
    }
  }
  return { reached, cutBacks };
}
