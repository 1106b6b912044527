// Writes one export of a case, after solving whatever it needs.
import { filled } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { kinematicsOf } from "../../fem/kinematics.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import { resample } from "../../geometry/raster.ts";
import { buildMesh } from "../../macro/mesh-spec.ts";
import { buildMedium } from "../../micro/medium/build.ts";
import { asConductor, isFlow } from "../../micro/pores/kinds.ts";
import type { CellValues } from "../../studies/cell/run.ts";
import type { FracturePictures } from "../../studies/hmm/fracture/values.ts";
import { type Case, type CaseOf, STUDY_KEYS } from "../../studies/registry.ts";
import type { Result } from "../../studies/result.ts";
import { runCase, type RunOptions } from "../../studies/run.ts";
import { bareProblem, withoutSweep } from "../../studies/vary/swept-case.ts";
import { writeJson } from "../case-file.ts";
import { plotsToCsv } from "../csv.ts";
import { type ExportKind, fileStem, obstacleTo } from "./catalogue.ts";
import { writeDat } from "./dat.ts";
import { boundariesToCsv, brokenSheet, FRACTURE_REMARKS } from "./fracture.ts";
import { writeGmsh } from "./gmsh.ts";
import { particlesToCsv, particlesToVtk } from "./particles.ts";
import { cellToPng, cellToSvg, phaseName, placeOf } from "./pictures.ts";
import { arraysOf, gridToCsv, isTooHighToWrite, labelArray, meshOfBox, meshToCsv } from "./sheet.ts";
import { npySuffix, tensorToAbaqus, tensorToCsv, tensorToLatex, tensorToNpy, tensorToPython } from "./tensor.ts";
import { writeVti, writeVtu } from "./vtk.ts";

export interface ExportOrder {
  document: Case;
  kind: ExportKind;
  /** The row of the unit gradient or strain under which the cell's fields are taken. */
  load: number;
  /** The final result of the run that `kind` needs, if it is at hand, with the case that it answers. */
  solved?: { document: Case; result: Result<object> };
}

export interface Exported {
  name: string;
  content: string | Uint8Array;
  /** How to read the file. */
  remarks: string[];
  warnings: string[];
  converged: boolean;
}

type Written = Pick<Exported, "content"> & Partial<Pick<Exported, "remarks">> & { suffix?: string };

const UNCONVERGED = "The run did not converge, so these numbers are not to be trusted.";
/** The screen shows seven digits, and an export should agree with it. */
const TOLERANCE = 1e-7;

/** The cell itself, or the periodic unit cell of another study. */
function cellCaseOf(document: Case): Case {
  const bare = bareProblem(withoutSweep(document));
  const tolerance = Math.min(document.tolerance, TOLERANCE);
  if (document.study === "cell") return { ...bare, tolerance };
  const shared = Object.entries(bare).filter(([key]) => key === "at" || !(key in STUDY_KEYS[document.study]));
  return { ...Object.fromEntries(shared), study: "cell", coupling: "periodic", tolerance } as Case;
}

async function solve(
  { document, kind, load, solved }: ExportOrder,
  options: RunOptions,
): Promise<Result<object> | undefined> {
  if (!kind.needs) return undefined;
  if (solved && (kind.of !== "cell" || solved.result.micro)) return solved.result;
  if (kind.needs === "study") return runCase(kind.of === "series" ? document : withoutSweep(document), options);
  const { size } = kinematicsOf(document.physics, document.dimension);
  const focus = kind.of === "cell" ? { strain: filled(size, 0).with(load, 1) } : undefined;
  return runCase(cellCaseOf(solved?.document ?? document), { ...options, focus });
}

function legendOf(title: string, names: readonly string[]): string {
  const shown = names.slice(0, 32).map((name, index) => `${index} ${name}`);
  return `${title}: ${shown.join(", ")}${names.length > shown.length ? ", …" : "."}`;
}

function writeTensor(format: string, document: Case, { values, notes }: Result<object>, warnings: string[]): Written {
  const tensor = { ...(values as CellValues), warnings };
  const unit = !isFlow(document) && document.units?.[document.physics === "conduction" ? "conductivity" : "stiffness"];
  if (unit && !tensor.convention.includes(unit)) tensor.convention += `, in ${unit}`;
  const remarks = [`${tensor.convention}.`, ...notes];
  if (format === "npy") return { content: tensorToNpy(tensor), remarks, suffix: npySuffix(tensor) };
  const writer = { latex: tensorToLatex, numpy: tensorToPython, csv: tensorToCsv }[format] ?? tensorToAbaqus;
  return { content: writer(tensor, document), remarks };
}

function writeCell(
  { document, kind: { format }, load, solved }: ExportOrder,
  result: Result<object> | undefined,
): Written {
  if (format === "png") return cellToPng(asConductor(document));
  if (format === "svg") return { content: cellToSvg(asConductor(document)) };
  const { dimension, physics, phases } = document;
  const { box, meshed, ...gridded } = result!.micro!;
  const raster = buildMedium(asConductor(document)).rasterAt?.(placeOf(solved?.document ?? document));
  const onGrid = raster && resample(raster, box.cells).data;
  const names = raster ? phases.map(phaseName) : ["cell"];
  if (format.startsWith("msh")) {
    const mesh = meshed?.mesh ?? meshOfBox(box, onGrid, (phase) => !raster || !phases[phase]?.void);
    return {
      content: writeGmsh(mesh, names, format === "msh" ? "4.1" : "2.2"),
      remarks: phases.some((phase) => phase.void) ? ["Voids are not meshed."] : [],
    };
  }
  const label = kinematicsOf(physics, dimension).labels[load];
  const remarks = [
    physics !== "elasticity"
      ? `The fields are those under a unit ${isFlow({ physics }) ? "force" : "mean gradient"} along x${label}.`
      : `The fields are those under a unit mean strain ${label} (engineering shear).`,
    ...(raster ? [legendOf("Phases", names)] : []),
  ];
  const elastic = physics === "elasticity";
  if (meshed && format !== "vti") {
    const arrays = [...labelArray("phase", meshed.mesh.regions), ...arraysOf(meshed, dimension, elastic)];
    return {
      content:
        format === "vtu"
          ? writeVtu(meshed.mesh, arrays, remarks)
          : meshToCsv(meshed.mesh, arrays, isFlow(document) ? "nodes" : "cells"),
      remarks,
    };
  }
  const arrays = [...labelArray("phase", onGrid), ...arraysOf(gridded, dimension, elastic)];
  if (meshed) remarks.push("The cell was solved on a mesh of its own; these are samples of its fields.");
  if (format === "vti") return { content: writeVti(box, arrays, remarks), remarks };
  return { content: format === "vtu" ? writeVtu(meshOfBox(box), arrays, remarks) : gridToCsv(box, arrays), remarks };
}

function cutRemark({ degree }: Mesh, cut: boolean): string[] {
  return cut ? [`Each element of degree ${degree} is written as those of degree 1 between its nodes.`] : [];
}

function writeBrokenPart(format: string, pictures: FracturePictures): Written {
  if (format === "csv-boundaries") return { content: boundariesToCsv(pictures), suffix: "boundaries" };
  const { mesh, arrays } = brokenSheet(pictures);
  const remarks = FRACTURE_REMARKS;
  if (format === "vtu") return { content: writeVtu(mesh, arrays, remarks), remarks };
  const [on, suffix] = format === "csv" ? (["nodes", "nodes"] as const) : (["cells", "elements"] as const);
  return { content: meshToCsv(mesh, arrays, on), remarks, suffix };
}

function writeStructure(
  format: string,
  { macro, dimension, physics }: CaseOf<"hmm">,
  result: Result<object> | undefined,
): Written {
  if (!result) {
    const mesh = buildMesh(macro.mesh, dimension, macro.element);
    if (format === "dat")
      return {
        content: writeDat(mesh, macro.boundary),
        remarks: [
          "The files say where the part is held and loaded, but not by how much.",
          ...cutRemark(mesh, mesh.degree !== undefined && dimension > 1),
        ],
      };
    return {
      content: writeGmsh(mesh, mesh.regionNames ?? ["part"], format === "msh" ? "4.1" : "2.2"),
      remarks: cutRemark(mesh, isTooHighToWrite(mesh)),
    };
  }
  if (result.fracture) return writeBrokenPart(format, result.fracture);
  const { mesh } = result.structure!;
  const arrays = [
    ...labelArray("region", mesh.regions),
    ...arraysOf(result.structure!, dimension, physics === "elasticity").filter(({ name }) => name !== "region"),
  ];
  const remarks = [
    ...(macro.time ? [`The fields are those at the end, t = ${macro.time.end}.`] : []),
    ...(mesh.regionNames ? [legendOf("Regions", mesh.regionNames)] : []),
    ...cutRemark(mesh, format === "vtu" && isTooHighToWrite(mesh)),
  ];
  if (format === "vtu") return { content: writeVtu(mesh, arrays, remarks), remarks };
  return {
    content: meshToCsv(mesh, arrays, format === "csv" ? "nodes" : "cells"),
    remarks,
    suffix: format === "csv" ? "nodes" : "elements",
  };
}

function write(order: ExportOrder, result: Result<object> | undefined, warnings: string[]): Written {
  const { document, kind } = order;
  if (kind.of === "tensor") return writeTensor(kind.format, document, result!, warnings);
  if (kind.of === "cell") return writeCell(order, result);
  if (kind.of === "structure") return writeStructure(kind.format, document as CaseOf<"hmm">, result);
  if (kind.of === "particles") {
    if (!result!.concrete) throw new InputError("This experiment has no particles.");
    return { content: (kind.format === "csv" ? particlesToCsv : particlesToVtk)(result!.concrete) };
  }
  if (kind.of === "case") return { content: `${writeJson(document)}\n` };
  if (result!.series.length === 0)
    throw new InputError("This run has no curves. Draw a cut through the structure, or sweep a number.");
  return { content: plotsToCsv(result!) };
}

export async function exportCase(order: ExportOrder, options: RunOptions = {}): Promise<Exported> {
  const { document, kind } = order;
  const obstacle = obstacleTo(kind, document);
  if (obstacle) throw new InputError(obstacle);
  const result = await solve(order, options);
  const converged = result?.converged ?? true;
  const warnings = [...(converged ? [] : [UNCONVERGED]), ...(result?.warnings ?? [])];
  const { content, remarks = [], suffix = kind.of } = write(order, result, warnings);
  const name = `${fileStem(document)}${kind.of === "case" ? "" : `-${suffix}`}.${kind.extension}`;
  return { name, content, remarks, warnings, converged };
}
