import { briefPoint } from "../../base/text.ts";
import type { Kinematics } from "../../fem/kinematics.ts";
import type { Matrix } from "../../linalg/dense.ts";

const AXES = "xyz";

function spokenRow({ kind, dimension, labels }: Kinematics, row: number): string {
  if (kind === "conduction") return `along ${AXES[row]}`;
  if (row < dimension) return `stretching along ${AXES[row]}`;
  return `shear in ${Array.from(labels[row], (digit) => AXES[Number(digit) - 1]).join("")}`;
}

/** A sentence on the directions or strains, given by an orthonormal basis, in which a tensor is zero. */
export function describeBlocked(kinematics: Kinematics, modes: Matrix): string {
  const { kind, labels } = kinematics;
  const rows = labels.flatMap((_, row) => {
    const overlap = modes.reduce((total, mode) => total + mode[row] ** 2, 0);
    return overlap > 1 - 1e-6 ? [spokenRow(kinematics, row)] : [];
  });
  const rounded = (mode: number[]): string => {
    const sign = Math.sign(mode.find((entry) => Math.abs(entry) > 0.01)!);
    return briefPoint(mode.map((entry) => Number((sign * entry).toFixed(2))));
  };
  const oblique = (mode: number[]): string =>
    kind === "conduction" ? `along ${rounded(mode)}` : `the strain (${labels.join(", ")}) = ${rounded(mode)}`;
  const list = (rows.length === modes.length ? rows : modes.map(oblique)).join(" or ");
  return kind === "conduction"
    ? `Nothing connects ${list}: the conductivity there is zero.`
    : `Nothing connects to resist ${list}: that stiffness is zero.`;
}
