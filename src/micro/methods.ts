import type { Arena } from "../kernels/heap.ts";
import type { BoxOperator } from "./box/operator.ts";
import { ClassicalEstimator, type Coupling } from "./classical/estimator.ts";
import type { Estimator } from "./estimator.ts";

export interface Method {
  kind: Coupling;
}

const NAMES: Record<Method["kind"], string> = { periodic: "Periodic", dirichlet: "Dirichlet", neumann: "Neumann" };

export function methodName({ kind }: Method): string {
  return NAMES[kind];
}

export function createEstimator(arena: Arena, operator: BoxOperator, method: Method): Estimator {
  return new ClassicalEstimator(arena, operator, method.kind);
}
