// The conductivity of ordinary finite elements: each material itself at its points, with y = x/ε.
import { clamp, extent, range } from "../../../base/arrays.ts";
import { InputError, type Path } from "../../../base/errors.ts";
import { type Conductivity, differenceStep } from "../../../macro/nonlinear/iteration.ts";
import { tensorsOfModuli } from "../../../materials/laws.ts";
import { FormulaMedium } from "../../../micro/medium/formula-medium.ts";
import type { Medium } from "../../../micro/medium/medium.ts";
import { placeTensors, type Sites } from "../changing.ts";
import type { Materials } from "../materials.ts";

/** A medium of phases takes one u at a time, so it is interpolated by cubics between so many and one. */
const INTERVALS = 48;

function picked(values: Float64Array, points: readonly number[]): Float64Array {
  const own = new Float64Array(points.length);
  for (let at = 0; at < points.length; at++) own[at] = values[points[at]];
  return own;
}

/** The weight at t of the node `node` among the four from `first` on. */
function lagrange(t: number, first: number, node: number): number {
  let weight = 1;
  for (let other = first; other < first + 4; other++) if (other !== node) weight *= (t - other) / (node - other);
  return weight;
}

/** The tensors of one medium at the places x, for any values of u that lie near `s`. */
function tensorsNear(
  medium: Medium,
  x: Float64Array[],
  epsilon: number,
  s: Float64Array,
  eta: number,
): (u: Float64Array) => Float64Array {
  const y = x.map((along) => along.map((value) => value / epsilon));
  if (medium instanceof FormulaMedium) return (u) => tensorsOfModuli(medium.law, medium.moduliAt(y, x, u));
  if (medium.u === undefined) return () => tensorsOfModuli(medium.law, medium.moduliAt(y, x));

  const [least, most] = extent(s);
  const h = Math.max((most - least) / INTERVALS, eta);
  const firstOf = s.map((value) => clamp(Math.floor((value - least) / h) - 1, 0, INTERVALS - 3));
  const users = range(INTERVALS + 1).map((): number[] => []);
  firstOf.forEach((first, point) => users.slice(first, first + 4).forEach((points) => points.push(point)));
  const atNodes = users.map((points, node) => {
    medium.u = least + node * h;
    const [ownY, ownX] = [y, x].map((axes) => axes.map((along) => picked(along, points)));
    return points.length > 0 ? medium.moduliAt(ownY, ownX) : [];
  });
  return (u) => {
    const moduli = medium.law.basis.map(() => new Float64Array(u.length));
    users.forEach((points, node) =>
      points.forEach((point, at) => {
        const weight = lagrange((u[point] - least) / h, firstOf[point], node);
        for (let k = 0; k < moduli.length; k++) moduli[k][point] += weight * atNodes[node][k][at];
      }),
    );
    return tensorsOfModuli(medium.law, moduli);
  };
}

/** `path` is that of the key that asks for it. */
export function pointLaw(materials: Materials, { points, numbers }: Sites, path: Path): Conductivity {
  const { dimension: d, epsilon } = materials.document;
  const parts = Array.from(new Set(numbers), (number) => {
    const own = range(points.count).filter((point) => numbers[point] === number);
    return {
      number,
      own,
      x: range(d).map((axis) => Float64Array.from(own, (point) => points.coordinates[point * d + axis])),
    };
  });
  return async (s, withSlopes) => {
    // Lets in the message that would cancel the run.
    await new Promise((resolve) => setTimeout(resolve));
    const eta = differenceStep(s);
    const tensors = new Float64Array(points.count * d * d);
    const slopes = withSlopes ? tensors.slice() : undefined;
    for (const { number, own, x } of parts) {
      const u = picked(s, own);
      materials.using(number, ({ medium }) => {
        const tensorsAt = tensorsNear(medium, x, epsilon, u, eta);
        const here = tensorsAt(u);
        if (own.some((_, at) => here[at * d * d] === 0))
          throw new InputError("Ordinary elements cannot be used on a material with voids.", { path });
        placeTensors(tensors, own, here);
        if (!slopes || medium.u === undefined) return;
        const later = tensorsAt(u.map((value) => value + eta));
        placeTensors(
          slopes,
          own,
          later.map((entry, at) => (entry - here[at]) / eta),
        );
      });
    }
    return { tensors, slopes };
  };
}
