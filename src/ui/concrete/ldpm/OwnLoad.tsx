import type { ReactElement } from "react";
import * as z from "zod";
import { filled, range } from "../../../base/arrays.ts";
import { subscript } from "../../../base/text.ts";
import { sectionOf } from "../../../studies/concrete/settings.ts";
import { NumberInput } from "../../controls/NumberInput.tsx";
import { objectionOf } from "../../controls/SchemaField.tsx";
import { setSetting, useConcrete } from "../state.ts";

const VOIGT = ["11", "22", "33", "23", "13", "12"];
const tooLarge = objectionOf(z.number().min(-1).max(1));

/** The strain and the curvature at the end of the user's own load path. */
export function OwnLoad(): ReactElement {
  const { strain = filled(6, null), curvature = filled(3, [0, 0, 0]) } = sectionOf(useConcrete(), "paths");
  return (
    <fieldset className="inset" aria-label="Your own load">
      <span>Strain at the end; empty is free of stress</span>
      <div className="entries">
        {VOIGT.map((pair, row) => (
          <div key={pair}>
            γ{subscript(pair)}
            <NumberInput
              label={`Strain ${pair}`}
              value={strain[row] ?? undefined}
              placeholder="free"
              refuse={tooLarge}
              onChange={(next) => setSetting("paths", "strain", strain.with(row, next ?? null), `strain ${row}`)}
            />
          </div>
        ))}
      </div>
      <span>Curvature at the end, 1/mm</span>
      <div className="entries">
        {range(9).map((entry) => {
          const [i, j] = [Math.floor(entry / 3), entry % 3];
          const set = (next: number): number[][] => curvature.with(i, curvature[i].with(j, next));
          return (
            <div key={entry}>
              κ{subscript(`${i + 1}${j + 1}`)}
              <NumberInput
                label={`Curvature ${i + 1}${j + 1}`}
                value={curvature[i][j]}
                refuse={tooLarge}
                onChange={(next) => setSetting("paths", "curvature", set(next!), `curvature ${entry}`)}
              />
            </div>
          );
        })}
      </div>
    </fieldset>
  );
}
