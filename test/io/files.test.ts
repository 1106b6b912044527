import { encode } from "fast-png";
import { expect, test } from "vitest";
import { writeJson } from "../../src/io/case-file.ts";
import { seriesToCsv } from "../../src/io/csv.ts";
import { cellOfImage, otsuThreshold, segment } from "../../src/io/image.ts";
import { openFile } from "../../src/io/open.ts";
import { diagonal, expectClose, expectRefusal, run } from "../support.ts";

const png = (width, data, rest = {}) => encode({ width, height: 1, channels: 1, data: Uint8Array.from(data), ...rest });
const imageIn = (bytes) => openFile(bytes).image;
const labelsIn = (bytes) => {
  const { names, data } = segment(imageIn(bytes));
  return [names, [...data]];
};

test.each([
  [
    [255, 0, 0],
    ["0", "255"],
    [1, 0, 0],
  ],
  [
    [1, 2, 2],
    ["1", "2"],
    [0, 1, 1],
  ],
  [
    [128, 255, 0],
    ["0", "128", "255"],
    [1, 2, 0],
  ],
])("pitfall 13: the values %j each become a phase under their own name", (values, names, data) => {
  expect(labelsIn(png(3, values))).toEqual([names, data]);
});

test("pitfall 13: a photograph gets a threshold, not a phase for each grey", () => {
  const photo = imageIn(
    png(
      256,
      Array.from({ length: 256 }, (_, grey) => grey),
    ),
  );
  expect(segment(photo).names).toEqual(["dark (< 128)", "bright (≥ 128)"]);
  expect([...segment(photo, 200).data].indexOf(1)).toBe(200);
  const twoPeaks = imageIn(
    png(
      80,
      Array.from({ length: 80 }, (_, k) => (k < 60 ? 10 + (k % 30) : 40 + k)),
    ),
  );
  expect(segment(twoPeaks, otsuThreshold(twoPeaks)).data.indexOf(1)).toBe(60);
});

test("pitfall 12: the top row of the picture is the last of the cell, whose sides keep their ratio", async () => {
  const picture = imageIn(png(4, [255, 255, 0, 0, 0, 0, 0, 0], { height: 2 }));
  expect(cellOfImage(picture, segment(picture)).micro).toMatchObject({
    size: [4, 2],
    period: [1, 0.5],
    data: [0, 0, 0, 0, 1, 1, 0, 0],
  });
  const halves = imageIn(png(4, [0, 0, 9, 9, 0, 0, 9, 9], { height: 2 }));
  expectClose((await run("cell", cellOfImage(halves, segment(halves)))).values.tensor, diagonal(1.818182, 5.5), 1e-6);
});

test.each([
  ["one bit", png(10, [0b10000001, 0b01000000], { depth: 1 }), ["0", "1"], [1, 0, 0, 0, 0, 0, 0, 1, 0, 1]],
  ["sixteen bits", png(2, [], { depth: 16, data: Uint16Array.of(40000, 7) }), ["7", "40000"], [1, 0]],
  ["colour", png(2, [255, 0, 0, 0, 0, 255], { channels: 3 }), ["#0000ff", "#ff0000"], [1, 0]],
  [
    "a palette",
    png(3, [0b01000100], {
      depth: 2,
      palette: [
        [0, 255, 0],
        [9, 9, 9],
      ],
    }),
    ["9", "#00ff00"],
    [0, 1, 0],
  ],
  ["transparency", png(3, [0, 255, 0, 0, 77, 0], { channels: 2 }), ["0", "transparent"], [0, 1, 1]],
])("a PNG with %s", (_, bytes, names, data) => expect(labelsIn(bytes)).toEqual([names, data]));

test("a PNG that is cut anywhere is refused, and another format is named", async () => {
  const bytes = png(
    40,
    Array.from({ length: 40 }, (_, k) => 6 * k),
  );
  for (let length = 8; length < bytes.length; length++)
    await expectRefusal(() => openFile(bytes.subarray(0, length)), /PNG file is/);
  await expectRefusal(() => openFile(Uint8Array.of(0xff, 0xd8, 0xff, 0xe0)), /JPEG/);
});

const text = '{\n "version": 1, "study": "cell", "title": "Größe",\n "micro": {"kind": "formula", "a": 2}\n}\n';

test.each([
  ["a byte-order mark and CRLF", Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["big-endian UTF-16 without a mark", Buffer.from(text, "utf16le").swap16()],
  ["a Markdown fence", Buffer.from(`\`\`\`json\n${text}\`\`\`\n`)],
  ["a comment and a trailing comma", Buffer.from(`// mine\n${text.replace("2}", "2},")}`)],
])("a case saved with %s reads the same", (_, bytes) => expect(openFile(bytes)).toEqual(openFile(Buffer.from(text))));

test.each([
  [Buffer.from(text, "latin1"), /not UTF-8 .* line 2/],
  [Buffer.from(text.replace('"cell",', '"cell"')), /not valid JSON: comma expected at line 2, column 32/],
  [Buffer.from(" \n"), /empty/],
])("refusal %#", (bytes, message) => expectRefusal(() => openFile(bytes), message));

test("written JSON reads back", () => {
  const value = { a: [[1, 2], []], b: { c: 'say "hi"', d: null }, e: {} };
  expect(JSON.parse(writeJson({ ...value, skipped: undefined }))).toEqual(value);
});

test("curves export as CSV in which no name is a formula", () => {
  const csv = seriesToCsv([{ name: '=1+"x"', x: [1, 2], y: [-0.5, NaN], errors: [0.1, 0.2] }], "R", "Error");
  expect(csv.split("\r\n").slice(1)).toEqual([`"'=1+""x""","data",1,-0.5,0.1`, `"'=1+""x""","data",2,,0.2`, ""]);
});
