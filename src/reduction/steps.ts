/** Long work that pauses to report. Its driver may show the report, or cancel the work by calling `return`. */
export type Steps<Report, Outcome> = Generator<Report, Outcome, void>;

/** Does all the work at once. */
export function finish<Outcome>(steps: Steps<unknown, Outcome>): Outcome {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The same work with its reports reworded. */
export function* reporting<Inner, Outer, Outcome>(
  steps: Steps<Inner, Outcome>,
  reword: (report: Inner) => Outer,
): Steps<Outer, Outcome> {
  try {
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      yield reword(step.value);
    }
  } finally {
    steps.return(undefined as never);
  }
}
