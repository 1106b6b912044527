// Files that are cut short or changed at random must give a case or a clear refusal, and nothing else.
import fc from "fast-check";
import { gzipSync, zipSync } from "fflate";
import { encode as encodePng } from "fast-png";
import { encode as encodeJpeg } from "jpeg-js";
import { expect } from "vitest";
import { cellOfImage, segment } from "../../src/io/image.ts";
import { readingOf } from "../../src/io/reading-of.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { ABAQUS, DAT, GMSH_2, GMSH_4, GRID, npy, SVG, tiff, VTI, VTK, vtu } from "./samples.ts";
import { bytesOf, joined, named, packed } from "./support.ts";

const ramp = Buffer.from(Array.from({ length: 256 }, (_, at) => 7 * at));

export const SAMPLES = {
  "2.msh": GMSH_2,
  "4.msh": GMSH_4,
  "a.inp": ABAQUS,
  "a.vtk": VTK,
  "text.vtu": vtu(),
  "base64.vtu": vtu({ form: "binary", zlib: true }),
  "raw.vtu": vtu({ form: "raw", wide: true }),
  "a.vti": VTI,
  "a.svg": SVG,
  "a.csv": `Title\n${GRID}${GRID}`,
  "points.csv": "x;y;id\n0;0;1\n0,5;0;2\n0;1;2\n0,5;1;2\n",
  "a.json":
    '{"version":1,"study":"cell","micro":{"kind":"pixels","size":[2,1],"data":[0,1]},"phases":[{"a":1},{"a":2}]}',
  "a.png": encodePng({ width: 8, height: 8, data: ramp }),
  "a.jpg": encodeJpeg({ width: 8, height: 8, data: ramp }, 50).data,
  "a.tif": tiff(
    { 256: 4, 257: 2, 258: 16, 262: 1, 270: "ImageJ=1\nimages=2", 273: 16, 274: 1, 277: 1, 278: 2, 317: 2 },
    ramp.subarray(0, 32),
  ),
  "a.npy": npy("<f4", [2, 2, 2], packed("Float32", ramp.subarray(0, 8))),
  "4x4.raw": ramp.subarray(0, 32),
  "a.zip": zipSync(Object.fromEntries(named(DAT).map(({ name, bytes }) => [name, bytes])), {
    mtime: new Date(2000, 0),
  }),
  "a.gz": gzipSync(bytesOf(GRID), { mtime: 0 }),
  ...DAT,
};

const WORDS = [
  "-1",
  "0",
  "1",
  "2",
  "3",
  "9",
  "0.5",
  "1e400",
  "1e99",
  "nan",
  "4294967296",
  "99999999999",
  "",
  " ",
  "\n",
  ",",
  '"',
  "<",
  "*",
  "$",
  "__proto__",
  "constructor",
];
const place = fc.nat(1e6);
const changes = fc.oneof(
  fc.tuple(place).map(
    ([at]) =>
      (bytes) =>
        bytes.subarray(0, at % (bytes.length + 1)),
  ),
  fc.tuple(place, fc.nat(255)).map(
    ([at, byte]) =>
      (bytes) =>
        bytes.map((own, index) => (index === at % bytes.length ? byte : own)),
  ),
  fc.tuple(place, fc.nat(40), fc.boolean()).map(([at, length, twice]) => (bytes) => {
    const [start, end] = [at % (bytes.length + 1), (at % (bytes.length + 1)) + length];
    return twice
      ? joined(bytes.subarray(0, end), bytes.subarray(start))
      : joined(bytes.subarray(0, start), bytes.subarray(end));
  }),
  fc.tuple(place, fc.constantFrom(...WORDS)).map(([at, word]) => (bytes) => {
    const parts = Buffer.from(bytes)
      .toString("latin1")
      .split(/([\w.]+)/);
    return Buffer.from(parts.with(Math.min(parts.length - 1, (at % parts.length) | 1), word).join(""), "latin1");
  }),
);

function expectSound(files) {
  const reading = readingOf(files, {});
  if (reading.kind === "failed") return expect(reading.failure).toMatchObject({ input: true });
  if (reading.kind === "case") return undefined;
  const { micro, phases } =
    reading.kind === "image" ? cellOfImage(reading.image, segment(reading.image)) : reading.cell;
  const macro = reading.part?.mesh && { mesh: reading.part.mesh };
  // What is imported must survive being saved.
  const saved = JSON.stringify({
    version: 1,
    study: macro ? "hmm" : "cell",
    dimension: micro.period.length,
    micro,
    phases,
    macro,
  });
  return expect(parseCase(JSON.parse(saved)).phases).toHaveLength(phases.length);
}

export function expectToSurviveDamage(name, content, settings) {
  const others = name in DAT ? DAT : {};
  expect(readingOf(named({ ...others, [name]: content }), {}).kind).not.toBe("failed");
  fc.assert(
    fc.property(fc.array(changes, { minLength: 1, maxLength: 3 }), (steps) => {
      expectSound(named({ ...others, [name]: steps.reduce((bytes, step) => step(bytes), bytesOf(content)) }));
    }),
    { ...settings, endOnFailure: true },
  );
}
