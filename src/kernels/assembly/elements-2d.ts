// See element-plan.ts.
import { ElementPlan } from "./element-plan";
import { add, finish, mul, shifted, splat, sub } from "./lanes";

/** The three modes of the elements whose first corners are at `at`. */
// @inline
function modeX<T>(at: usize, row: usize): v128 {
  return add<T>(
    sub<T>(v128.load(at + row, sizeof<T>()), v128.load(at + row)),
    sub<T>(v128.load(at, sizeof<T>()), v128.load(at)),
  );
}

// @inline
function modeY<T>(at: usize, row: usize): v128 {
  return add<T>(
    sub<T>(v128.load(at + row, sizeof<T>()), v128.load(at, sizeof<T>())),
    sub<T>(v128.load(at + row), v128.load(at)),
  );
}

// @inline
function modeXY<T>(at: usize, row: usize): v128 {
  return sub<T>(
    sub<T>(v128.load(at + row, sizeof<T>()), v128.load(at + row)),
    sub<T>(v128.load(at, sizeof<T>()), v128.load(at)),
  );
}

// @inline
export function conduction2<T>(mode: i32, out: usize, x: usize, b: usize, plan: ElementPlan): void {
  const row = plan.row;
  const moduli = plan.moduli;
  const scale = plan.scale;
  const omega = splat<T>(plan.omega);
  const xx = splat<T>(plan.gx * plan.gx);
  const yy = splat<T>(plan.gy * plan.gy);
  const hourglass = splat<T>((plan.gx * plan.gx + plan.gy * plan.gy) / 3);
  let lastAbove = splat<T>(0);
  let lastBelow = lastAbove;
  memory.fill(out, 0, row);
  for (let i: usize = 0, end = plan.bytes; i < end; i += 16) {
    const k = v128.load(moduli + i);
    const sx = modeX<T>(x + i, row);
    const sy = modeY<T>(x + i, row);
    const sxy = modeXY<T>(x + i, row);
    const fx = mul<T>(mul<T>(k, xx), sx);
    const fy = mul<T>(mul<T>(k, yy), sy);
    const fxy = mul<T>(mul<T>(k, hourglass), sxy);
    const upper = add<T>(fx, fxy);
    const lower = sub<T>(fx, fxy);
    const above = add<T>(fy, upper);
    const below = sub<T>(lower, fy);
    v128.store(out + i + row, add<T>(sub<T>(fy, upper), shifted<T>(lastAbove, above)));
    const ax = add<T>(v128.load(out + i), sub<T>(shifted<T>(lastBelow, below), add<T>(fy, lower)));
    finish<T>(mode, ax, out + i, x + i, b + i, scale + i, omega);
    lastAbove = above;
    lastBelow = below;
  }
}

// @inline
export function elasticity2<T>(mode: i32, out: usize, x: usize, b: usize, plan: ElementPlan): void {
  const row = plan.row;
  const pitch = plan.pitch;
  const moduli = plan.moduli;
  const scale = plan.scale;
  const omega = splat<T>(plan.omega);
  const gx = splat<T>(plan.gx);
  const gy = splat<T>(plan.gy);
  const thirdX = splat<T>((plan.gx * plan.gx) / 3);
  const thirdY = splat<T>((plan.gy * plan.gy) / 3);
  const thirds = add<T>(thirdX, thirdY);
  let lastAboveU = splat<T>(0);
  let lastBelowU = lastAboveU;
  let lastAboveV = lastAboveU;
  let lastBelowV = lastAboveU;
  memory.fill(out, 0, row);
  memory.fill(out + pitch, 0, row);
  for (let i: usize = 0, end = plan.bytes; i < end; i += 16) {
    const j = i + pitch;
    const ux = mul<T>(gx, modeX<T>(x + i, row));
    const uy = mul<T>(gy, modeY<T>(x + i, row));
    const uxy = modeXY<T>(x + i, row);
    const vx = mul<T>(gx, modeX<T>(x + j, row));
    const vy = mul<T>(gy, modeY<T>(x + j, row));
    const vxy = modeXY<T>(x + j, row);
    const bulk = v128.load(moduli + i);
    const shear = v128.load(moduli + j);
    const mean = mul<T>(bulk, add<T>(ux, vy));
    const deviator = mul<T>(shear, sub<T>(ux, vy));
    const tau = mul<T>(shear, add<T>(uy, vx));
    const bending = mul<T>(shear, thirds);

    let fx = mul<T>(gx, add<T>(mean, deviator));
    let fy = mul<T>(gy, tau);
    let fxy = mul<T>(add<T>(bending, mul<T>(bulk, thirdX)), uxy);
    let upper = add<T>(fx, fxy);
    let lower = sub<T>(fx, fxy);
    let above = add<T>(fy, upper);
    let below = sub<T>(lower, fy);
    v128.store(out + i + row, add<T>(sub<T>(fy, upper), shifted<T>(lastAboveU, above)));
    let ax = add<T>(v128.load(out + i), sub<T>(shifted<T>(lastBelowU, below), add<T>(fy, lower)));
    finish<T>(mode, ax, out + i, x + i, b + i, scale + i, omega);
    lastAboveU = above;
    lastBelowU = below;

    fx = mul<T>(gx, tau);
    fy = mul<T>(gy, sub<T>(mean, deviator));
    fxy = mul<T>(add<T>(bending, mul<T>(bulk, thirdY)), vxy);
    upper = add<T>(fx, fxy);
    lower = sub<T>(fx, fxy);
    above = add<T>(fy, upper);
    below = sub<T>(lower, fy);
    v128.store(out + j + row, add<T>(sub<T>(fy, upper), shifted<T>(lastAboveV, above)));
    ax = add<T>(v128.load(out + j), sub<T>(shifted<T>(lastBelowV, below), add<T>(fy, lower)));
    finish<T>(mode, ax, out + j, x + j, b + j, scale + i, omega);
    lastAboveV = above;
    lastBelowV = below;
  }
}
