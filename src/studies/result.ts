import type { Mesh } from "../geometry/mesh.ts";
import type { Box } from "../micro/medium/medium.ts";
import type { FracturePictures } from "./hmm/fracture/values.ts";
import type { ConcretePictures } from "./concrete/picture.ts";

export interface Series {
  /** The id of the plot that it belongs to. */
  plot: string;
  name: string;
  x: number[];
  y: number[];
  /** Data by default. An envelope is the bold line over data of the same group; a guide is a line to compare with. */
  role?: "data" | "points" | "curve" | "envelope" | "guide";
  /** Series of one group share a colour. */
  group?: number;
  /** Which part of its group's error it is, if it is one. */
  part?: string;
  /** Half the height of each error bar. */
  errors?: number[];
  /** y at each of the result's times. */
  frames?: Float32Array[];
}

export interface Plot {
  id: string;
  title: string;
  xLabel: string;
  yLabel: string;
  logX?: boolean;
  logY?: boolean;
  /** On a logarithmic axis, lesser values are drawn at this level. */
  floor?: number;
}

export interface Field {
  id: string;
  label: string;
  on: "nodes" | "cells";
  values: Float32Array;
  /** Drawn with a colour map that is neutral at zero. */
  signed?: boolean;
  /** The values are logarithms to base 10. */
  logarithmic?: boolean;
  /** The values at each of the result's times. */
  frames?: Float32Array[];
}

/** Of the points of a nonlinear solid: the times of the load steps, and the strains after each. */
export interface PointPaths {
  times: number[];
  strains: Float64Array[];
  /** If it is nonlocal: by step, point and part of its cell. */
  damage?: Float32Array[];
}

export interface StructureFields {
  mesh: Mesh;
  fields: Field[];
  /** By node, then axis. */
  displacement?: Float64Array;
  /** Another solution of the same problem, to show beside it. */
  companion?: { mesh: Mesh; field: Field };
  /** Of a flow: lines that run with it, by point and then axis. */
  streamlines?: Float32Array[];
  /** The points where the micro model is asked; `strain` runs by point, then row. */
  windows?: {
    coordinates: Float64Array;
    cellStart: Int32Array;
    solved: Uint8Array;
    strain?: Float64Array;
    path?: PointPaths;
  };
}

export interface BoxFields {
  box: Box;
  fields: Field[];
  /** By node, then axis. */
  displacement?: Float64Array;
  /** The averaging window as a share of the box, and its kernel from one side of that to the other. */
  filter?: { share: number; profile: number[] };
  /** For a cell solved on a mesh of its own: the true fields, of which those above are samples. */
  meshed?: Pick<StructureFields, "mesh" | "fields" | "displacement">;
  /** For P1-nonconforming elements: the coefficients of the corrector, by node. They are no point values. */
  coefficients?: Float32Array;
  streamlines?: Float32Array[];
  /** For a wave: how fast its front comes in from the faces. */
  speed?: number;
}

/** The local order of convergence as a picture; of a 3D body, a cut through it. */
export interface OrderMap {
  expected: number;
  /** Those of the picture. */
  axes: { axis: number; from: number; to: number; pixels: number }[];
  /** By pixel, the first axis fastest; NaN outside the body, and where there is no error to speak of. */
  orders: Float32Array;
}

export interface Check {
  label: string;
  /** Null if the result has no such number. */
  computed: number | null;
  expected: number;
  /** Absolute. */
  tolerance: number;
  origin: string;
  pass: boolean;
}

export interface Result<Values = Record<string, unknown>> {
  values: Values;
  series: Series[];
  plots: Plot[];
  checks: Check[];
  /** Reasons to doubt or reinterpret the numbers. */
  warnings: string[];
  /** How the numbers were obtained. */
  notes: string[];
  converged: boolean;
  /** The times of the frames of fields and series. */
  times?: number[];
  /** What `times` are if they are no times, such as { name: "Load factor", symbol: "λ" }. They need not then rise. */
  timeAxis?: { name: string; symbol: string };
  /** What depends on the machine and the moment, and so is kept apart from the values. */
  measured?: Record<string, unknown>;
  structure?: StructureFields;
  micro?: BoxFields;
  /** Of a flow on three scales: the finer cell under one place of `micro`, or that cell with all its pores resolved. */
  finer?: BoxFields;
  resolved?: BoxFields;
  orderMap?: OrderMap;
  fracture?: FracturePictures;
  concrete?: ConcretePictures;
}

export function resultOf<Values>(values: Values, rest: Partial<Result> = {}): Result<Values> {
  return { series: [], plots: [], checks: [], warnings: [], notes: [], converged: true, ...rest, values };
}
