import type { ReactElement, ReactNode } from "react";
import { entryOf, withPlainRegion, withRegionRenamed } from "../edits/regions.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { editPart } from "../structure/editor-store.ts";

interface Props {
  document: HmmDocument;
  region: string;
  /** The fields of its plain material. */
  children: ReactNode;
}

/** What a region of a breaking part holds: the grains, their mean, or a plain material. */
export function RegionRole({ document, region, children }: Props): ReactElement {
  const { zone = region } = document.macro.fracture ?? {};
  const plain = entryOf(document, region)?.plain;

  function choose(own: boolean): void {
    const [{ E, nu, stiffness } = {}] = document.phases;
    editPart((now) =>
      own
        ? withPlainRegion(now, region, stiffness ? { stiffness } : { E, nu })
        : { ...now, materials: withRegionRenamed(now, region).materials },
    );
  }

  return (
    <>
      {!plain && <p className="help">{zone === region ? "It holds grains." : "Linear, as stiff as the mean grain."}</p>}
      {(plain || document.macro.fracture?.zone !== region) && (
        <label className="check">
          <input type="checkbox" checked={plain !== undefined} onChange={(event) => choose(event.target.checked)} />A
          plain material of its own
        </label>
      )}
      {plain && children}
    </>
  );
}
