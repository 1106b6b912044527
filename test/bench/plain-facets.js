// The facet update of the Lattice Discrete Particle Model as one would write it in plain JavaScript: one loop over
// typed arrays that allocates nothing, and calls exp, pow and asin only for facets past their elastic limit. The
// benchmark times it, and the tests hold the kernels to it.

/** Returns `update(q, f)`. The macro strain follows the nodes' unknowns in q, and V σ their forces in f. */
export function plainFacets({ nodeCount, first, second, normal, length, area, arm }, tetrahedra, material) {
  const { E0, alpha, sigmaT, rSt, lt, nt, kt, sigmaC0, kappaC0, kappaC1, kappaC2, kappaC3 } = material;
  const { mu0, muInf, sigmaN0 } = material;
  const [Hc0, Hc1, Ed] = [material.Hc0 * E0, material.Hc1 * E0, material.Ed * E0];
  const { nodes, gradients } = tetrahedra;
  const count = length.length;
  const macro = 6 * nodeCount;
  const state = new Float64Array(12 * count);
  const inverse = Float64Array.from(length, (r) => 1 / r);
  const k = (4 * alpha) / rSt ** 2;
  const safe = k <= 2 ? sigmaT : (2 * sigmaT * Math.sqrt(k - 1)) / k;

  function compactionBound(q, facet, eN) {
    const own = Math.floor(facet / 12);
    let eV = q[macro] + q[macro + 1] + q[macro + 2];
    for (let at = 0; at < 12; at++)
      eV += gradients[12 * own + at] * q[6 * nodes[4 * own + Math.floor(at / 3)] + (at % 3)];
    eV /= 3;
    const onset = sigmaC0 / E0;
    const ratio = Math.abs(eN - eV) / (kappaC3 * onset + Math.max(-eV, 0));
    const Hc = Hc1 + (Hc0 - Hc1) / (1 + kappaC2 * Math.max(ratio - kappaC1, 0));
    if (-eV <= kappaC0 * onset) return sigmaC0 + Math.max(-eV - onset, 0) * Hc;
    const sigmaC1 = sigmaC0 + (kappaC0 - 1) * onset * Hc;
    return sigmaC1 * Math.exp(((-eV - kappaC0 * onset) * Hc) / sigmaC1);
  }

  return function update(q, f) {
    f.fill(0);
    const [g11, g22, g33] = [q[macro], q[macro + 1], q[macro + 2]];
    const [g23, g13, g12] = [q[macro + 3] / 2, q[macro + 4] / 2, q[macro + 5] / 2];
    let [s11, s22, s33, s23, s13, s12] = [0, 0, 0, 0, 0, 0];
    for (let facet = 0; facet < count; facet++) {
      const i = 6 * first[facet];
      const j = 6 * second[facet];
      const r = length[facet];
      const over = inverse[facet];
      const nx = normal[3 * facet];
      const ny = normal[3 * facet + 1];
      const nz = normal[3 * facet + 2];
      const ax = arm[3 * facet];
      const ay = arm[3 * facet + 1];
      const az = arm[3 * facet + 2];
      const bx = ax - r * nx;
      const by = ay - r * ny;
      const bz = az - r * nz;
      const jumpX = q[j] + q[j + 4] * bz - q[j + 5] * by - q[i] - q[i + 4] * az + q[i + 5] * ay;
      const jumpY = q[j + 1] + q[j + 5] * bx - q[j + 3] * bz - q[i + 1] - q[i + 5] * ax + q[i + 3] * az;
      const jumpZ = q[j + 2] + q[j + 3] * by - q[j + 4] * bx - q[i + 2] - q[i + 3] * ay + q[i + 4] * ax;
      let ex = jumpX * over + g11 * nx + g12 * ny + g13 * nz;
      let ey = jumpY * over + g12 * nx + g22 * ny + g23 * nz;
      let ez = jumpZ * over + g13 * nx + g23 * ny + g33 * nz;
      const eN = ex * nx + ey * ny + ez * nz;
      ex -= eN * nx;
      ey -= eN * ny;
      ez -= eN * nz;

      const at = 12 * facet;
      const shear2 = alpha * (ex * ex + ey * ey + ez * ez);
      const strain = Math.sqrt(eN * eN + shear2);
      if (eN > 0 && eN * eN > state[at + 10]) state[at + 10] = eN * eN;
      if (shear2 > state[at + 11]) state[at + 11] = shear2;
      let tN, tx, ty, tz, stress;
      if (eN > 0) {
        const greatest = Math.sqrt(state[at + 10] + state[at + 11]);
        let bound = Infinity;
        let from = state[at + 8];
        if (E0 * greatest > safe) {
          const s = Math.min(eN / strain, 1);
          bound = (2 * sigmaT) / (s + Math.sqrt(s * s + k * (1 - s * s)));
          if (E0 * greatest > bound) {
            const H0 = ((2 * E0) / (lt * over - 1)) * Math.pow((2 * Math.asin(s)) / Math.PI, nt);
            bound *= Math.exp((-H0 * (greatest - bound / E0)) / bound);
          }
          if (state[at + 9] === 0) from = Math.max(from, kt * (greatest - bound / E0));
        }
        stress = Math.min(Math.max(state[at + 9] + E0 * (strain - from), 0), bound);
        const secant = stress / strain;
        tN = secant * eN;
        tx = secant * alpha * ex;
        ty = secant * alpha * ey;
        tz = secant * alpha * ez;
      } else {
        tN = Math.min(state[at + 4] + (-state[at + 4] < sigmaC0 ? E0 : Ed) * (eN - state[at]), 0);
        if (-tN > sigmaC0) tN = Math.max(tN, -compactionBound(q, facet, eN));
        tx = state[at + 5] + alpha * E0 * (ex - state[at + 1]);
        ty = state[at + 6] + alpha * E0 * (ey - state[at + 2]);
        tz = state[at + 7] + alpha * E0 * (ez - state[at + 3]);
        let trial2 = tx * tx + ty * ty + tz * tz;
        if (trial2 > rSt * sigmaT * rSt * sigmaT) {
          const bound = rSt * sigmaT + (mu0 - muInf) * sigmaN0 * (1 - Math.exp(tN / sigmaN0)) - muInf * tN;
          const kept = Math.min(bound / Math.sqrt(trial2), 1);
          tx *= kept;
          ty *= kept;
          tz *= kept;
          trial2 *= kept * kept;
        }
        stress = Math.sqrt(tN * tN + trial2 / alpha);
      }
      state[at] = eN;
      state[at + 1] = ex;
      state[at + 2] = ey;
      state[at + 3] = ez;
      state[at + 4] = tN;
      state[at + 5] = tx;
      state[at + 6] = ty;
      state[at + 7] = tz;
      state[at + 8] = strain;
      state[at + 9] = stress;

      const fx = area[facet] * (tN * nx + tx);
      const fy = area[facet] * (tN * ny + ty);
      const fz = area[facet] * (tN * nz + tz);
      f[i] -= fx;
      f[i + 1] -= fy;
      f[i + 2] -= fz;
      f[i + 3] -= ay * fz - az * fy;
      f[i + 4] -= az * fx - ax * fz;
      f[i + 5] -= ax * fy - ay * fx;
      f[j] += fx;
      f[j + 1] += fy;
      f[j + 2] += fz;
      f[j + 3] += by * fz - bz * fy;
      f[j + 4] += bz * fx - bx * fz;
      f[j + 5] += bx * fy - by * fx;
      s11 += r * nx * fx;
      s22 += r * ny * fy;
      s33 += r * nz * fz;
      s23 += r * (ny * fz + nz * fy);
      s13 += r * (nx * fz + nz * fx);
      s12 += r * (nx * fy + ny * fx);
    }
    f.set([s11, s22, s33, s23 / 2, s13 / 2, s12 / 2], macro);
  };
}
