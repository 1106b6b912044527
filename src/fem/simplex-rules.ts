// Symmetric rules with positive weights. Triangles: Dunavant (1985). Tetrahedra: Walkington (2000) and Keast (1986).
import type { Quadrature } from "./quadrature.ts";

/** A share of the volume, then barycentric coordinates less the last; each distinct order of them is a point. */
type Orbit = [weight: number, ...shares: number[]];

const centred = (weight: number, share: number, count: number): Orbit => [weight, ...Array<number>(count).fill(share)];

/** By dimension from 2, then by the element's degree from 2. */
const ORBITS: Orbit[][][] = [
  [
    [centred(1 / 3, 1 / 6, 2)],
    [centred(0.2233815896780115, 0.4459484909159649, 2), centred(0.1099517436553219, 0.0915762135097707, 2)],
    [
      centred(0.1167862757263794, 0.2492867451709104, 2),
      centred(0.0508449063702068, 0.0630890144915022, 2),
      [0.0828510756183736, 0.3103524510337844, 0.0531450498448169],
    ],
  ],
  [
    [centred(1 / 4, (5 - Math.sqrt(5)) / 20, 3)],
    [
      centred(0.1126879257180159, 0.3108859192633006, 3),
      centred(0.0734930431163619, 0.0927352503108912, 3),
      [0.0425460207770815, 0.0455037041256496, 0.0455037041256496, 0.4544962958743504],
    ],
    [
      centred(0.0399227502581679, 0.2146028712591517, 3),
      centred(0.0100772110553207, 0.0406739585346113, 3),
      centred(0.0553571815436544, 0.3223378901422756, 3),
      [27 / 560, 0.0636610018750175, 0.0636610018750175, 0.2696723314583159],
    ],
  ],
];

function distinctOrders(shares: readonly number[]): number[][] {
  if (shares.length === 0) return [[]];
  return shares.flatMap((first, at) =>
    shares.findIndex((other) => Math.abs(other - first) < 1e-12) < at
      ? []
      : distinctOrders(shares.toSpliced(at, 1)).map((rest) => [first, ...rest]),
  );
}

/** Exact to degree 2p − 2 at least: 3, 6 and 12 points on a triangle, 4, 14 and 24 on a tetrahedron. */
export function simplexRule(dimension: number, degree: number): Quadrature {
  const rule: Quadrature = { points: [], weights: [] };
  for (const [weight, ...shares] of ORBITS[dimension - 2][degree - 2]) {
    for (const order of distinctOrders([shares.reduce((rest, share) => rest - share, 1), ...shares])) {
      rule.points.push(order.slice(1));
      rule.weights.push(weight / (dimension === 2 ? 2 : 6));
    }
  }
  return rule;
}
