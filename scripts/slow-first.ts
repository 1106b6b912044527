import { BaseSequencer, type TestSpecification } from "vitest/node";

const SLOW = /(?:wave-micro-hmm|demos|install|course|adaptive-fracture|ldpm)[^/\\]*$/;

/** Vitest starts with the longest files, but these are short and slow: left to the end, one would run alone. */
export class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (SLOW.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}
