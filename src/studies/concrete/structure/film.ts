// The frames of a structure's run: its hexahedra, the RVE of each enriched one, and the full particle model.
import { filled } from "../../../base/arrays.ts";
import { symmetricSpectrum } from "../../../linalg/dense.ts";
import type { BrickMesh } from "../../../macro/hexahedra/brick-mesh.ts";
import type { Field } from "../../result.ts";
import type { HexahedraGeometry, HexahedraPicture, ParticleGeometry, ParticlePicture, Trace } from "../picture.ts";
import type { ParticleFrame } from "./full-model.ts";
import type { HexahedraName } from "./hand.ts";
import type { HexahedraReport } from "./hexahedra-model.ts";
import { SAMPLES_PER_FRAME } from "./plan.ts";
import type { Standing } from "./record.ts";
import { MODEL_LABELS } from "./values.ts";

export const LOAD_PLOT = "load";

type Heading = Omit<Field, "values" | "frames">;

const OPENING: Heading = { id: "opening", label: "Crack opening, mm", on: "cells" };
const DISPLACEMENT: Heading = { id: "displacement", label: "Displacement, mm", on: "nodes" };

/** One field's frames, which start with some of zeros. */
class Reel {
  private readonly heading: Heading;
  readonly frames: Float32Array[];

  constructor(heading: Heading, size: number, blank = 1) {
    this.heading = heading;
    this.frames = filled(blank, new Float32Array(size));
  }

  get field(): Field {
    return { ...this.heading, values: this.frames.at(-1)!, frames: [...this.frames] };
  }
}

function traceOf({ x, y }: Standing["curve"]): Trace {
  const atFrames = (values: number[]): number[] => values.filter((_, sample) => sample % SAMPLES_PER_FRAME === 0);
  return { plot: LOAD_PLOT, x: atFrames(x), y: atFrames(y) };
}

export class ParticleFilm {
  private readonly heading: Pick<ParticlePicture, "id" | "label" | "geometry" | "element">;
  private readonly openings: Reel;
  private readonly displacements: Reel;

  constructor(heading: ParticleFilm["heading"], blank = 1) {
    const { facets, centres } = heading.geometry;
    this.heading = heading;
    this.openings = new Reel(OPENING, facets!.length / 9, blank);
    this.displacements = new Reel(DISPLACEMENT, centres.length, blank);
  }

  shoot({ openings, displacement }: ParticleFrame): void {
    this.openings.frames.push(openings);
    this.displacements.frames.push(displacement);
  }

  picture(curve: Standing["curve"]): ParticlePicture {
    const { openings, displacements } = this;
    return { ...this.heading, fields: [openings.field], displacement: displacements.field, trace: traceOf(curve) };
  }
}

/** By hexahedron, the greatest eigenvalue; `shear` turns the last three entries into a tensor's. */
function principal(voigt: Float64Array, shear: number): Float32Array {
  return new Float32Array(voigt.length / 6).map((_, brick) => {
    const [xx, yy, zz, yz, xz, xy] = voigt
      .subarray(6 * brick)
      .slice(0, 6)
      .map((entry, row) => (row < 3 ? entry : shear * entry));
    const tensor = [
      [xx, xy, xz],
      [xy, yy, yz],
      [xz, yz, zz],
    ];
    return Math.max(...symmetricSpectrum(tensor).values);
  });
}

const HEXAHEDRA_FIELDS: [Heading, (report: HexahedraReport) => Float32Array][] = [
  [{ ...OPENING, label: "Widest crack in the RVE, mm" }, ({ openings }) => openings],
  [{ id: "strain", label: "Greatest principal strain", on: "cells" }, ({ strains }) => principal(strains, 0.5)],
  [
    { id: "stress", label: "Greatest principal stress, MPa", on: "cells", signed: true },
    ({ stresses }) => principal(stresses, 1),
  ],
  [
    { id: "stress-xx", label: "Stress σxx, MPa", on: "cells", signed: true },
    ({ stresses, openings }) => openings.map((_, brick) => stresses[6 * brick]),
  ],
];

export function hexahedraGeometry({ nodes, cells }: BrickMesh): HexahedraGeometry {
  return { nodes: Float32Array.from(nodes), cells };
}

export class HexahedraFilm {
  private readonly name: HexahedraName;
  private readonly geometry: HexahedraGeometry;
  private readonly cellOf: (brick: number) => ParticleGeometry;
  private readonly attachedAt: Int32Array;
  private readonly fields: Reel[];
  private readonly displacements: Reel;
  private readonly rves = new Map<number, ParticleFilm>();

  constructor(name: HexahedraName, geometry: HexahedraGeometry, cellOf: HexahedraFilm["cellOf"]) {
    const count = geometry.cells.length / 8;
    this.name = name;
    this.geometry = geometry;
    this.cellOf = cellOf;
    this.attachedAt = new Int32Array(count).fill(name === "everywhere" ? 0 : -1);
    this.fields = HEXAHEDRA_FIELDS.map(([heading]) => new Reel(heading, count));
    this.displacements = new Reel(DISPLACEMENT, geometry.nodes.length);
  }

  shoot(report: HexahedraReport): void {
    const frame = this.displacements.frames.push(report.displacement) - 1;
    HEXAHEDRA_FIELDS.forEach(([, valuesOf], at) => this.fields[at].frames.push(valuesOf(report)));
    for (const [element, inside] of report.rves) {
      if (this.attachedAt[element] < 0) this.attachedAt[element] = frame;
      if (!inside) continue;
      if (!this.rves.has(element)) {
        const heading = { id: `rve-${element}`, label: `RVE of element ${element + 1}`, element };
        this.rves.set(element, new ParticleFilm({ ...heading, geometry: this.cellOf(element) }, frame));
      }
      this.rves.get(element)!.shoot(inside);
    }
  }

  picture(curve: Standing["curve"]): HexahedraPicture {
    return {
      id: this.name,
      label: MODEL_LABELS[this.name],
      geometry: this.geometry,
      attachedAt: this.attachedAt.slice(),
      fields: this.fields.map(({ field }) => field),
      displacement: this.displacements.field,
      trace: traceOf(curve),
    };
  }

  /** In the order of their elements, which does not depend on the threads. */
  rvePictures(curve: Standing["curve"]): ParticlePicture[] {
    return [...this.rves].sort(([a], [b]) => a - b).map(([, film]) => film.picture(curve));
  }
}
