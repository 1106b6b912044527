// What the library promises. The build ships this file as its declarations, so it may have no import but this one.
import type { Case, CaseInput } from "../studies/registry.ts";

export type Tensor = number[][];

export interface Series {
  /** The id of the plot that it belongs to. */
  plot: string;
  name: string;
  x: number[];
  /** A gap is NaN. */
  y: number[];
  /** Half the height of each error bar. */
  errors?: number[];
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
  checks: Check[];
  /** Reasons to doubt or reinterpret the numbers. */
  warnings: string[];
  /** How the numbers were obtained. */
  notes: string[];
  /** A run that did not converge still resolves, so look here. */
  converged: boolean;
  /** What depends on the machine and the moment. */
  measured?: Record<string, unknown>;
}

/** What `homlab run` prints. */
export interface Report<Values = Record<string, unknown>> extends Result<Values> {
  seconds: number;
}

export interface VaryValues {
  label: string;
  /** The swept number at each point. */
  values: number[];
  /** One per output, with null at a point that has no answer. */
  curves: { output: string; label: string; values: (number | null)[] }[];
  problems: { value: number; message: string }[];
}

export interface ConvergenceValues {
  against: "H" | "h";
  /** The norms and entries whose errors are measured. */
  measures: string[];
  curves: {
    name: string;
    levels: { H?: number; h: number; unknowns: number }[];
    fits: Record<string, { slope?: number }>;
  }[];
  problems: { level: string; message: string }[];
}

/** The main values of each study. The case format describes the others. */
export interface StudyValues {
  cell: {
    tensor: Tensor;
    /** The tensor indices of its rows and columns. */
    order: string[];
    constants: Record<string, number>;
    fractions?: number[];
    iterations: number;
    /** Per degree, in Voigt order: the strain of the free cell, and C times that. */
    expansion?: { alpha?: number[]; beta: number[] };
    vary?: VaryValues;
    convergence?: ConvergenceValues;
  };
  hmm: {
    energy: number;
    /** A number per probe; for elasticity, its displacement vector. */
    probes: (number | number[])[];
    min: number;
    max: number;
    /** Per probe, the recovered stress or flux. */
    recovery?: { order: string[]; probes: number[][]; max: number };
    vary?: VaryValues;
    convergence?: ConvergenceValues;
  };
  resonance: {
    reference: Tensor;
    estimates: { method: number; R: number; tensor: Tensor; error: number; rms?: number; standardError?: number }[];
    curves: { name: string; slope?: number }[];
  };
}

export type ValuesOf<Study> = (Study extends keyof StudyValues ? StudyValues[Study] : unknown) &
  Record<string, unknown>;

export interface Progress {
  /** Of the present stage, from 0 to 1. */
  share: number;
  label: string;
}

export interface RunSettings {
  /** The number of cores by default. It does not change the result. */
  threads?: number;
  onProgress?: (progress: Progress) => void;
  /** Ends the run at once, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface RunOptions {
  /** Looked at whenever there is progress. */
  signal?: AbortSignal;
  /** Told the expected seconds before the heavy work starts; it may throw to decline. */
  onForecast?: (seconds: number) => void;
  onProgress?: (progress: Progress) => void;
  onPartial?: (result: Result<object>) => void;
}

/** A fault in the case, as opposed to a fault in the lab. */
export declare class InputError extends Error {
  constructor(reason: string, place?: InputError["place"]);
  /** Where in the case, and where in the structure. */
  readonly place: { path?: readonly (string | number)[]; point?: readonly number[] };
  /** The message without the leading path. */
  readonly reason: string;
}

/** Runs a case, given as an object, as JSON text or as a link, on threads of its own. Bad input rejects with an `InputError`. */
export declare function run<Study extends CaseInput["study"]>(
  source: CaseInput & { study: Study },
  settings?: RunSettings,
): Promise<Report<ValuesOf<Study>>>;
export declare function run<const Source>(source: Source & Unchecked<Source>, settings?: RunSettings): Promise<Report>;

/** Text, or an object of which the compiler does not know the study. Only the run can check those. */
export type Unchecked<Source> = Source extends { study: infer Study }
  ? string extends Study
    ? unknown
    : never
  : unknown;

/** Checks the structure of a case and fills in its defaults, or throws an `InputError`. */
export declare function parseCase(value: unknown): Case;

/** The same for JSON text or a link. */
export declare function readCase(text: string): Case;

/** The link that opens a case in the lab at the address `base`. */
export declare function linkTo(document: Case, base: string): string;

/** Runs a checked case on the calling thread, which it keeps busy. */
export declare function runCase(document: Case, options?: RunOptions): Promise<Result<object>>;
