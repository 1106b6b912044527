import { deflateSync } from "node:zlib";
import { zipSync } from "fflate";
import { encode as encodeJpeg } from "jpeg-js";
import { expect, test } from "vitest";
import { cellOfImage, otsuThreshold, segment } from "../../src/io/image.ts";
import { openFiles } from "../../src/io/open.ts";
import { diagonal, expectClose, expectRefusal, randomNumbers, tensorOf } from "../support.ts";
import { GRID, npy, png, tiff } from "./samples.ts";
import { joined, named, open, packed, valuesOf } from "./support.ts";

/** The picture whose top row is 1 2 3 and whose bottom row is 4 5 6. */
const PICTURE = [
  [3, 2],
  [4, 5, 6, 1, 2, 3],
];
const SIX = [1, 2, 3, 4, 5, 6];

test("an interlaced PNG of two bits is put together from its seven passes", () => {
  const order = ["16462646", "77777777", "56565656", "77777777", "36463646", "77777777", "56565656", "77777777"];
  const valueAt = (column, row) => (column * column + 3 * row + (column > row)) % 4;
  const rows = [..."1234567"].flatMap((pass) =>
    [...Array(11).keys()].flatMap((row) => {
      const bits = [...Array(13).keys()]
        .filter((column) => order[row % 8][column % 8] === pass)
        .map((column) => valueAt(column, row).toString(2).padStart(2, "0"));
      return bits.length > 0
        ? [
            0,
            ...bits
              .join("")
              .match(/.{1,8}/g)
              .map((byte) => Number.parseInt(byte.padEnd(8, "0"), 2)),
          ]
        : [];
    }),
  );
  expect(valuesOf(open(png(13, 11, 2, rows, 1)))).toEqual([
    [13, 11],
    Array.from({ length: 143 }, (_, at) => valueAt(at % 13, 10 - Math.floor(at / 13))),
  ]);
});

const plain = { 256: 3, 257: 2, 258: 8, 262: 1, 273: 16 };
const tiles = [
  [1, 2, 4, 5],
  [3, 0, 6, 0],
].map((tile) => deflateSync(packed("Uint16", tile, true)));

test.each([
  ["big-endian floats", tiff({ ...plain, 258: 32, 339: 3 }, packed("Float32", SIX, true), { big: true })],
  ["BigTIFF's wide offsets", tiff(plain, Buffer.from(SIX), { wide: true })],
  ["strips out of order", tiff({ ...plain, 273: [19, 16], 278: 1, 279: [3, 3] }, Buffer.of(4, 5, 6, 1, 2, 3))],
  [
    "deflated tiles",
    tiff(
      {
        256: 3,
        257: 2,
        258: 16,
        259: 8,
        322: 2,
        323: 2,
        324: [16, 16 + tiles[0].length],
        325: tiles.map(({ length }) => length),
      },
      joined(...tiles),
      { big: true },
    ),
  ],
  [
    "colours in planes",
    tiff(
      { ...plain, 258: [8, 8, 8], 262: 2, 273: [16, 22, 28], 277: 3, 284: 2 },
      Buffer.from([...SIX, ...SIX, ...SIX]),
    ),
  ],
  ["ImageJ's tint", tiff({ ...plain, 262: 3, 270: "ImageJ=1.54", 320: Array(768).fill(999) }, Buffer.from(SIX))],
  ["white as zero", tiff({ ...plain, 258: 4, 262: 0 }, Buffer.of(0xed, 0xc0, 0xba, 0x90))],
  ["its rows from the bottom", tiff({ ...plain, 274: 4 }, Buffer.of(4, 5, 6, 1, 2, 3))],
])("a TIFF with %s", (_, bytes) => expect(valuesOf(open(bytes))).toEqual(PICTURE));

test("pitfall 13: of an ImageJ stack one page can be taken, and the reader says which", async () => {
  const stack = tiff(
    { ...plain, 270: "ImageJ=1.54\nimages=2\nslices=2\nspacing=3\n" },
    Buffer.from([0, 0, 0, 0, 0, 0, ...SIX]),
  );
  const { image } = open(stack, "stack.png");
  expect(cellOfImage(image, segment(image)).micro).toMatchObject({
    size: [3, 2, 2],
    period: [0.5, expect.closeTo(1 / 3, 12), 1],
  });
  const page = open(stack, "", { page: 2 });
  expect([valuesOf(page), page.image.remarks.at(-1)]).toEqual([PICTURE, "Page 2 of 2 is used."]);
  await expectRefusal(() => open(stack, "", { page: 3 }), /no page 3/);
});

test("pictures that come together are stacked as people count", async () => {
  const slices = Object.fromEntries([10, 9, 1].map((k) => [`scan${k}.png`, png(1, 1, 8, [0, k])]));
  for (const files of [
    slices,
    { "scan.zip": zipSync({ ...slices, "notes.txt": Buffer.from("x"), "__MACOSX/._a": Buffer.of(0) }) },
  ]) {
    expect(valuesOf(openFiles(named(files)))).toEqual([
      [1, 1, 3],
      [1, 9, 10],
    ]);
  }
  await expectRefusal(
    () => openFiles(named({ ...slices, "scan5.png": png(2, 1, 8, [0, 0, 0]) })),
    /scan5.png has 2 × 1 pixels/,
  );
});

test("a JPEG is turned as its Exif tag asks, and gets a threshold", () => {
  const data = Buffer.from(Array.from({ length: 4 * 32 * 16 }, (_, at) => ((at >> 2) % 32 < 12 ? 255 : 0)));
  const exifBuffer = joined("Exif\0\0", tiff({ 274: 6 }, Buffer.of(), { big: true }));
  const { image } = open(encodeJpeg({ width: 32, height: 16, data, exifBuffer }, 70).data);
  // A quarter turn clockwise brings the white left side to the top.
  expect([image.size, segment(image).data.indexOf(1), segment(image).data.lastIndexOf(0)]).toEqual([
    [16, 32],
    320,
    319,
  ]);
});

test("pitfall 12: an array's first index is x, unless the user says otherwise", async () => {
  const array = npy("<i8", [4, 2], packed("BigInt64", [1, 1, 1, 1, 2, 2, 2, 2]));
  const tensor = ({ image }) => tensorOf(cellOfImage(image, segment(image)));
  expect(open(array).image.remarks).toEqual(["Shape (4, 2): first index x, second index y."]);
  expectClose(await tensor(open(array)), diagonal(1.818182, 5.5), 1e-6);
  expectClose(await tensor(open(array, "", { axes: "yx" })), diagonal(5.5, 1.818182), 1e-6);
  expect(
    valuesOf(open(npy(">f4", [2, 3], packed("Float32", [1, 4, 2, 5, 3, 6], true), true), "", { axes: "-yx" })),
  ).toEqual(PICTURE);
});

test("grains are labels, while a scan or a field with as many values gets a threshold", () => {
  const next = randomNumbers(5);
  const volume = (type, descr, valueAt) =>
    open(
      npy(
        descr,
        [18, 18, 18],
        packed(
          type,
          Array.from({ length: 18 ** 3 }, (_, at) => valueAt(at)),
        ),
      ),
    ).image;
  const grainAt = (at) => [1, 18, 324].reduce((grain, stride) => 6 * grain + Math.floor(((at / stride) % 18) / 3), 0);
  expect(segment(volume("Int32", "<i4", (at) => 1000 + grainAt(at))).names).toHaveLength(216);
  expect(segment(volume("Uint8", "|u1", () => (next() < 0.8 ? 0 : 200 * next()))).names).toEqual([
    "dark (< 100)",
    "bright (≥ 100)",
  ]);
  const field = volume("Float32", "<f4", (at) => (at % 3 ? -2 : 0.5) + 0.1 * next());
  expect(segment(field, otsuThreshold(field)).data.reduce((a, b) => a + b)).toBe(18 ** 3 / 3);
  expect(segment(volume("Float32", "<f4", (at) => (at % 2 ? 0.1 : 2.7))).names).toEqual(["0.1", "2.7"]);
});

test("a raw file takes its size and type from its name or from the user", () => {
  expect(valuesOf(open(Buffer.from(SIX), "scan_3x2.raw"))).toEqual(PICTURE);
  expect(valuesOf(open(packed("Uint16", SIX, true), "3X2_uint16be.RAW"))).toEqual(PICTURE);
  expect(valuesOf(open(packed("Int16", SIX), "data", { size: [3, 2], type: "int16" }))).toEqual(PICTURE);
  const guessed = open(packed("Float32", SIX), "3x2.raw");
  expect([valuesOf(guessed), guessed.image.remarks[1]]).toEqual([PICTURE, expect.stringMatching(/float32 is assumed/)]);
  expect(open(Buffer.alloc(9, "{"), "a.raw").image.remarks[1]).toMatch(/3 × 3 is assumed/);
});

test.each([
  GRID,
  "\uFEFF0;0,5;2\r\n2;0;0\r\n",
  "sep=;\n0;0,5;2;\n;;;\n2;0;0;\n",
  'My sample, 3 May\n\n"0","0.5","2"\n\n2, 0, 0\n',
  "# made by savetxt\n0.0e+00 5.0e-01 2.0e+00\n2.0e+00 0.0e+00 0.0e+00",
  "0 0,5 2\n2 0 0",
  "A\tB\tC\n0\t0,5\t2\n2\t0\t0\nSource: mine",
  ",0,1,2\n0,0,0.5,2\n1,2,0,0\n",
  ",a,b,c\ntop,0,0.5,2\nbottom,2,0,0\n",
  "x,y,phase\n0,1,0\n1,1,0.5\n2,1,2\n2,0,0\n1,0,0\n0,0,2\n",
  "phase;y (mm);x (mm)\n-;mm;mm\n0;1;0\n0,5;1;1\n2;1;2\n0;0;2\n0;0;1\n2;0;0\n",
  "０,０．５,２\n2,0,0",
  Buffer.from("Größe\n0;0,5;2\n2;0;0", "latin1"),
  Buffer.from(GRID, "utf16le"),
])("a grid as people save it (%#)", (text) =>
  expect(valuesOf(open(text))).toEqual([
    [3, 2],
    [2, 0, 0, 0, 0.5, 2],
  ]),
);

test.each([
  ["1;1,000\n2;3", "", /Line 1 holds 1,000, which could mean 1000 or 1.000/],
  ["1,2,3\n4,5\n6,7,8", "", /line 2 has 2 values and line 1 has 3/],
  ["1,2,3\n4,,5\n6,7,8", "", /Line 2, column 2 is empty/],
  ["#DIV/0!,2,3\n4,5,6", "", /Line 1, column 1 holds "#DIV\/0!"/],
  ["1,2,O\n4,5,6", "", /Line 1, column 3 holds "O"/],
  ["1,2,3\n4,5,6\nn/a,8,9", "", /Line 3, column 1 holds "n\/a"/],
  [Buffer.alloc(64), "a.raw", /could be 8 × 8 or 4 × 4 × 4/],
  [Buffer.alloc(7), "3x2.raw", /take 6 bytes, but the file has 7/],
  [npy("<c16", [1], Buffer.alloc(16)), "", /"<c16"/],
  [npy("|O", [1], Buffer.alloc(16)), "", /"\|O"/],
  [npy("<f8", [2], packed("Float64", [1, NaN])), "", /value at \(1\) is NaN/],
  [npy("|u1", [2, 2, 2, 2], Buffer.alloc(16)), "", /one, two or three axes/],
  [npy("|u1", [99999, 99999], Buffer.alloc(16)), "", /limit of 17,000,000/],
  [png(60000, 60000, 1, [0]), "", /limit of 17,000,000/],
  [tiff({ ...plain, 270: "ImageJ=1\nimages=999999999\n" }, Buffer.from(SIX)), "", /limit of 17,000,000/],
  [tiff({ ...plain, 259: 50000 }, Buffer.from(SIX)), "", /Zstandard/],
  ["1\n".repeat(4_000_001), "", /limit of 4,000,000 lines/],
  ["GIF89a", "a.png", /GIF image/],
])("refusal %#", (content, name, message) => expectRefusal(() => open(content, name), message));

test.each(['"1,250.5",2', "1.250,5;2", "1\u00A0250,5;2"])("thousands that cannot be decimals are read: %s", (text) =>
  expect(valuesOf(open(text))).toEqual([[2], [1250.5, 2]]),
);

test("compressed data are unpacked no further than they declare, and no further than the limit", async () => {
  expect(valuesOf(open(png(1, 1, 8, Buffer.alloc(2e7))))).toEqual([[1, 1], [0]]);
  const zip = Buffer.from(zipSync({ "a.csv": Buffer.from(GRID) }));
  zip.writeUInt32LE(4e9, zip.indexOf("PK\x01\x02") + 24);
  await expectRefusal(() => open(zip), /limit of 300 MB/);
});
