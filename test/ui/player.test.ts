import { expect, test } from "vitest";
import { range } from "../../src/base/arrays.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { resultOf } from "../../src/studies/result.ts";
import { curvesOf, extentOf, heightsOf, spanOf, ticksOf, valueAt } from "../../src/ui/player/curves.ts";
import { shadesAlong } from "../../src/ui/player/medium-shades.ts";
import { advance, rateOf } from "../../src/ui/player/playback.ts";
import {
  frameAt,
  heightOf,
  isCrowded,
  isJumpy,
  pixelsOf,
  stretchOf,
  timeMarks,
} from "../../src/ui/player/space-time.ts";

const curve = (x, ...frames) => ({ name: "u", x, frames: frames.map((own) => Float32Array.from(own)), moves: true });
const GREYS = { map: Uint8Array.from({ length: 1024 }, (_, at) => (at % 4 === 3 ? 255 : at >> 2)), range: [0, 255] };

test("a film runs at 24 frames a second times its speed, and a short one lasts five seconds", () => {
  const reel = { last: 600, arrived: 600, growing: false };
  expect(advance(10, 0.25, 1, reel)).toBe(16);
  expect(advance(10, 0.25, 4, reel)).toBe(34);
  expect(10 / rateOf(10, 1)).toBe(5);
  // An hour in a hidden tab.
  expect(advance(10, 3600, 1, reel)).toBe(16);
});

test("it waits at the newest frame while more are due, and else rests a second and begins again", () => {
  expect(advance(49, 0.25, 1, { last: 600, arrived: 50, growing: true })).toBe(50);
  const cancelled = { last: 600, arrived: 50, growing: false };
  expect(advance(67, 0.25, 1, cancelled)).toBe(73);
  expect(advance(73, 0.25, 1, cancelled)).toBe(0);
});

test("the curves are those of the cut, with still ones among them, along any axis", () => {
  const series = [
    { plot: "cut", name: "Moving", x: [0, 2], y: [0, 0], frames: [Float32Array.of(0, 0), Float32Array.of(1, 5)] },
    { plot: "cut", name: "Still", x: [0, 4], y: [0, 8] },
    { plot: "other", name: "Elsewhere", x: [0], y: [0] },
  ];
  const timeAxis = { name: "Load factor", symbol: "λ" };
  const { curves, axis } = curvesOf(resultOf({}, { series, times: [0, 1], timeAxis }));
  expect(axis).toBe(timeAxis);
  expect(curves.map((own) => [own.name, own.moves, valueAt(own, 1, 0.5)])).toEqual([
    ["Moving", true, 2],
    ["Still", false, 1],
  ]);
  expect(valueAt(curves[0], 1, 3)).toBeNaN();
});

test("a bar without a cut gives its nodal values in the order of x, beside its companion's", () => {
  const field = (label, ...values) => ({ id: "solution", label, on: "nodes", frames: [Float32Array.from(values)] });
  const structure = {
    mesh: { dimension: 1, coordinates: Float64Array.of(0, 2, 1) },
    fields: [field("Wave u", 0, 4, 1)],
    companion: { mesh: { dimension: 1, coordinates: Float64Array.of(0, 2) }, field: field("Resolved", 0, 2) },
  };
  const { curves } = curvesOf(resultOf({}, { structure, times: [0] }));
  expect(curves.map((own) => [own.name, valueAt(own, 0, 1.5)])).toEqual([
    ["Resolved", 1.5],
    ["Wave u", 2.5],
  ]);
});

test("the axes hold all frames, and stand still while ripples arrive", () => {
  const heights = heightsOf([curve([0, 1], [0, 1])]);
  expect(heights[0]).toBeLessThan(0);
  expect(heights[1]).toBeGreaterThan(1);
  expect(heightsOf([curve([0, 1], [0, 1], [-0.05, 1.02])])).toEqual(heights);
  expect(heightsOf([curve([0, 1], [0, 1], [-3, 0])])[0]).toBeLessThan(-3);
});

test.each([
  ["rest", [0, 0]],
  ["a uniform 293", [293, 293.00003]],
  ["gaps alone", [NaN, NaN]],
  ["an overflow", [1, Infinity]],
  ["tiny values", [-1e-30, 3e-30]],
])("%s gets an axis with a few ticks", (_, values) => {
  const curves = [curve([0, 1], values)];
  const [least, greatest] = extentOf(curves);
  expect(greatest - least).toBeGreaterThan(1e-3 * Math.abs(greatest));
  const ticks = ticksOf(heightsOf(curves), 5);
  expect(ticks.every(Number.isFinite) && ticks.length >= 2 && ticks.length <= 10, `${ticks}`).toBe(true);
});

test("a zoom is kept within the line, and lapses if the line has left it", () => {
  const curves = [curve([-1, 1], [0, 0])];
  expect(spanOf(curves, [0.5, 3])).toEqual([0.5, 1]);
  expect(spanOf(curves, [2, 3])).toEqual([-1, 1]);
  expect(ticksOf([-0.3, 0.3], 6)).toEqual([-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]);
});

test("time runs up the picture, and gaps and frames to come are clear", () => {
  const pixels = pixelsOf(curve([0, 1], [0, 200], [100, 100]), [0, 1.5], [0, 2], 3, GREYS);
  const greys = range(9).map((pixel) => (pixels[4 * pixel + 3] ? pixels[4 * pixel] : undefined));
  expect(greys).toEqual([undefined, undefined, undefined, 100, 100, undefined, 50, 150, undefined]);
});

test.each([1, 7, 120, 181, 600])("each frame up to %i lies in its stretch, and a click on its row finds it", (last) => {
  for (const frame of range(last + 1)) {
    const rows = stretchOf(frame, last);
    expect(rows[0] <= frame && frame <= rows[1] && rows[1] <= last && rows[1] - rows[0] < 180).toBe(true);
    expect(frameAt(heightOf(frame, rows), rows)).toBe(frame);
  }
  expect([frameAt(-1, [0, last]), frameAt(2, [0, last])]).toEqual([0, last]);
});

test("while frames arrive, the newest stretch is full as soon as there are enough", () => {
  expect(stretchOf(5, 599, 5)).toEqual([0, 59]);
  expect(stretchOf(121, 599, 121)).toEqual([62, 121]);
  expect(stretchOf(70, 599, 121)).toEqual([60, 119]);
});

test("marks are at round times, also between uneven steps, and at frames where a load turns back", () => {
  expect(timeMarks([0, 0.25, 2], [0, 2], 2)).toEqual([
    [0, 0],
    [1 + 3 / 7, 1],
    [2, 2],
  ]);
  expect(timeMarks([0, 0.5, 1, 0.5, 0], [0, 4], 2).map(([, load]) => load)).toEqual([0, 1, 0]);
});

test("a wave of fifty periods is shown in stretches, and one of two periods whole", () => {
  const wave = (periods) => curve([0], ...range(601).map((frame) => [Math.sin((2 * Math.PI * periods * frame) / 600)]));
  expect([isCrowded(wave(50)), isCrowded(wave(2))]).toEqual([true, false]);
});

test("the shading is the bar's medium at x/ε, unless that is too fine to see or changes in time", () => {
  const bar = (micro, keys) =>
    parseCase({
      version: 1,
      study: "hmm",
      dimension: 1,
      epsilon: 0.25,
      resolution: 8,
      micro,
      macro: { mesh: { kind: "box", size: [1], cells: [4] }, time: { step: 0.1, end: 1 } },
      ...keys,
    });
  const drawn = { kind: "pixels", size: [2], data: [0, 1] };
  const phases = [{ a: 1 }, { a: 9 }];
  const shades = shadesAlong(bar(drawn, { phases }), [-0.25, 0.25]);
  expect([0.125, 0.375, 0.625, 0.875].map((share) => shades[share * shades.length])).toEqual([0, 1, 0, 1]);
  expect(shadesAlong(bar(drawn, { phases, epsilon: 1e-4 }), [0, 1])).toBeUndefined();
  expect(shadesAlong(bar({ kind: "formula", a: "2 + t*sin(2*pi*y1)" }), [0, 1])).toBeUndefined();
});

test("a pulse that leaps by more than its width between frames is noticed", () => {
  const x = range(400);
  const pulse = (leap) =>
    curve(x, ...range(8).map((n) => x.map((at) => Math.exp(-(((at - 50 - leap * n) / 10) ** 2)))));
  expect([isJumpy(pulse(30)), isJumpy(pulse(5))]).toEqual([true, false]);
});
