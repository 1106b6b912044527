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
}

function isotropic(group: string, rows: [name: string, a: number, E?: number, nu?: number][]): LibraryMaterial[] {
  return rows.map(([name, a, E, nu]) => ({ name, group, a, ...(E !== undefined && { E, nu }) }));
}

/** Round, typical values at room temperature, for teaching and first estimates. A case keeps its own copy of them. */
export const MATERIALS: LibraryMaterial[] = [
  ...isotropic("Metals", [
    ["Steel", 50, 210, 0.3],
    ["Stainless steel", 15, 195, 0.29],
    ["Aluminium", 237, 70, 0.34],
    ["Copper", 400, 125, 0.34],
    ["Titanium alloy", 6.7, 114, 0.34],
    ["Tungsten", 173, 410, 0.28],
  ]),
  ...isotropic("Polymers", [
    ["Epoxy", 0.2, 3.5, 0.35],
    ["Polypropylene", 0.2, 1.5, 0.42],
    ["Nylon", 0.25, 2.8, 0.39],
    ["PEEK", 0.25, 3.7, 0.38],
    ["PLA", 0.13, 3.5, 0.36],
  ]),
  ...isotropic("Fibres", [["Glass fibre", 1.1, 73, 0.22]]),
  {
    name: "Carbon fibre",
    group: "Fibres",
    a: [10, 1, 1],
    stiffness: { kind: "transverse", E1: 230, E2: 15, nu12: 0.2, nu23: 0.3, G12: 15 },
  },
  ...isotropic("Ceramics and concrete", [
    ["Alumina", 30, 380, 0.22],
    ["Silicon carbide", 120, 410, 0.16],
    ["Zirconia", 2.5, 205, 0.3],
    ["Window glass", 1, 70, 0.22],
    ["Concrete", 1.7, 30, 0.2],
    ["Cement paste", 0.8, 18, 0.25],
    ["Granite", 2.8, 55, 0.25],
  ]),
  { name: "Copper crystal", group: "Crystals", a: 400, stiffness: { kind: "cubic", C11: 168, C12: 121, C44: 75 } },
  { name: "Silicon crystal", group: "Crystals", a: 148, stiffness: { kind: "cubic", C11: 166, C12: 64, C44: 80 } },
  ...isotropic("Fluids", [
    ["Air", 0.026],
    ["Water", 0.6],
  ]),
];
