// The strut update of the confinement-shear lattice as one would write it in plain JavaScript: one loop over typed
// arrays that allocates nothing, and calls asin, exp and sinh only for struts past their elastic limit. The benchmark
// times it, and the tests hold the kernels to it.

/** y = asinh(ẇ/c0) from a sinh y + k y = excess, by Newton's method from the smaller of the one-term roots. */
function logRate(a, k, excess) {
  let y = Math.min(Math.asinh(excess / a), excess / k);
  for (let step = Infinity; step > 1e-3; y -= step) {
    const growth = Math.exp(y);
    step = ((a * (growth - 1 / growth)) / 2 + k * y - excess) / ((a * (growth + 1 / growth)) / 2 + k);
  }
  return y;
}

/** Returns `update(q, f)` for steps of `seconds`, in a mortar of this modulus and viscosity. */
export function plainStruts({ first, second, normal, length, area, arm, mortarShare }, material, mortar, seconds) {
  const { alpha, Ea, sigmaT, sigmaS, sigmaC, mu, beta, Gt, Gs, c0, c1 } = material;
  const sigmaA = 0.5 * sigmaT * ((sigmaS / (mu * sigmaT)) ** 2 - 1);
  const P = sigmaT * (sigmaT + 2 * sigmaA);
  const Kc = material.hardening * mortar.modulus;
  const count = length.length;
  const moduli = mortarShare.map((share) => 1 / ((1 - share) / Ea + share / mortar.modulus));
  const relaxations = moduli.map((E, at) => (seconds * E * mortarShare[at]) / mortar.viscosity);
  const decays = relaxations.map((x) => Math.exp(-x));
  const gains = relaxations.map((x, at) => moduli[at] * (x > 0 ? -Math.expm1(-x) / x : 1));
  const Kt = moduli.map((E, at) => (2 * E) / ((2 * E * Gt) / sigmaT ** 2 / length[at] - 1));
  const Ks = moduli.map((E, at) => (2 * E) / ((2 * alpha * E * Gs) / sigmaS ** 2 / length[at] - 1));
  const inverse = length.map((l) => 1 / l);
  const near = length.map((_, at) => Math.hypot(arm[3 * at], arm[3 * at + 1], arm[3 * at + 2]));
  const state = new Float64Array(3 * count);

  return function update(q, f) {
    f.fill(0);
    for (let strut = 0; strut < count; strut++) {
      const i = 6 * first[strut];
      const j = 6 * second[strut];
      const l1 = near[strut];
      const l2 = length[strut] - l1;
      const over = inverse[strut];
      const nx = normal[3 * strut];
      const ny = normal[3 * strut + 1];
      const nz = normal[3 * strut + 2];
      const turnX = l1 * q[i + 3] + l2 * q[j + 3];
      const turnY = l1 * q[i + 4] + l2 * q[j + 4];
      const turnZ = l1 * q[i + 5] + l2 * q[j + 5];
      let ex = (q[j] - q[i] - turnY * nz + turnZ * ny) * over;
      let ey = (q[j + 1] - q[i + 1] - turnZ * nx + turnX * nz) * over;
      let ez = (q[j + 2] - q[i + 2] - turnX * ny + turnY * nx) * over;
      const eN = ex * nx + ey * ny + ez * nz;
      ex -= eN * nx;
      ey -= eN * ny;
      ez -= eN * nz;

      const at = 3 * strut;
      const E = moduli[strut];
      const strain = Math.sqrt(eN * eN + alpha * (ex * ex + ey * ey + ez * ez));
      const greatest = Math.max(strain, state[at + 2]);
      let stress = Math.max(decays[strut] * state[at + 1] + gains[strut] * (strain - state[at]), 0);
      if (E * greatest > sigmaT && strain > 0) {
        const s = Math.max(-1, Math.min(1, eN / strain));
        const c2 = 1 - s * s;
        const hyperbola =
          ((sigmaT + sigmaA) * s + Math.sqrt(sigmaA * sigmaA * s * s + (alpha * c2 * P) / (mu * mu))) / P;
        const sigma0 = 1 / Math.max(hyperbola, Math.sqrt(s * s + (alpha * c2) / beta) / sigmaC);
        if (E * greatest > sigma0) {
          const share = Math.abs(Math.asin(s)) * (2 / Math.PI);
          const K = share * (s > 0 ? -Kt[strut] : Kc) - (1 - share) * Ks[strut];
          const b = sigma0 * Math.exp((K * Math.max((K < 0 ? greatest : strain) - sigma0 / E, 0)) / sigma0);
          if (stress > b) stress = b * (1 + (c1 > 0 ? c1 * logRate(E * c0 * seconds * over, c1 * b, stress - b) : 0));
        }
      }
      state[at] = strain;
      state[at + 1] = stress;
      state[at + 2] = greatest;

      const secant = strain > 0 ? (area[strut] * stress) / strain : 0;
      const fx = secant * (eN * nx + alpha * ex);
      const fy = secant * (eN * ny + alpha * ey);
      const fz = secant * (eN * nz + alpha * ez);
      const leverX = ny * fz - nz * fy;
      const leverY = nz * fx - nx * fz;
      const leverZ = nx * fy - ny * fx;
      f[i] -= fx;
      f[i + 1] -= fy;
      f[i + 2] -= fz;
      f[i + 3] -= l1 * leverX;
      f[i + 4] -= l1 * leverY;
      f[i + 5] -= l1 * leverZ;
      f[j] += fx;
      f[j + 1] += fy;
      f[j + 2] += fz;
      f[j + 3] -= l2 * leverX;
      f[j + 4] -= l2 * leverY;
      f[j + 5] -= l2 * leverZ;
    }
  };
}
