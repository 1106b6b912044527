import { type CSSProperties, memo, type ReactElement } from "react";
import { counted } from "../../base/text.ts";
import type { Matrix } from "../../linalg/dense.ts";
import type { CellValues } from "../../studies/cell/run.ts";
import { figure } from "../format.ts";

interface TableProps {
  tensor: Matrix;
  order: readonly string[];
  /** Entries below this share of their diagonals are solver noise, and shown as 0. */
  tolerance: number;
}

/** An entry far below its diagonals is known to fewer digits than they are. */
function entryText(tensor: Matrix, i: number, j: number, tolerance: number): string {
  const digits = tensor.length > 3 ? 4 : 7;
  const share = Math.abs(tensor[i][j]) / Math.sqrt(Math.abs(tensor[i][i] * tensor[j][j]));
  if (share < 0.1 * tolerance) return figure(0, digits);
  const lost = share < 1 ? Math.floor(-Math.log10(share)) : 0;
  return figure(tensor[i][j], Math.max(3, digits - lost));
}

function TensorTable({ tensor, order, tolerance }: TableProps): ReactElement {
  const symbol = order[0].length === 1 ? "k" : "C";
  const texts = tensor.map((row, i) => row.map((_, j) => entryText(tensor, i, j, tolerance)));
  // The style sheet shrinks the type until this many characters fit, since a clipped exponent is a wrong number.
  const characters = texts.reduce((sum, _, j) => sum + Math.max(4, ...texts.map((row) => row[j].length)), 0);
  return (
    <div className="tensor-holder" style={{ "--characters": characters, "--columns": tensor.length } as CSSProperties}>
      <table className="tensor">
        <tbody>
          {texts.map((row, i) => (
            <tr key={i}>
              {row.map((text, j) => (
                <td key={j} className={j < i ? "mirror" : undefined}>
                  <span className="symbol">
                    <i>{symbol}</i>
                    <sub>{order[i] + order[j]}</sub>
                  </span>{" "}
                  <span data-entry={symbol + order[i] + order[j]}>{text}</span>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

const MEANINGS: Record<string, string> = {
  k: "Principal conductivity",
  angle: "Direction of the greatest conductivity",
  E: "Young's modulus",
  G: "Shear modulus",
  nu: "Poisson's ratio",
  K: "Bulk modulus",
  alpha: "Thermal expansion; in plane strain, with the body held along z",
};

function Constant({ name, value }: { name: string; value: number }): ReactElement {
  const [, letter, index] = /^(\D+)(\d*)$/.exec(name)!;
  return (
    <li title={MEANINGS[letter]}>
      <span className="symbol">
        <i>{{ nu: "ν", angle: "θ", alpha: "α" }[letter] ?? letter}</i>
        <sub>{letter === "k" ? "I".repeat(Number(index)) : index}</sub>
      </span>{" "}
      {figure(letter === "angle" && Math.abs(value) < 1e-3 ? 0 : value)}
      {letter === "angle" && "°"}
    </li>
  );
}

function Expansions({ alpha, order, tolerance }: { alpha: number[] } & Omit<TableProps, "tensor">): ReactElement {
  const noise = tolerance * Math.max(...alpha.map(Math.abs));
  return (
    <ul className="constants" aria-label="Thermal expansion">
      <li>Expansion per degree</li>
      {order.map((label, row) => {
        const normal = label[0] === label[1];
        const value = Math.abs(alpha[row]) > noise ? alpha[row] / (normal ? 1 : 2) : 0;
        return (normal || value !== 0) && <Constant key={label} name={`alpha${label}`} value={value} />;
      })}
    </ul>
  );
}

function meshInWords({ elements, mesh }: CellValues): string {
  if (!mesh) return `${elements.join(" × ")} elements`;
  if (elements.length > 1) return `${elements.join(" × ")} elements of degree ${mesh.degree}`;
  const angle = mesh.smallestAngle === undefined ? "" : `, no angle under ${Math.floor(mesh.smallestAngle)}°`;
  return `${counted(mesh.cells, "element")} of degree ${mesh.degree}${angle}`;
}

export const TensorCard = memo(function TensorCard({
  values,
  tolerance,
  unit,
  notes,
}: {
  values: CellValues;
  tolerance: number;
  unit: string | undefined;
  notes: readonly string[];
}): ReactElement {
  return (
    <>
      <TensorTable tensor={values.tensor} order={values.order} tolerance={tolerance} />
      <ul className="constants" aria-label="Engineering constants">
        {Object.entries(values.constants).map(([name, value]) => (
          <Constant key={name} name={name} value={value} />
        ))}
      </ul>
      {values.expansion?.alpha && (
        <Expansions alpha={values.expansion.alpha} order={values.order} tolerance={tolerance} />
      )}
      <p className="help">
        {unit && <strong>In {unit}. </strong>}
        {values.convention}; {meshInWords(values)}. {notes.join(" ")}
      </p>
    </>
  );
});
