import type { ReactElement } from "react";
import "../../styles/comparison.css";

/** Each row starts with its own heading. */
export function Table({ heads, rows }: { heads: readonly string[]; rows: readonly string[][] }): ReactElement {
  return (
    <table className="comparison">
      <thead>
        <tr>
          <td />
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
              <td key={column}>{entry}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
