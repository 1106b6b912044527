export { InputError } from "../base/errors.ts";
export { type Case, parseCase } from "../studies/registry.ts";
export type { Result } from "../studies/result.ts";
export { runCase, type RunOptions } from "../studies/run.ts";
