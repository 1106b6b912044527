// What can be exported. The writers are loaded apart from this list, since they run the solver.
import { isFlow } from "../../micro/pores/kinds.ts";
import type { Case } from "../../studies/registry.ts";

export const SUBJECTS = {
  tensor: "Effective tensor",
  cell: "Cell",
  structure: "Structure",
  particles: "Particles",
  series: "Plots",
  case: "Case",
};
export type Subject = keyof typeof SUBJECTS;

export interface ExportKind {
  of: Subject;
  format: string;
  label: string;
  help: string;
  extension: string;
  /** Text that is meant to be pasted somewhere. */
  snippet?: boolean;
  /** The run whose result it writes: that of the unit cell, or of the case's study. */
  needs?: "cell" | "study";
}

type Row = [format: string, extension: string, label: string, help: string, needs?: ExportKind["needs"]];

const GMSH: Row[] = [
  ["msh", "msh", "Gmsh 4.1", "The mesh, with a physical group for each region and boundary."],
  ["msh2", "msh", "Gmsh 2.2", "The mesh with its physical groups, in the older format that more programs read."],
];

const ROWS: Record<Subject, Row[]> = {
  tensor: [
    ["latex", "tex", "LaTeX", "A matrix for a paper; it needs amsmath."],
    ["numpy", "py", "NumPy code", "An array to paste into Python."],
    ["abaqus", "inp", "Abaqus card", "A *MATERIAL block, with the entries in Abaqus's order."],
    ["csv", "csv", "CSV", "One row per entry, labelled by its tensor indices."],
    ["npy", "npy", ".npy", "For numpy.load. The file's name gives the order of its rows."],
  ],
  cell: [
    ["vti", "vti", ".vti", "The phases and fields on the grid, for ParaView.", "cell"],
    ["vtu", "vtu", ".vtu", "The mesh that was solved, with its phases and fields, for ParaView or meshio.", "cell"],
    ["csv", "csv", "CSV", "The phase and fields at the centre of each element.", "cell"],
    ["png", "png", "PNG", "One grey per phase, or the modulus from least to greatest. It opens again as a cell."],
    ["svg", "svg", "SVG", "A drawing with one colour per phase."],
    ...GMSH.map((row): Row => [row[0], row[1], row[2], row[3], "cell"]),
  ],
  structure: [
    ["vtu", "vtu", ".vtu", "The mesh with its solution, for ParaView or meshio.", "study"],
    ["csv", "csv", "CSV, nodes", "The solution at each node.", "study"],
    ["csv-cells", "csv", "CSV, elements", "The fluxes or stresses, and the tensor, in each element.", "study"],
    ["csv-boundaries", "csv", "CSV, grain boundaries", "The ends and the damage of each cohesive element.", "study"],
    ...GMSH,
    ["dat", "zip", ".dat files", "Coordinates, Elements3, Elements4, Dirichlet and Neumann, in one zip."],
  ],
  particles: [
    ["csv", "csv", "CSV", "The centre and the diameter of each particle, in mm.", "study"],
    [
      "paraview",
      "zip",
      ".vtu files",
      "Particles, cracks and hexahedra at the end of the run, for ParaView, in one zip.",
      "study",
    ],
  ],
  series: [["csv", "csv", "CSV", "Every curve of every plot, one row per point.", "study"]],
  case: [["json", "json", "Case file", "Everything that a run depends on. It opens here, and with homlab run."]],
};

export const EXPORT_KINDS: ExportKind[] = Object.entries(ROWS).flatMap(([of, rows]) =>
  rows.map(([format, extension, label, help, needs]) => ({
    of: of as Subject,
    format,
    extension,
    label,
    help,
    needs: of === "tensor" ? "cell" : needs,
    snippet: of === "tensor" && format !== "npy",
  })),
);

/** Why a case has nothing to export in this way, if it has not. */
export function obstacleTo({ of, format, needs }: ExportKind, document: Case): string | undefined {
  const { study, micro, dimension } = document;
  if (study === "concrete")
    return ["particles", "series", "case"].includes(of)
      ? undefined
      : "Of concrete, the particles and the plots are exported.";
  if (of === "particles") return "Only a case of concrete has particles.";
  if (format === "abaqus" && isFlow(document)) return "A permeability has no Abaqus card here.";
  if (of === "structure" && study !== "hmm") return "The case has no structure.";
  const breaks = study === "hmm" && document.macro.solver === "fracture";
  if (format === "csv-boundaries" && !breaks) return "Only a part that breaks has grain boundaries.";
  if (breaks && (of === "tensor" || of === "cell")) return "A part that breaks has grains in the place of a unit cell.";
  if (of === "series" && study === "cell" && (document.vary ?? document.convergence ?? document.test) === undefined)
    return "A single cell has no curves.";
  if (needs === "cell" && micro.kind === "random" && study !== "cell") return "A random medium has no unit cell.";
  if (format === "svg" && (dimension !== 2 || micro.kind === "formula" || micro.kind === "random"))
    return "SVG is for 2D cells made of phases.";
  return format === "dat" && dimension === 1 ? "The .dat files are for 2D and 3D." : undefined;
}

/** The start of the names of a case's files. */
export function fileStem({ title }: Case): string {
  return (
    title
      ?.toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join("-")
      .slice(0, 60) || "case"
  );
}
