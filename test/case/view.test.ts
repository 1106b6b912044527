import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeView, encodeFragment, SAFE_LINK_LENGTH, withView } from "../../src/case/link.ts";
import { codePixels, decodePixels } from "../../src/case/pixel-coding.ts";
import { packPoints, unpackPoints } from "../../src/case/point-packing.ts";
import { parseView } from "../../src/case/view-schema.ts";
import { readCase } from "../../src/io/case-file.ts";
import { withShape } from "../../src/ui/edits/material.ts";
import { snap } from "../../src/ui/format.ts";
import { imageOf, SEEDED } from "../support.ts";

const BASE = "https://some-university.example.org/courses/multiscale/lab/#";
const welcome = readCase(readFileSync("public/demos/welcome.json", "utf8"));
const view = {
  picked: [0.312345, 0.287654],
  "part.field": "flux",
  "part.mesh": false,
  "part.zoom": { centre: [0.812345, 0.612345], span: 1.23456 },
  "window.field": "corrector",
};
const linkOf = (document) => BASE + withView(encodeFragment(document), view);

/** Five blobs, each scribbled as a spiral by a shaking hand, with the spacing and rounding of the brush. */
const strokes = [
  [0.23, 0.27, 0.12],
  [0.68, 0.23, 0.09],
  [0.47, 0.7, 0.16],
  [0.86, 0.78, 0.06],
  [0.13, 0.84, 0.05],
].map(([x, y, reach]) => {
  const points = [];
  for (let turn = 0, r = 0.01; r < reach; turn += 0.024 / r, r = 0.01 + 0.008 * turn) {
    const shake = (rate) => 0.006 * Math.sin(rate * (points.length + 9 * x) ** 2);
    points.push([snap(x + r * Math.cos(turn) + shake(1), 0.005), snap(y + 0.8 * r * Math.sin(turn) + shake(2), 0.005)]);
  }
  return { type: "stroke", points, radius: 0.04, phase: 1 };
});

test.each([
  ["brush strokes", welcome.micro],
  ["pixels", { ...imageOf(256, 256, () => false), aperiodic: false }],
])("a 256² cell painted as %s, in a drawn part and with a view, fits a short link", (_, micro) => {
  const painted = strokes.reduce(withShape, { ...welcome, micro, resolution: 256 });
  const link = linkOf(painted);
  expect(link.length).toBeLessThan(SAFE_LINK_LENGTH);
  expect(readCase(link)).toEqual(painted);
  expect(parseView(decodeView(link.slice(BASE.length)))).toEqual(view);
});

test("the points of any stroke come back exactly, packed or not", () => {
  const decimal = fc.tuple(fc.integer(), fc.nat(12)).map(([whole, places]) => Number(`${whole >> 4}e-${places}`));
  const coordinate = fc.oneof(
    { arbitrary: decimal, weight: 9 },
    fc.double({ min: 1e-9, max: 9, noNaN: true }),
    fc.constant("x1"),
  );
  const property = fc.property(fc.array(fc.tuple(coordinate, coordinate), { minLength: 1, maxLength: 4 }), (points) => {
    const document = withShape(welcome, { ...strokes[0], points });
    expect(readCase(linkOf(document))).toEqual(document);
  });
  fc.assert(property, SEEDED);
  const far = [1, -1, 1, -1].map((sign) => [sign * (2 ** 27 - 1), -sign]);
  expect(unpackPoints(packPoints(far))).toEqual(far);
});

test("any image comes back from its code, be it flat, in runs or noise", () => {
  const runs = fc.array(fc.tuple(fc.oneof(fc.nat(1), fc.nat(255)), fc.oneof(fc.nat(2), fc.nat(400))), {
    maxLength: 200,
    size: "max",
  });
  const property = fc.property(fc.integer({ min: 1, max: 70 }), runs, (width, own) => {
    const data = own.flatMap(([value, length]) => Array(length).fill(value));
    expect(decodePixels(codePixels(data, width), width, data.length).join()).toBe(data.join());
  });
  fc.assert(property, SEEDED);
});

test("damage anywhere in the view is noticed, and spares the case", () => {
  const link = linkOf(welcome);
  for (let at = link.lastIndexOf(".") + 2; at < link.length; at += 5) {
    for (const damaged of [
      link.slice(0, at),
      link.slice(0, at) + (link[at] === "A" ? "B" : "A") + link.slice(at + 1),
    ]) {
      expect(readCase(damaged)).toEqual(welcome);
      expect(() => decodeView(damaged.slice(BASE.length))).toThrow(/cut short or damaged/);
    }
  }
});

test("a full stop after a link, and line breaks in it, are passed over", () => {
  expect(decodeView(`${encodeFragment(welcome)}.`)).toBeUndefined();
  expect(decodeView(`${withView(encodeFragment(welcome), view).replace(/.{70}/g, "$&\r\n")}.`)).toEqual(view);
});

test("of a foreign view, only what is understood is kept", () => {
  const foreign = `{"load":2,"part.hologram":true,"part.zoom":{"centre":[0,0],"span":0},"part.time":7,"picked":"here",
    "cell.constructor":1,"__proto__":{"load":1},"micro.orbit":{"azimuth":1},"cell.field":"flux"}`;
  expect(parseView(JSON.parse(foreign))).toEqual({ load: 2, "cell.field": "flux" });
  for (const other of [null, undefined, 3, "text", [1, 2]]) expect(parseView(other)).toEqual({});
});

test.each(["v1-strokes-and-view", "v1-coded-pixels"])("the stored sample %s keeps its whole view", (name) => {
  const sample = JSON.parse(readFileSync(`test/case/frozen/${name}.json`, "utf8"));
  expect(parseView(decodeView(sample.link.split("#")[1]))).toEqual(sample.view);
});
