// Random drawings, and measures of them that do not use the mesher's own geometry.
import fc from "fast-check";

const steps = (least, most, step) => fc.integer({ min: least, max: most }).map((count) => count * step);
const fine = (least, most) => fc.integer({ min: 0, max: 9973 }).map((count) => least + ((most - least) * count) / 9973);

/** On a coarse grid, shapes often touch, share edges and are tangent. */
const onGrid = fc.oneof(
  fc.record({
    type: fc.constant("rectangle"),
    corner: fc.tuple(steps(-4, 2, 0.25), steps(-4, 2, 0.25)),
    size: fc.tuple(steps(1, 6, 0.25), steps(1, 6, 0.25)),
  }),
  fc.record({
    type: fc.constant("circle"),
    center: fc.tuple(steps(-3, 3, 0.25), steps(-3, 3, 0.25)),
    radius: steps(1, 4, 0.25),
  }),
);

/** A star round some point, with some edges bent. */
const star = fc
  .tuple(
    fine(-0.7, 0.7),
    fine(-0.7, 0.7),
    fc.array(fc.tuple(fine(0, 0.6), fine(0.4, 1), fc.oneof(fc.constant(0), fine(-25, 40))), {
      minLength: 4,
      maxLength: 8,
    }),
    fc.boolean(),
  )
  .map(([x, y, corners, mirrored]) => ({
    type: "path",
    points: corners.map(([jitter, radius], k) => {
      const angle = ((mirrored ? -2 : 2) * Math.PI * (k + jitter)) / corners.length;
      return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    }),
    arcs: corners.map(([, , arc]) => (mirrored ? -arc : arc)),
  }));

export const anyShapes = fc
  .array(fc.tuple(fc.oneof(onGrid, star), fc.constantFrom("add", "cut", "region")), { minLength: 1, maxLength: 5 })
  .map((list) => list.map(([shape, role], index) => ({ ...shape, name: `s${index}`, role: index ? role : "add" })));

/** A polygon within about 1e-4 of the shape. An arc is swept by the inscribed angle theorem. */
function polygonOf({ type, corner, size, center, radius, points, arcs }) {
  if (type === "circle")
    return Array.from({ length: 400 }, (_, k) => [
      center[0] + radius * Math.cos((k * Math.PI) / 200),
      center[1] + radius * Math.sin((k * Math.PI) / 200),
    ]);
  if (type === "rectangle")
    return [0, 1, 3, 2].map((k) => [corner[0] + (k & 1) * size[0], corner[1] + (k >> 1) * size[1]]);
  return points.flatMap(([x, y], edge) => {
    const [dx, dy] = [points[(edge + 1) % points.length][0] - x, points[(edge + 1) % points.length][1] - y];
    const half = (arcs[edge] * Math.PI) / 360;
    return Array.from({ length: half ? 30 : 1 }, (_, k) => {
      const [length, turn] = [k && Math.sin((half * k) / 30) / Math.sin(half), half * (k / 30 - 1)];
      return [
        x + length * (dx * Math.cos(turn) - dy * Math.sin(turn)),
        y + length * (dx * Math.sin(turn) + dy * Math.cos(turn)),
      ];
    });
  });
}

/** The area of each region by name, summed over thin strips. */
export function areasOf(shapes) {
  const polygons = shapes.map(polygonOf);
  const areas = {};
  const strip = 1 / 256;
  for (let y = -2 + strip / 2; y < 2.1; y += strip) {
    const crossings = [];
    polygons.forEach((ring, shape) =>
      ring.forEach((b, k) => {
        const a = ring.at(k - 1);
        if (a[1] > y !== b[1] > y) crossings.push({ shape, x: a[0] + ((b[0] - a[0]) * (y - a[1])) / (b[1] - a[1]) });
      }),
    );
    const inside = shapes.map(() => false);
    crossings.sort((a, b) => a.x - b.x);
    crossings.slice(0, -1).forEach(({ shape, x }, k) => {
      inside[shape] = !inside[shape];
      const over = shapes.filter((_, own) => inside[own]);
      if (over.findLast(({ role }) => role !== "region")?.role !== "add") return;
      const name = over.findLast(({ role }) => role === "region")?.name ?? "base";
      areas[name] = (areas[name] ?? 0) + strip * (crossings[k + 1].x - x);
    });
  }
  return areas;
}
