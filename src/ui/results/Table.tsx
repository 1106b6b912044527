import type { ReactElement } from "react";
import { figure } from "../format.ts";
import "../styles/comparison.css";

interface TableProps {
  /** The heading of the first column, which holds the rows' own. */
  corner?: string;
  heads: readonly string[];
  /** A missing number is a dash. */
  rows: readonly (readonly (string | number | undefined)[])[];
}

export function Table({ corner, heads, rows }: TableProps): ReactElement {
  return (
    <table className="comparison">
      <thead>
        <tr>
          {corner ? <th scope="col">{corner}</th> : <td />}
          {heads.map((head) => (
            <th key={head} scope="col">
              {head}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([name, ...entries]) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            {entries.map((entry, column) => (
              <td key={column}>{typeof entry === "string" ? entry : figure(entry ?? NaN)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
