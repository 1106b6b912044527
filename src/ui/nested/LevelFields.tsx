// The settings of one finer level, and the material of a phase's cell.
import { X } from "lucide-react";
import type { ReactElement } from "react";
import { formatPath, type Path } from "../../base/errors.ts";
import { levelKeys } from "../../case/micro-schema.ts";
import { type FinerLevel, nestedVariables } from "../../micro/nested/levels.ts";
import type { Made } from "../../micro/nested/spec.ts";
import { isAnisotropic } from "../../micro/medium/phase-moduli.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { FormulaInput } from "../controls/FormulaInput.tsx";
import { GradedInput } from "../controls/GradedInput.tsx";
import { NumberInput } from "../controls/NumberInput.tsx";
import { objectionOf } from "../controls/SchemaField.tsx";
import { edit, setValue, useCase } from "../state/case-store.ts";
import { useFault } from "../state/run-store.ts";
import { GEOMETRIES, type Geometry, geometryOf, withGeometry, withPhaseNested } from "./edits.ts";

const ELEMENTS = ["Q1", "Q2", "Q3", "Q4", "P1", "P2", "P3", "P4"].map((value) => ({
  value,
  label: `${value}, ${value.startsWith("P") ? "triangles" : "squares"}`,
}));

const COUPLINGS = [
  { value: "periodic", label: "Periodic" },
  { value: "dirichlet", label: "Dirichlet" },
];

/** Which phases of the material at `path` are made of finer cells. A finer cell's own table has their moduli too. */
export function PhaseRows({ made: { phases }, path, depth }: { made: Made; path: Path; depth: number }): ReactElement {
  const { physics } = useCase();
  const key = physics === "conduction" ? "a" : "E";
  return (
    <>
      {phases.map((phase, index) => {
        const name = phase.name || `Phase ${index}`;
        const given = depth > 1 && !phase.void && !phase.cell;
        return (
          <div key={index} className="field-row">
            <span>{name}</span>
            {given &&
              (isAnisotropic(physics, phase) ? (
                <span className="help">tensor</span>
              ) : (
                <GradedInput
                  label={`${key} of ${name} on level ${depth}`}
                  path={[...path, "phases", index, key]}
                  value={phase[key] as number}
                />
              ))}
            {phase.void ? (
              <span className="help">void</span>
            ) : (
              <label className="check">
                <input
                  type="checkbox"
                  aria-label={`${name} on level ${depth} is a finer cell`}
                  checked={phase.cell !== undefined}
                  onChange={({ target }) => edit((now) => withPhaseNested(now, path, index, target.checked))}
                />
                finer cell
              </label>
            )}
          </div>
        );
      })}
    </>
  );
}

function CellMaterial({ made, path, depth }: { made: Made; path: Path; depth: number }): ReactElement {
  const { physics, dimension } = useCase();
  const { micro } = made;
  const geometry = geometryOf(made);
  const offered = (Object.keys(GEOMETRIES) as Geometry[]).filter((own) => dimension > 1 || own !== "acrossY");
  const key = physics === "conduction" ? "a" : "E";
  const measure =
    "fraction" in micro
      ? { label: "Fraction", path: ["fraction"], value: micro.fraction }
      : micro.kind === "shapes" && geometry === "disc"
        ? { label: "Radius", path: ["shapes", 0, "radius"], value: (micro.shapes[0] as { radius: number }).radius }
        : undefined;
  const source = micro.kind === "formula" ? (physics === "elasticity" && micro.C) || micro[key] : undefined;
  const choose = (next: Geometry): void => edit((now) => withGeometry(now, path, next));
  return (
    <>
      <div className="side-by-side">
        <Menu
          label={`Geometry of level ${depth}`}
          choices={offered.map((value) => ({ value, label: GEOMETRIES[value] }))}
          value={geometry}
          onChange={choose}
        />
        {geometry === "copy" && (
          <button type="button" className="quiet" onClick={() => choose("copy")}>
            Copy again
          </button>
        )}
      </div>
      {measure && (
        <div className="field-row">
          <span>{measure.label}</span>
          <GradedInput
            label={`${measure.label} on level ${depth}`}
            path={[...path, "micro", ...measure.path]}
            value={measure.value}
          />
        </div>
      )}
      {micro.kind !== "formula" ? (
        <PhaseRows made={made} path={path} depth={depth} />
      ) : Array.isArray(source) ? (
        <p className="help">A tensor of formulas, which the case file holds.</p>
      ) : (
        <FormulaInput
          label={`${key} on level ${depth}`}
          names={nestedVariables(dimension, micro.nested?.length ?? 0)}
          path={[...path, "micro", key]}
          value={source}
          onChange={(text) => setValue([...path, "micro", key], text, formatPath(path))}
        />
      )}
    </>
  );
}

export function LevelFields({ level, onRemove }: { level: FinerLevel; onRemove?: () => void }): ReactElement {
  const { path, depth, name, made } = level;
  const faulty = useFault([...path, "resolution"]) !== undefined;
  const number = (key: "resolution" | "size" | "ratio", label: string): ReactElement => (
    <div className="field-row">
      <span>{label}</span>
      <NumberInput
        label={`${label} on level ${depth}`}
        value={level[key]}
        faulty={faulty && key === "resolution"}
        refuse={objectionOf(levelKeys[key])}
        onChange={(value) => setValue([...path, key], value, formatPath([...path, key]))}
      />
    </div>
  );
  return (
    <fieldset className="inset nested-fields" aria-label={`Level ${depth}: ${name}`}>
      <header>
        <b>Level {depth}</b> <span className="help">{name}</span>
        {onRemove && <IconButton icon={X} label={`Remove level ${depth}`} onClick={onRemove} />}
      </header>
      {made && <CellMaterial made={made} path={path} depth={depth} />}
      {number("resolution", "Elements n")}
      <div className="side-by-side">
        <Menu
          label={`Element on level ${depth}`}
          choices={ELEMENTS}
          value={level.element}
          onChange={(element) => setValue([...path, "element"], element)}
        />
        <Menu
          label={`Coupling on level ${depth}`}
          choices={COUPLINGS}
          value={level.coupling}
          onChange={(kind) => setValue([...path, "method"], { kind })}
        />
      </div>
      {number("size", "Size δ/ε")}
      {!level.collocated && number("ratio", "ε over the ε above")}
    </fieldset>
  );
}
