// See element-plan.ts. Elements are taken a strip at a time: first their modes, then each component's forces.
import { ElementPlan } from "./element-plan";
import { accumulate, add, finish, mul, shifted, splat, sub } from "./lanes";

/** Bytes of a plane in one strip, whose modes stay in the first cache. */
const STRIP: usize = 512;
/** A mode has the bits 1, 2 and 4 for the signs of x, y and z. A record has eight vectors for each component. */
const COMPONENT: usize = 128;
const RECORD: usize = 3 * COMPONENT;
/** The scratch begins with four vectors per component that carry forces over to the next strip. */
const CARRIES: usize = 192;

// @inline
function storeModes<T>(record: usize, at: usize, row: usize, layer: usize): void {
  const a = v128.load(at);
  const b = v128.load(at + row);
  const c = v128.load(at + layer);
  const d = v128.load(at + row + layer);
  const e = v128.load(at, sizeof<T>());
  const f = v128.load(at + row, sizeof<T>());
  const g = v128.load(at + layer, sizeof<T>());
  const h = v128.load(at + row + layer, sizeof<T>());
  const nearX = add<T>(sub<T>(f, b), sub<T>(e, a));
  const nearXY = sub<T>(sub<T>(f, b), sub<T>(e, a));
  const farX = add<T>(sub<T>(h, d), sub<T>(g, c));
  const farXY = sub<T>(sub<T>(h, d), sub<T>(g, c));
  v128.store(record, add<T>(farX, nearX), 16);
  v128.store(record, add<T>(farXY, nearXY), 48);
  v128.store(record, sub<T>(farX, nearX), 80);
  v128.store(record, sub<T>(farXY, nearXY), 112);
  const nearY = add<T>(sub<T>(b, a), sub<T>(f, e));
  const farY = add<T>(sub<T>(d, c), sub<T>(h, g));
  v128.store(record, add<T>(farY, nearY), 32);
  v128.store(record, sub<T>(farY, nearY), 96);
  v128.store(record, add<T>(add<T>(sub<T>(c, a), sub<T>(g, e)), add<T>(sub<T>(d, b), sub<T>(h, f))), 64);
}

// @inline
function modeOf(record: usize, component: usize, bits: usize): v128 {
  return v128.load(record + component * COMPONENT + 16 * bits);
}

// @inline
function choose(index: usize, first: v128, second: v128, third: v128): v128 {
  return index == 0 ? first : index == 1 ? second : third;
}

// @inline
function slopeOf(plan: ElementPlan, axis: usize): f64 {
  return axis == 0 ? plan.gx : axis == 1 ? plan.gy : plan.gz;
}

/** The forces of component c on the elements `from … to`. The other two axes, in cyclic order, are p and q. */
// @inline
function addForces<T>(
  mode: i32,
  elastic: bool,
  c: usize,
  out: usize,
  x: usize,
  b: usize,
  plan: ElementPlan,
  from: usize,
  to: usize,
): void {
  const p = (c + 1) % 3;
  const q = (c + 2) % 3;
  const bitC: usize = 1 << c;
  const bitP: usize = 1 << p;
  const bitQ: usize = 1 << q;
  const row = plan.row;
  const layer = plan.layer;
  const pitch = plan.pitch;
  const moduli = plan.moduli;
  const scale = plan.scale;
  const omega = splat<T>(plan.omega);
  const gc = slopeOf(plan, c);
  const gp = slopeOf(plan, p);
  const gq = slopeOf(plan, q);
  const cc = splat<T>(gc * gc);
  const cp = splat<T>(gc * gp);
  const cq = splat<T>(gc * gq);
  const pp = splat<T>(gp * gp);
  const qq = splat<T>(gq * gq);
  const acrossP = splat<T>((elastic ? 2 : 1) * gc * gc + gp * gp);
  const acrossQ = splat<T>((elastic ? 2 : 1) * gc * gc + gq * gq);
  const acrossBoth = splat<T>(gp * gp + gq * gq);
  const twisting = splat<T>(((elastic ? 2 : 1) * gc * gc + gp * gp + gq * gq) / 3);
  const third = splat<T>(1.0 / 3);
  const carries = plan.scratch + 64 * c;
  let last0 = v128.load(carries);
  let last1 = v128.load(carries, 16);
  let last2 = v128.load(carries, 32);
  let last3 = v128.load(carries, 48);
  for (let i = from, record = plan.scratch + CARRIES; i < to; i += 16, record += RECORD) {
    const mu = v128.load(moduli + i + (elastic ? pitch : 0));
    const muThird = mul<T>(mu, third);
    const stretch = mul<T>(cc, modeOf(record, c, bitC));
    let fc = mul<T>(mu, stretch);
    let fp = mul<T>(pp, modeOf(record, c, bitP));
    let fq = mul<T>(qq, modeOf(record, c, bitQ));
    let fcp = mul<T>(mul<T>(muThird, acrossP), modeOf(record, c, bitC | bitP));
    let fcq = mul<T>(mul<T>(muThird, acrossQ), modeOf(record, c, bitC | bitQ));
    let fpq = mul<T>(acrossBoth, modeOf(record, c, bitP | bitQ));
    let twist = mul<T>(muThird, twisting);
    if (elastic) {
      const lambda = sub<T>(v128.load(moduli + i), add<T>(muThird, muThird));
      const lambdaThird = mul<T>(lambda, third);
      const trace = add<T>(stretch, add<T>(mul<T>(cp, modeOf(record, p, bitP)), mul<T>(cq, modeOf(record, q, bitQ))));
      fc = add<T>(add<T>(fc, fc), mul<T>(lambda, trace));
      fp = add<T>(fp, mul<T>(cp, modeOf(record, p, bitC)));
      fq = add<T>(fq, mul<T>(cq, modeOf(record, q, bitC)));
      const traceP = add<T>(mul<T>(cc, modeOf(record, c, bitC | bitP)), mul<T>(cq, modeOf(record, q, bitP | bitQ)));
      const traceQ = add<T>(mul<T>(cc, modeOf(record, c, bitC | bitQ)), mul<T>(cp, modeOf(record, p, bitP | bitQ)));
      fcp = add<T>(fcp, mul<T>(lambdaThird, traceP));
      fcq = add<T>(fcq, mul<T>(lambdaThird, traceQ));
      fpq = add<T>(fpq, add<T>(mul<T>(cp, modeOf(record, p, bitC | bitQ)), mul<T>(cq, modeOf(record, q, bitC | bitP))));
      twist = add<T>(twist, mul<T>(lambdaThird, mul<T>(cc, third)));
    }
    fp = mul<T>(mu, fp);
    fq = mul<T>(mu, fq);
    fpq = mul<T>(muThird, fpq);
    const fxyz = mul<T>(twist, modeOf(record, c, 7));
    const fx = choose(c, fc, fq, fp);
    const fy = choose(c, fp, fc, fq);
    const fz = choose(c, fq, fp, fc);
    const fxy = choose(c, fcp, fcq, fpq);
    const fxz = choose(c, fcq, fpq, fcp);
    const fyz = choose(c, fpq, fcp, fcq);

    const at = i + c * pitch;
    let even = add<T>(fz, add<T>(fy, fyz));
    let odd = add<T>(add<T>(fx, fxz), add<T>(fxy, fxyz));
    let right = add<T>(even, odd);
    v128.store(out + at + row + layer, add<T>(sub<T>(even, odd), shifted<T>(last3, right)));
    last3 = right;
    even = sub<T>(fz, add<T>(fy, fyz));
    odd = sub<T>(add<T>(fx, fxz), add<T>(fxy, fxyz));
    right = add<T>(even, odd);
    accumulate<T>(out + at + layer, add<T>(sub<T>(even, odd), shifted<T>(last2, right)));
    last2 = right;
    even = sub<T>(sub<T>(fy, fyz), fz);
    odd = add<T>(sub<T>(fx, fxz), sub<T>(fxy, fxyz));
    right = add<T>(even, odd);
    accumulate<T>(out + at + row, add<T>(sub<T>(even, odd), shifted<T>(last1, right)));
    last1 = right;
    const opposite = add<T>(sub<T>(fy, fyz), fz);
    odd = sub<T>(sub<T>(fx, fxz), sub<T>(fxy, fxyz));
    right = sub<T>(odd, opposite);
    const ax = add<T>(v128.load(out + at), sub<T>(shifted<T>(last0, right), add<T>(opposite, odd)));
    finish<T>(mode, ax, out + at, x + at, b + at, scale + i, omega);
    last0 = right;
  }
  v128.store(carries, last0);
  v128.store(carries, last1, 16);
  v128.store(carries, last2, 32);
  v128.store(carries, last3, 48);
}

// @inline
export function solid3<T>(mode: i32, elastic: bool, out: usize, x: usize, b: usize, plan: ElementPlan): void {
  const components: usize = elastic ? 3 : 1;
  const row = plan.row;
  const layer = plan.layer;
  memory.fill(plan.scratch, 0, CARRIES);
  for (let c: usize = 0; c < components; c++) memory.fill(out + c * plan.pitch, 0, row + layer);
  for (let from: usize = 0; from < plan.bytes; from += STRIP) {
    const to = min(from + STRIP, plan.bytes);
    for (let c: usize = 0; c < components; c++) {
      const first = x + c * plan.pitch;
      let record = plan.scratch + CARRIES + c * COMPONENT;
      for (let at = first + from; at < first + to; at += 16, record += RECORD) storeModes<T>(record, at, row, layer);
    }
    addForces<T>(mode, elastic, 0, out, x, b, plan, from, to);
    if (!elastic) continue;
    addForces<T>(mode, elastic, 1, out, x, b, plan, from, to);
    addForces<T>(mode, elastic, 2, out, x, b, plan, from, to);
  }
}
