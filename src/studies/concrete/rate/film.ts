// The frames of a specimen's struts, and the force through each of its cross-sections.
import { clamp, range } from "../../../base/arrays.ts";
import { doublesAt, withArena } from "../../../kernels/heap.ts";
import { inner } from "../../../linalg/dense.ts";
import { entryOf, NODE_SIZE } from "../../../micro/particles/lattice.ts";
import type { Field, Series } from "../../result.ts";
import type { ParticlePicture, Trace } from "../picture.ts";
import type { StrutModel } from "./model.ts";
import type { Rig } from "./rig.ts";
import type { Crack } from "./values.ts";

/** Strut values kept for each field over all frames. */
const BUDGET = 3e6;
const LEAST_FRAMES = 12;
const SECTIONS = 60;

/** How many frames follow the first. */
export function frameCount({ struts }: Rig, wanted: number): number {
  return clamp(Math.floor(BUDGET / struts.length.length), LEAST_FRAMES, wanted);
}

/** By strut, the rig's axis in the strut's own frame. */
function axisByStrut({ body: { lattice }, rig }: StrutModel): Float64Array {
  const components = new Float64Array(3 * lattice.count);
  for (const component of range(3)) {
    withArena((arena) => {
      const units = arena.doubles(3 * lattice.slotCount);
      const view = doublesAt(units, 3 * lattice.slotCount);
      for (const slot of lattice.slotOf) view[entryOf(slot, component)] = 1;
      for (let strut = 0; strut < lattice.count; strut++)
        components[3 * strut + component] = inner(lattice.vectorAt(units, strut), rig.axis);
    });
  }
  return components;
}

export class StrutFilm {
  private readonly openings: Float32Array[] = [];
  private readonly stresses: Float32Array[] = [];
  private readonly displacements: Float32Array[] = [];
  private readonly profiles: Float32Array[] = [];
  private readonly model: StrutModel;
  private readonly axis: Float64Array;

  constructor(model: StrutModel) {
    this.model = model;
    this.axis = axisByStrut(model);
  }

  shoot(): void {
    const { body, law, rig } = this.model;
    const { q } = body;
    const displacement = new Float32Array(3 * rig.mesh.nodeCount);
    for (let at = 0; at < displacement.length; at++) displacement[at] = q[NODE_SIZE * Math.floor(at / 3) + (at % 3)];
    const forces = this.axialForces();
    this.displacements.push(displacement);
    this.openings.push(law.openings(body));
    this.stresses.push(this.meanStresses(forces));
    this.profiles.push(this.sectionStresses(forces));
  }

  /** With `wave`, the stress comes before the cracks. */
  picture(label: string, trace: Trace, wave = false): ParticlePicture {
    const field = (id: string, name: string, frames: Float32Array[], on: Field["on"] = "cells"): Field => {
      return { id, label: name, on, values: frames[frames.length - 1], frames: [...frames] };
    };
    const fields = [
      field("opening", "Crack opening, mm", this.openings),
      { ...field("stress", "Axial stress, MPa", this.stresses), signed: true },
    ];
    return {
      id: "specimen",
      label,
      geometry: this.model.rig.geometry,
      fields: wave ? fields.toReversed() : fields,
      displacement: field("displacement", "Displacement, mm", this.displacements, "nodes"),
      trace,
    };
  }

  /** The force through each cross-section over the nominal area, in each frame. */
  profile(plot: string, name: string, group: number): Series {
    const x = range(SECTIONS).map((section) => ((section + 0.5) * this.model.rig.length) / SECTIONS);
    return { plot, name, group, role: "curve", x, y: [...this.profiles.at(-1)!], frames: [...this.profiles] };
  }

  /** The middle of the strut that is most open, and by how much; by default in the last frame. Null if none has cracked. */
  widestCrack(openings = this.openings[this.openings.length - 1]): Crack | null {
    const { mesh, struts } = this.model.rig;
    const widest = openings.reduce((best, opening, strut) => (opening > openings[best] ? strut : best), 0);
    if (openings[widest] === 0) return null;
    const [i, j] = [struts.first[widest], struts.second[widest]];
    const at = range(3).map((axis) => (mesh.positions[3 * i + axis] + mesh.positions[3 * j + axis]) / 2);
    return { at, opening: openings[widest] };
  }

  /** By strut, the axial part of the force on its first node. */
  private axialForces(): Float64Array {
    const { body, rig } = this.model;
    const { slotOf, slotCount } = body.lattice;
    const traction = doublesAt(body.traction, 3 * slotCount);
    const forces = new Float64Array(slotOf.length);
    for (let strut = 0; strut < slotOf.length; strut++) {
      for (let component = 0; component < 3; component++)
        forces[strut] += traction[entryOf(slotOf[strut], component)] * this.axis[3 * strut + component];
      forces[strut] *= rig.struts.area[strut];
    }
    return forces;
  }

  /** A strut's own stress depends on its direction, so it shows that of the concrete about its two nodes. */
  private meanStresses(forces: Float64Array): Float32Array {
    const { heights, struts } = this.model.rig;
    const { first, second, area, length } = struts;
    const [moments, volumes] = [0, 1].map(() => new Float64Array(heights.length));
    for (let strut = 0; strut < forces.length; strut++) {
      const moment = forces[strut] * (heights[second[strut]] - heights[first[strut]]);
      moments[first[strut]] += moment;
      moments[second[strut]] += moment;
      volumes[first[strut]] += area[strut] * length[strut];
      volumes[second[strut]] += area[strut] * length[strut];
    }
    const stresses = new Float32Array(forces.length);
    for (let strut = 0; strut < forces.length; strut++)
      stresses[strut] =
        (moments[first[strut]] + moments[second[strut]]) / (volumes[first[strut]] + volumes[second[strut]]);
    return stresses;
  }

  private sectionStresses(forces: Float64Array): Float32Array {
    const { heights, struts, length, area } = this.model.rig;
    const nextSection = (node: number): number =>
      clamp(Math.ceil((SECTIONS * heights[node]) / length - 0.5), 0, SECTIONS);
    const changes = new Float64Array(SECTIONS + 1);
    for (let strut = 0; strut < forces.length; strut++) {
      changes[nextSection(struts.first[strut])] += forces[strut];
      changes[nextSection(struts.second[strut])] -= forces[strut];
    }
    let force = 0;
    return new Float32Array(SECTIONS).map((_, section) => (force += changes[section]) / area);
  }
}
