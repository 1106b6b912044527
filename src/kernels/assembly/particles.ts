// The strains of a lattice of rigid particles, and the forces that its tractions exert.
//
// The contacts between one pair of nodes make a link. They share a frame (N, M, L) and a length r, so that a contact's
// strain is a + b × c for its arm c, with a = (U_J − U_I)/r − Θ_J × n and b = (Θ_J − Θ_I)/r. The two lanes hold two
// links with equally many contacts. `micro/particles/lattice.ts` writes the records.
import { add, crossed, firsts, mul, mulAdd, seconds, sub, total, both } from "./pairs";

// A pair of links: the offsets of the nodes I and J of each lane, the bytes of its contacts' strains, then vectors.
const SPAN = 16;
const N = 32;
const M = 80;
const L = 128;
const LENGTH = 176;
const INVERSE_LENGTH = 192;
/** From the cell's centre to node I. */
const ORIGIN = 208;
const LINK = 256;
// A pair of contacts: the arm in the link's frame, then the area.
const AREA = 48;
const CONTACT = 64;
/** A pair of strains or tractions. */
const TRIPLE = 48;

// What drives a lattice besides its nodes.
const SPECIMEN = 0;
const STRAINED = 1;
const CURVED = 2;
/** A specimen whose links have one contact each, on the line between their nodes. */
const STRUTS = 3;

// @unmanaged
class Lattice {
  kind: u32;
  links: u32;
  linksEnd: u32;
  contacts: u32;
  /** The offset of the macro strain among the unknowns; the curvature follows it. */
  macro: u32;
}

/** The component of (x, y, z) along the vector at `axis`. */
// @inline
function along(axis: usize, x: v128, y: v128, z: v128): v128 {
  return mulAdd(v128.load(axis, 32), z, mulAdd(v128.load(axis, 16), y, mul(v128.load(axis), x)));
}

/** One global component of a vector in a link's frame; `link` is shifted by 16 bytes for each axis. */
// @inline
function global(link: usize, n: v128, m: v128, l: v128): v128 {
  return mulAdd(v128.load(link, L), l, mulAdd(v128.load(link, M), m, mul(v128.load(link, N), n)));
}

/** Σ nᵢ κᵢⱼ, for the column of κ that starts at `column`. */
// @inline
function bending(link: usize, column: usize): v128 {
  return along(link + N, v128.load64_splat(column), v128.load64_splat(column, 24), v128.load64_splat(column, 48));
}

// @inline
function strainsOf(kind: u32, lattice: Lattice, q: usize, out: usize): void {
  const macro = q + lattice.macro;
  const g11 = v128.load64_splat(macro);
  const g22 = v128.load64_splat(macro, 8);
  const g33 = v128.load64_splat(macro, 16);
  const g23 = both(0.5 * load<f64>(macro, 24));
  const g13 = both(0.5 * load<f64>(macro, 32));
  const g12 = both(0.5 * load<f64>(macro, 40));
  let contact: usize = lattice.contacts;
  for (let link: usize = lattice.links, end: usize = lattice.linksEnd; link < end; link += LINK) {
    const i0 = q + load<u32>(link);
    const j0 = q + load<u32>(link, 4);
    const i1 = q + load<u32>(link, 8);
    const j1 = q + load<u32>(link, 12);
    // A node is (Ux, Uy), (Uz, Θx), (Θy, Θz).
    const middle0 = v128.load(j0, 16);
    const middle1 = v128.load(j1, 16);
    const last0 = v128.load(j0, 32);
    const last1 = v128.load(j1, 32);
    const dFirst0 = sub(v128.load(j0), v128.load(i0));
    const dFirst1 = sub(v128.load(j1), v128.load(i1));
    const dMiddle0 = sub(middle0, v128.load(i0, 16));
    const dMiddle1 = sub(middle1, v128.load(i1, 16));
    const dLast0 = sub(last0, v128.load(i0, 32));
    const dLast1 = sub(last1, v128.load(i1, 32));
    const inverse = v128.load(link, INVERSE_LENGTH);
    let ax = mul(firsts(dFirst0, dFirst1), inverse);
    let ay = mul(seconds(dFirst0, dFirst1), inverse);
    let az = mul(firsts(dMiddle0, dMiddle1), inverse);
    let turnX = seconds(middle0, middle1);
    let turnY = firsts(last0, last1);
    let turnZ = seconds(last0, last1);
    if (kind == STRUTS) {
      // On the axis, b × c only moves the rotation from Θ_J towards Θ_I.
      const share = mul(v128.load(contact), inverse);
      turnX = sub(turnX, mul(share, seconds(dMiddle0, dMiddle1)));
      turnY = sub(turnY, mul(share, firsts(dLast0, dLast1)));
      turnZ = sub(turnZ, mul(share, seconds(dLast0, dLast1)));
      v128.store(out, along(link + N, ax, ay, az));
      v128.store(out, sub(along(link + M, ax, ay, az), along(link + L, turnX, turnY, turnZ)), 16);
      v128.store(out, add(along(link + L, ax, ay, az), along(link + M, turnX, turnY, turnZ)), 32);
      out += TRIPLE;
      contact += CONTACT;
      continue;
    }
    let bx = mul(seconds(dMiddle0, dMiddle1), inverse);
    let by = mul(firsts(dLast0, dLast1), inverse);
    let bz = mul(seconds(dLast0, dLast1), inverse);
    if (kind != SPECIMEN) {
      ax = add(ax, along(link + N, g11, g12, g13));
      ay = add(ay, along(link + N, g12, g22, g23));
      az = add(az, along(link + N, g13, g23, g33));
    }
    if (kind == CURVED) {
      const kx = bending(link, macro + 48);
      const ky = bending(link, macro + 56);
      const kz = bending(link, macro + 64);
      const x = v128.load(link, ORIGIN);
      const y = v128.load(link, ORIGIN + 16);
      const z = v128.load(link, ORIGIN + 32);
      ax = add(ax, crossed(ky, z, kz, y));
      ay = add(ay, crossed(kz, x, kx, z));
      az = add(az, crossed(kx, y, ky, x));
      bx = add(bx, kx);
      by = add(by, ky);
      bz = add(bz, kz);
    }
    const aN = along(link + N, ax, ay, az);
    const aM = sub(along(link + M, ax, ay, az), along(link + L, turnX, turnY, turnZ));
    const aL = add(along(link + L, ax, ay, az), along(link + M, turnX, turnY, turnZ));
    const bN = along(link + N, bx, by, bz);
    const bM = along(link + M, bx, by, bz);
    const bL = along(link + L, bx, by, bz);
    for (const stop = out + load<u32>(link, SPAN); out < stop; out += TRIPLE, contact += CONTACT) {
      const cN = v128.load(contact);
      const cM = v128.load(contact, 16);
      const cL = v128.load(contact, 32);
      v128.store(out, add(aN, crossed(bM, cL, bL, cM)));
      v128.store(out, add(aM, crossed(bL, cN, bN, cL)), 16);
      v128.store(out, add(aL, crossed(bN, cM, bM, cN)), 32);
    }
  }
}

/** The strain of every contact, from the unknowns q (Rezakhani, Zhou and Cusatis 2017, Eqs. 8 and 20). */
export function contactStrains(lattice: Lattice, q: usize, out: usize): void {
  if (lattice.kind == SPECIMEN) strainsOf(SPECIMEN, lattice, q, out);
  else if (lattice.kind == STRAINED) strainsOf(STRAINED, lattice, q, out);
  else if (lattice.kind == CURVED) strainsOf(CURVED, lattice, q, out);
  else strainsOf(STRUTS, lattice, q, out);
}

// @inline
function addTo(address: usize, lanes: v128): void {
  v128.store(address, add(v128.load(address), lanes));
}

// @inline
function takeFrom(address: usize, lanes: v128): void {
  v128.store(address, sub(v128.load(address), lanes));
}

/** Adds r n ⊗ (x, y, z) to nine pairs of sums. */
// @inline
function addDyad(sums: usize, link: usize, x: v128, y: v128, z: v128): void {
  for (let row: usize = 0; row < 3; row++) {
    const branch = mul(v128.load(link, LENGTH), v128.load(link + 16 * row, N));
    addTo(sums + 48 * row, mul(branch, x));
    addTo(sums + 48 * row + 16, mul(branch, y));
    addTo(sums + 48 * row + 32, mul(branch, z));
  }
}

// @inline
function forcesOf(kind: u32, lattice: Lattice, traction: usize, f: usize, sums: usize): void {
  let contact: usize = lattice.contacts;
  for (let link: usize = lattice.links, end: usize = lattice.linksEnd; link < end; link += LINK) {
    // The resultant of the link's contacts, and their moment about node I.
    let forceN = both(0);
    let forceM = forceN;
    let forceL = forceN;
    let momentN = forceN;
    let momentM = forceN;
    let momentL = forceN;
    let armN = forceN;
    if (kind == STRUTS) {
      const area = v128.load(contact, AREA);
      forceN = mul(area, v128.load(traction));
      forceM = mul(area, v128.load(traction, 16));
      forceL = mul(area, v128.load(traction, 32));
      armN = v128.load(contact);
      traction += TRIPLE;
      contact += CONTACT;
    } else {
      for (const stop = traction + load<u32>(link, SPAN); traction < stop; traction += TRIPLE, contact += CONTACT) {
        const area = v128.load(contact, AREA);
        const tN = mul(area, v128.load(traction));
        const tM = mul(area, v128.load(traction, 16));
        const tL = mul(area, v128.load(traction, 32));
        const cN = v128.load(contact);
        const cM = v128.load(contact, 16);
        const cL = v128.load(contact, 32);
        forceN = add(forceN, tN);
        forceM = add(forceM, tM);
        forceL = add(forceL, tL);
        momentN = add(momentN, crossed(cM, tL, cL, tM));
        momentM = add(momentM, crossed(cL, tN, cN, tL));
        momentL = add(momentL, crossed(cN, tM, cM, tN));
      }
    }
    const fx = global(link, forceN, forceM, forceL);
    const fy = global(link + 16, forceN, forceM, forceL);
    const fz = global(link + 32, forceN, forceM, forceL);
    // n × force
    const leverX = crossed(v128.load(link, L), forceM, v128.load(link, M), forceL);
    const leverY = crossed(v128.load(link, L + 16), forceM, v128.load(link, M + 16), forceL);
    const leverZ = crossed(v128.load(link, L + 32), forceM, v128.load(link, M + 32), forceL);
    const mx = kind == STRUTS ? mul(armN, leverX) : global(link, momentN, momentM, momentL);
    const my = kind == STRUTS ? mul(armN, leverY) : global(link + 16, momentN, momentM, momentL);
    const mz = kind == STRUTS ? mul(armN, leverZ) : global(link + 32, momentN, momentM, momentL);
    const length = v128.load(link, LENGTH);
    const farX = sub(mx, mul(length, leverX));
    const farY = sub(my, mul(length, leverY));
    const farZ = sub(mz, mul(length, leverZ));

    const i0 = f + load<u32>(link);
    const j0 = f + load<u32>(link, 4);
    const i1 = f + load<u32>(link, 8);
    const j1 = f + load<u32>(link, 12);
    const planar0 = firsts(fx, fy);
    const planar1 = seconds(fx, fy);
    takeFrom(i0, planar0);
    takeFrom(i0 + 16, firsts(fz, mx));
    takeFrom(i0 + 32, firsts(my, mz));
    addTo(j0, planar0);
    addTo(j0 + 16, firsts(fz, farX));
    addTo(j0 + 32, firsts(farY, farZ));
    takeFrom(i1, planar1);
    takeFrom(i1 + 16, seconds(fz, mx));
    takeFrom(i1 + 32, seconds(my, mz));
    addTo(j1, planar1);
    addTo(j1 + 16, seconds(fz, farX));
    addTo(j1 + 32, seconds(farY, farZ));

    if (kind == STRAINED || kind == CURVED) addDyad(sums, link, fx, fy, fz);
    if (kind == CURVED) {
      const x = v128.load(link, ORIGIN);
      const y = v128.load(link, ORIGIN + 16);
      const z = v128.load(link, ORIGIN + 32);
      const aboutX = add(mx, crossed(y, fz, z, fy));
      addDyad(sums + 144, link, aboutX, add(my, crossed(z, fx, x, fz)), add(mz, crossed(x, fy, y, fx)));
    }
  }
}

// @inline
function summed(sums: usize, entry: usize): f64 {
  return total(v128.load(sums + 16 * entry));
}

/**
 * f = ∂(Σ A r t·ε)/∂q for fixed tractions (Eq. 19). The macro strain's share is V σ (Eq. 22) and the curvature's V μ
 * (Eq. 24); `sums` keeps both by rows, the stress unsymmetrised, each entry as two halves.
 */
export function contactForces(lattice: Lattice, traction: usize, f: usize, sums: usize): void {
  memory.fill(f, 0, lattice.macro);
  if (lattice.kind == SPECIMEN) return forcesOf(SPECIMEN, lattice, traction, f, sums);
  if (lattice.kind == STRUTS) return forcesOf(STRUTS, lattice, traction, f, sums);
  memory.fill(sums, 0, 288);
  if (lattice.kind == STRAINED) forcesOf(STRAINED, lattice, traction, f, sums);
  else forcesOf(CURVED, lattice, traction, f, sums);
  const macro = f + lattice.macro;
  for (let axis: usize = 0; axis < 3; axis++) {
    const next = (axis + 1) % 3;
    const last = (axis + 2) % 3;
    store<f64>(macro + 8 * axis, summed(sums, 4 * axis));
    store<f64>(macro + 8 * axis, 0.5 * (summed(sums, 3 * next + last) + summed(sums, 3 * last + next)), 24);
  }
  for (let entry: usize = 0; entry < 9; entry++) store<f64>(macro + 8 * entry, summed(sums, 9 + entry), 48);
}

/** t = E (ε_N, α ε_M, α ε_L), with a modulus for each slot. */
export function elasticTractions(strain: usize, traction: usize, moduli: usize, alpha: f64, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += TRIPLE, moduli += 16) {
    const normal = v128.load(moduli);
    const shear = mul(normal, both(alpha));
    v128.store(traction + at, mul(normal, v128.load(strain + at)));
    v128.store(traction + at, mul(shear, v128.load(strain + at, 16)), 16);
    v128.store(traction + at, mul(shear, v128.load(strain + at, 32)), 32);
  }
}
