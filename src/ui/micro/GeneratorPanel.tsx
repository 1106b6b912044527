import { Dices } from "lucide-react";
import { type ReactElement, useMemo } from "react";
import type * as z from "zod";
import { range } from "../../base/arrays.ts";
import { GENERATOR_SCHEMAS } from "../../case/micro-schema.ts";
import { PATTERN_DIMENSIONS } from "../../geometry/generators/generate.ts";
import type { PatternName } from "../../geometry/generators/pattern.ts";
import type { GeneratedSpec } from "../../micro/medium/medium.ts";
import type { CellValues } from "../../studies/cell/run.ts";
import { NumbersRow } from "../controls/NumbersRow.tsx";
import { SchemaField } from "../controls/SchemaField.tsx";
import { Thumbnail } from "../dialogs/Thumbnail.tsx";
import { shownAt } from "../edits/graded.ts";
import { withMaterial } from "../edits/material.ts";
import { isMadeOfShapes, patterned, phasesFor, starterPattern } from "../edits/patterns.ts";
import { edit, setValue, useCase } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { convertCell } from "../state/shelf.ts";
import { rectangleOf } from "../viewport/layers.ts";
import { materialPicture } from "./pictures.ts";
import { useStandpoint } from "../state/standpoint.ts";

const NAMES: Record<PatternName, string> = {
  discs: "Discs",
  spheres: "Spheres",
  fibres: "Short fibres",
  ellipsoids: "Ellipsoids",
  voronoi: "Grains",
  laminate: "Laminate",
  checkerboard: "Checks",
  honeycomb: "Honeycomb",
  "re-entrant": "Re-entrant",
  gyroid: "Gyroid",
  gaussian: "Gaussian",
};

const OTHER_NAMES: Record<number, Partial<typeof NAMES>> = {
  2: { ellipsoids: "Ellipses" },
  3: { discs: "Long fibres" },
};

const steps = (count: number, step: number): number[] =>
  range(count).map((index) => Number(((index + 1) * step).toFixed(3)));

const STOPS: Record<string, number[]> = {
  fraction: steps(90, 0.01),
  count: [1, 2, 4, 6, 8, 12, 16, 24, 32, 48, 64, 100, 150, 250],
  gap: [0, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 0.75, 1],
  aspect: [1, 2, 3, 4, 5, 6, 8, 10, 15, 20],
  spread: [0, ...steps(18, 5)],
  spacing: [0, ...steps(25, 0.02)],
  boundary: [0, ...steps(10, 0.01)],
  length: [0.05, 0.06, 0.08, 0.1, 0.125, 0.15, 0.2, 0.3],
};

function stopsOf(pattern: PatternName, key: string): number[] | undefined {
  if (key === "angle") return [0, ...(pattern === "fibres" || pattern === "ellipsoids" ? steps(12, 15) : steps(10, 5))];
  if (key === "count" && pattern === "ellipsoids") return STOPS.count.slice(0, -1);
  return pattern === "checkerboard" ? steps(8, 2) : STOPS[key];
}

function PatternButton({ pattern, chosen }: { pattern: PatternName; chosen: boolean }): ReactElement {
  const { dimension } = useCase();
  const picture = useMemo(() => {
    const porous = pattern === "honeycomb" || pattern === "re-entrant";
    const own = pattern === "spheres" ? 3 : 2;
    const spec = {
      micro: starterPattern(pattern, own),
      phases: [{ void: porous }, {}],
      resolution: own === 3 ? 48 : 64,
    };
    const side = porous || pattern === "laminate" || pattern === "checkerboard" || pattern === "gyroid" ? 2 : 1;
    return materialPicture(
      { ...spec, dimension: own, physics: "conduction", plane: "strain" },
      rectangleOf([0, 0], [side, side]),
    );
  }, [pattern]);

  function choose(): void {
    edit((document) => {
      const { micro, phases } = patterned(document, pattern);
      return chosen ? document : { ...withMaterial(document, micro, phases), units: document.units };
    });
  }

  const name = OTHER_NAMES[dimension]?.[pattern] ?? NAMES[pattern];
  return (
    <button type="button" aria-label={name} aria-pressed={chosen} onClick={choose}>
      <Thumbnail picture={picture} label="" size={96} />
      {name}
    </button>
  );
}

function Achieved({ asked }: { asked: number }): ReactElement {
  const { shown, fresh } = useRuns((runs) => runs.cell);
  const meshed = fresh ? (shown?.result.values as CellValues | undefined)?.fractions?.[1] : undefined;
  return (
    <p className="help achieved">
      Asked for {(100 * asked).toFixed(2)} %{meshed !== undefined && `; the mesh holds ${(100 * meshed).toFixed(2)} %`}
    </p>
  );
}

function PatternField({ micro, name }: { micro: GeneratedSpec; name: string }): ReactElement {
  const { dimension } = useCase();
  const path = ["micro", name];
  const change = (value: unknown): void =>
    edit((document) => {
      const next = { ...micro, [name]: value };
      return { ...document, micro: next, phases: phasesFor(document, next) };
    }, name);
  if (micro.pattern === "laminate" && name === "normal") {
    return (
      <NumbersRow
        label="Layers crossed"
        path={path}
        value={range(dimension).map((axis) => micro.normal[axis] ?? 0)}
        refuse={(value) =>
          Number.isInteger(value) && Math.abs(value) <= 64 ? undefined : "Give a whole number up to 64."
        }
      />
    );
  }
  const schema = (GENERATOR_SCHEMAS[micro.pattern].shape as Record<string, z.ZodType>)[name];
  return <SchemaField schema={schema} path={path} stops={stopsOf(micro.pattern, name)} onChange={change} />;
}

const NOT_LISTED = new Set(["kind", "pattern", "seed", "element", "period", "aperiodic"]);

/** The choice of a generator, and its parameters. */
export function GeneratorPanel({ micro }: { micro: GeneratedSpec }): ReactElement {
  const document = useCase();
  const { dimension } = document;
  const x = useStandpoint(document);
  const patterns = (Object.keys(NAMES) as PatternName[]).filter((name) => PATTERN_DIMENSIONS[name].includes(dimension));
  const keys = Object.keys(GENERATOR_SCHEMAS[micro.pattern].shape).filter((key) => !NOT_LISTED.has(key));
  return (
    <>
      <div className="patterns" role="group" aria-label="Pattern">
        {patterns.map((pattern) => (
          <PatternButton key={pattern} pattern={pattern} chosen={pattern === micro.pattern} />
        ))}
      </div>
      {keys.map((key) => (
        <div key={key}>
          <PatternField micro={micro} name={key} />
          {key === "fraction" && "fraction" in micro && <Achieved asked={shownAt<number>(micro.fraction, x)} />}
        </div>
      ))}
      {"seed" in micro && (
        <div className="seed-row">
          <PatternField micro={micro} name="seed" />
          <button
            type="button"
            className="quiet"
            onClick={() => setValue(["micro", "seed"], (micro.seed + 1) % 2 ** 31)}
          >
            <Dices size={14} /> Another seed
          </button>
        </div>
      )}
      <div className="button-row">
        {isMadeOfShapes(micro, dimension) && (
          <button type="button" className="quiet" onClick={() => convertCell("shapes", x)}>
            Edit as shapes
          </button>
        )}
        <button type="button" className="quiet" onClick={() => convertCell("pixels", x)}>
          Edit as pixels
        </button>
      </div>
    </>
  );
}
