// The sweeps of element-plan.ts, one function each so that only those in use are compiled. In double precision they
// give A x if b is 0, and otherwise b − A x. In single precision they relax, or give b − A x if omega is 0.
import { ElementPlan } from "./element-plan";
import { conduction2, elasticity2 } from "./elements-2d";
import { solid3 } from "./elements-3d";
import { PRODUCT, RELAX, RESIDUAL } from "./lanes";

export function sweepConduction2(out: usize, x: usize, b: usize, plan: ElementPlan): void {
  conduction2<f64>(b == 0 ? PRODUCT : RESIDUAL, out, x, b, plan);
}

export function sweepConduction2Single(out: usize, x: usize, b: usize, plan: ElementPlan): void {
  conduction2<f32>(plan.omega == 0 ? RESIDUAL : RELAX, out, x, b, plan);
}

export function sweepElasticity2(out: usize, x: usize, b: usize, plan: ElementPlan): void {
  elasticity2<f64>(b == 0 ? PRODUCT : RESIDUAL, out, x, b, plan);
}

export function sweepElasticity2Single(out: usize, x: usize, b: usize, plan: ElementPlan): void {
  elasticity2<f32>(plan.omega == 0 ? RESIDUAL : RELAX, out, x, b, plan);
}

export function sweepConduction3(out: usize, x: usize, b: usize, plan: ElementPlan): void {
  solid3<f64>(b == 0 ? PRODUCT : RESIDUAL, false, out, x, b, plan);
}

export function sweepConduction3Single(out: usize, x: usize, b: usize, plan: ElementPlan): void {
  solid3<f32>(plan.omega == 0 ? RESIDUAL : RELAX, false, out, x, b, plan);
}

export function sweepElasticity3(out: usize, x: usize, b: usize, plan: ElementPlan): void {
  solid3<f64>(b == 0 ? PRODUCT : RESIDUAL, true, out, x, b, plan);
}

export function sweepElasticity3Single(out: usize, x: usize, b: usize, plan: ElementPlan): void {
  solid3<f32>(plan.omega == 0 ? RESIDUAL : RELAX, true, out, x, b, plan);
}
