// Fields that gain a frame with each load step.
import { subscript } from "../../base/text.ts";
import { magnitude, splitComponents } from "../fields.ts";
import type { Field } from "../result.ts";

export function displacementFields(u: Float64Array, dimension: number): Field[] {
  const parts = splitComponents(u, dimension);
  return [
    { id: "solution", label: "Displacement |u|", on: "nodes", values: magnitude(parts) },
    ...parts.map((values, axis): Field => {
      return {
        id: `u${axis + 1}`,
        label: `Displacement u${subscript(`${axis + 1}`)}`,
        on: "nodes",
        values,
        signed: true,
      };
    }),
  ];
}

export class Reel {
  /** The first frame is the body at rest. */
  readonly times = [0];
  private filmed: Field[] = [];

  /** Every call brings the same fields. */
  add(time: number, fields: readonly Field[]): void {
    this.times.push(time);
    this.filmed = fields.map((field, k) => {
      const frames = this.filmed[k]?.frames ?? [new Float32Array(field.values.length)];
      return { ...field, frames: [...frames, field.values] };
    });
  }

  get fields(): Field[] {
    return this.filmed;
  }
}
