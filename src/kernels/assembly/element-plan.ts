// The operator of equal Q1 elements of isotropic materials, applied from their moduli with no matrix.
//
// The values at an element's corners are turned into modes: sums with the sign of x, of xy, and so on. In those the
// stiffness is nearly diagonal, and a constant gives exactly no force. The modal forces are turned back and added to
// the corners. A sweep meets each node last as an element's first corner, and finishes it there.

/** Its entries are written by the caller: four doubles, then addresses and distances in bytes. */
// @unmanaged
export class ElementPlan {
  /** Per axis, the derivative of a mode, times the root of the element's volume. */
  gx: f64;
  gy: f64;
  gz: f64;
  /** The smoother's damping, which is set before each sweep. */
  omega: f64;
  /** The plane of conductivities or bulk moduli; one of shear moduli follows it. */
  moduli: usize;
  scale: usize;
  bytes: usize;
  pitch: usize;
  row: usize;
  layer: usize;
  /** For the modes of a few 3D elements. */
  scratch: usize;
}
