import type { Stiffness } from "./anisotropy.ts";

export interface LibraryMaterial {
  name: string;
  group: string;
  /** In W/(m K); a list gives the principal values. */
  a: number | number[];
  /** In GPa. A fluid has no stiffness. */
  E?: number;
  nu?: number;
  stiffness?: Stiffness;
  /** In 1/K; a list gives the principal values. */
  alpha?: number | number[];
}

type Row = [name: string, a: number, ...solid: [] | [E: number, nu: number, alpha: number]];

function isotropic(group: string, rows: Row[]): LibraryMaterial[] {
  return rows.map(([name, a, E, nu, alpha]) => ({ name, group, a, ...(E !== undefined && { E, nu, alpha }) }));
}

/** Round, typical values at room temperature, for teaching and first estimates. A case keeps its own copy of them. */
export const MATERIALS: LibraryMaterial[] = [
  ...isotropic("Metals", [
    ["Steel", 50, 210, 0.3, 12e-6],
    ["Stainless steel", 15, 195, 0.29, 17e-6],
    ["Aluminium", 237, 70, 0.34, 23e-6],
    ["Copper", 400, 125, 0.34, 17e-6],
    ["Titanium alloy", 6.7, 114, 0.34, 8.6e-6],
    ["Tungsten", 173, 410, 0.28, 4.5e-6],
  ]),
  ...isotropic("Polymers", [
    ["Epoxy", 0.2, 3.5, 0.35, 60e-6],
    ["Polypropylene", 0.2, 1.5, 0.42, 120e-6],
    ["Nylon", 0.25, 2.8, 0.39, 85e-6],
    ["PEEK", 0.25, 3.7, 0.38, 47e-6],
    ["PLA", 0.13, 3.5, 0.36, 70e-6],
  ]),
  ...isotropic("Fibres", [["Glass fibre", 1.1, 73, 0.22, 5e-6]]),
  {
    name: "Carbon fibre",
    group: "Fibres",
    a: [10, 1, 1],
    stiffness: { kind: "transverse", E1: 230, E2: 15, nu12: 0.2, nu23: 0.3, G12: 15 },
    alpha: [-0.5e-6, 10e-6, 10e-6],
  },
  ...isotropic("Ceramics and concrete", [
    ["Alumina", 30, 380, 0.22, 7e-6],
    ["Silicon carbide", 120, 410, 0.16, 4e-6],
    ["Zirconia", 2.5, 205, 0.3, 10e-6],
    ["Window glass", 1, 70, 0.22, 9e-6],
    ["Concrete", 1.7, 30, 0.2, 10e-6],
    ["Cement paste", 0.8, 18, 0.25, 17e-6],
    ["Granite", 2.8, 55, 0.25, 8e-6],
  ]),
  {
    name: "Copper crystal",
    group: "Crystals",
    a: 400,
    stiffness: { kind: "cubic", C11: 168, C12: 121, C44: 75 },
    alpha: 17e-6,
  },
  {
    name: "Silicon crystal",
    group: "Crystals",
    a: 148,
    stiffness: { kind: "cubic", C11: 166, C12: 64, C44: 80 },
    alpha: 2.6e-6,
  },
  ...isotropic("Fluids", [
    ["Air", 0.026],
    ["Water", 0.6],
  ]),
];
