import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import demos from "virtual:demos";
import { filled } from "../../src/base/arrays.ts";
import { kinematicsOf } from "../../src/fem/kinematics.ts";
import { readCase } from "../../src/io/case-file.ts";
import { isAperiodic } from "../../src/micro/medium/medium.ts";
import { type Case, parseCase } from "../../src/studies/registry.ts";
import type { BoxFields } from "../../src/studies/result.ts";
import { runCase } from "../../src/studies/run.ts";
import { Canvas, SIZE } from "./canvas.ts";
import { drawConcrete } from "./concrete.ts";
import { drawCurves } from "./curves.ts";
import { drawCell, drawPart } from "./fields.ts";
import { drawCrack } from "./fracture.ts";
import { demoText, FOLDER, isCurrent, stampOf } from "./stamp.ts";

const INSET = 0.36 * SIZE;

/** The fields of the case's cell under the first unit load. */
async function cellFields(document: Case): Promise<BoxFields> {
  const { version, dimension, physics, plane, micro, phases, resolution } = document;
  const shared = { version, study: "cell", dimension, physics, plane, micro, phases, resolution };
  const cell = document.study === "cell" ? document : parseCase({ ...shared, at: filled(dimension, 0.5) });
  const strain = filled(kinematicsOf(physics, dimension).size, 0).with(0, 1);
  return (await runCase(cell, { focus: { strain } })).micro!;
}

async function draw(document: Case): Promise<Canvas> {
  const canvas = new Canvas();
  const whole = { left: 0, top: 0, side: SIZE };
  const showsCurves =
    document.study === "resonance" || document.dimension === 1 || (document.vary ?? document.convergence) !== undefined;
  if (document.study === "cell" && !showsCurves) {
    if (document.test) drawPart(canvas, (await runCase(document)).structure!, whole);
    else drawCell(canvas, await cellFields(document), whole);
    return canvas;
  }
  const result = await runCase(document);
  if (
    document.study === "concrete" &&
    result.concrete &&
    result.times &&
    !["creep", "strut", "dif"].includes(document.experiment)
  ) {
    drawConcrete(canvas, result.concrete);
    return canvas;
  }
  if (result.fracture && result.fracture.orientations.length > 2) {
    drawCrack(canvas, result.fracture);
    return canvas;
  }
  if (showsCurves || !result.structure || result.fracture) {
    drawCurves(canvas, result);
    return canvas;
  }
  const hasCell = !isAperiodic(document.micro);
  drawPart(canvas, result.structure, { left: 8, top: hasCell ? 0 : 8, side: SIZE - (hasCell ? 28 : 16) });
  if (hasCell) {
    const inset = { left: SIZE - INSET - 5, top: SIZE - INSET - 5, side: INSET };
    canvas.clear({ left: inset.left - 4, top: inset.top - 4, side: INSET + 9 });
    drawCell(canvas, await cellFields(document), inset);
  }
  return canvas;
}

export async function updateThumbnails(asked: string[]): Promise<void> {
  const names = demos.map(({ name }) => name);
  const unknown = asked.find((name) => name !== "--all" && !names.includes(name));
  if (unknown) throw new Error(`There is no demo "${unknown}".`);
  for (const file of readdirSync(FOLDER)) {
    if (file.endsWith(".png") && !names.includes(basename(file, ".png"))) rmSync(`${FOLDER}/${file}`);
  }
  for (const name of names.filter((own) => asked.includes("--all") || asked.includes(own) || !isCurrent(own))) {
    const text = demoText(name);
    const png = (await draw(readCase(text))).toPng({ Case: stampOf(text) });
    writeFileSync(`${FOLDER}/${name}.png`, png);
    console.log(`${name}: ${png.length} bytes`);
  }
}
