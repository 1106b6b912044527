import { describe, expect, test } from "vitest";
import { unflatten } from "../../src/base/arrays.ts";
import { expectClose, expectRefusal, refusal } from "../support.ts";
import { box, heat, solid } from "./parts.ts";

const CORNERS = [0, 1, 3, 2, 4, 5, 7, 6];

/** Unit squares or cubes with these least corners. */
function blocks(...origins) {
  const d = origins[0].length;
  const nodes = [];
  const numberOf = (point) => {
    const known = nodes.findIndex((node) => String(node) === String(point));
    return known < 0 ? nodes.push(point) - 1 : known;
  };
  const cells = origins.map((origin) =>
    CORNERS.slice(0, 2 ** d).map((corner) =>
      numberOf(
        unflatten(
          corner,
          origin.map(() => 2),
        ).map((step, axis) => origin[axis] + step),
      ),
    ),
  );
  return { kind: "explicit", nodes, cells };
}

describe.each(["Q1", "Q2"])("with %s", (element) => {
  const clamped = (mesh, on = "left") => {
    const dimension = mesh.nodes[0].length;
    const value = mesh.nodes[0].map(() => 0);
    return solid({ mesh, element, source: value.with(1, -1), boundary: [{ on, value }] }, { dimension });
  };

  test.each([
    [
      [
        [0, 0],
        [2, 0],
      ],
      /piece round \(2.5, 0.5\) has no support/,
    ],
    [
      [
        [0, 0, 0],
        [2, 0, 0],
      ],
      /piece round \(2.5, 0.5, 0.5\) has no support.* Clamp a face/,
    ],
    [
      [
        [0, 0],
        [1, 1],
      ],
      /piece round \(1.5, 1.5\) is joined only in a point, at \(1, 1\), and can turn there as on a hinge/,
    ],
    [
      [
        [0, 0, 0],
        [1, 1, 0],
      ],
      /piece round \(1.5, 1.5, 0.5\) is joined only in a point or along a line, at \(1, 1, 0\)/,
    ],
    [
      [
        [0, 0, 0],
        [1, 1, 1],
      ],
      /at \(1, 1, 1\), and can turn/,
    ],
  ])("a loose or hinged block is named: %j", (origins, message) => expectRefusal(clamped(blocks(...origins)), message));

  test("three hinged links between two supports are a linkage, and two are an arch that stands", async () => {
    await expectRefusal(clamped(blocks([0, 0], [1, 1], [2, 2], [3, 1], [4, 0]), ["left", "right"]), /is a linkage/);
    const arch = blocks([0, 0], [1, 1], [2, 2], [3, 2], [3, 1], [4, 0]);
    expect((await clamped(arch, ["left", "right"])).energy).toBeGreaterThan(0);
  });

  test.each([
    [[], /no support, so it can slide and turn/],
    [[{ on: "left", value: [0, 0, null] }], /can slide along z/],
    [
      [
        { on: "left", value: [null, 0, 0] },
        { on: "bottom", value: [0, null, null] },
      ],
      /can turn about a line along z/,
    ],
  ])("a solid that can move is told how: %j", (boundary, message) =>
    expectRefusal(solid({ mesh: box(1, 1, 1), element, boundary }, { dimension: 3 }), message),
  );

  test("periodic sides stop a part from turning, but not from sliding", async () => {
    const boundary = [
      { on: "left", periodic: "right" },
      { on: "bottom", value: [0, null] },
    ];
    await expectRefusal(solid({ mesh: box(2, 2), element, boundary }), /can slide along y/);
    const sheared = [...boundary, { on: "left", value: [null, 0] }, { on: "top", traction: [1, 0] }];
    // The shear modulus is 0.4.
    expectClose((await solid({ mesh: box(2, 2), element, boundary: sheared })).max, 2.5, 1e-10);
  });

  test("a piece that only periodic sides join to the rest is held through them", async () => {
    const mesh = { ...blocks([0, 0], [2, 0]), boundaries: { held: [[1, 2]] } };
    const boundary = [
      { on: "left", periodic: "right" },
      { on: "held", value: 0 },
    ];
    expectClose((await heat({ mesh, element, source: 1, boundary })).max, 2, 1e-10);
  });

  test("a cell that is turned inside out is refused, with its place", async () => {
    const folded = blocks([0, 0], [1, 0]);
    folded.nodes = folded.nodes.map(([x, y]) => [x === 2 ? 0.5 : x, y]);
    await expectRefusal(clamped(folded), /overlaps its neighbour: one of them is inverted/);
    const dented = blocks([0, 0, 0]);
    dented.nodes[6] = [0.1, 0.1, 0.1];
    const { message, place } = await refusal(clamped(dented));
    expect(message).toMatch(/Cell 0 near .* is inverted or flat/);
    expect(place.point).toHaveLength(3);
  });
});
