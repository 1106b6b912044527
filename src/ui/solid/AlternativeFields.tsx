// Other meshes and other inclusions, with which all runs of a part are repeated.
import { X } from "lucide-react";
import type { ReactElement } from "react";
import type { Alternative } from "../../studies/hmm/solid/schema.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import type { HmmDocument } from "../edits/structure.ts";
import { setValue } from "../state/case-store.ts";

const MOST = 4;
const rounded = (value: number): number => Number(value.toPrecision(2));

function nameOf({ size, inclusions }: Alternative): string {
  const words = [size && `element size ${size}`, inclusions && `inclusions of E = ${inclusions}`];
  return words.filter(Boolean).join(" and ") || "no change";
}

function offered({ macro: { mesh }, phases }: HmmDocument): Alternative[] {
  const size = mesh.kind === "polygon" || (mesh.kind === "drawing" && !mesh.mapped) ? mesh.size : undefined;
  const E = phases.find(({ plasticity }) => plasticity)?.E;
  const inclusion = phases.find((phase) => !phase.plasticity && !phase.void && phase.E !== undefined);
  const moduli = inclusion && typeof E === "number" ? [5, 0.01].map((ratio) => rounded(ratio * E)) : [];
  return [
    ...(size ? [2, 1.4, 0.7, 0.5].map((ratio) => ({ size: rounded(ratio * size) })) : []),
    ...moduli.filter((own) => own !== inclusion!.E).map((inclusions) => ({ inclusions })),
  ];
}

export function AlternativeFields({ document }: { document: HmmDocument }): ReactElement {
  const { alternatives = [] } = document.macro.solid ?? {};
  const choices = offered(document).filter((own) => !alternatives.map(nameOf).includes(nameOf(own)));
  const store = (list: Alternative[]): void =>
    setValue(["macro", "solid", "alternatives"], list.length > 0 ? list : undefined);
  return (
    <>
      {alternatives.map((alternative, k) => (
        <div key={k} className="field-row compared">
          <span>Again with {nameOf(alternative)}</span>
          <IconButton
            icon={X}
            label={`Remove the runs with ${nameOf(alternative)}`}
            onClick={() => store(alternatives.toSpliced(k, 1))}
          />
        </div>
      ))}
      {choices.length > 0 && alternatives.length < MOST && (
        <Menu
          label="Run again with"
          prompt="Run again with…"
          choices={choices.map((alternative, value) => ({ value, label: nameOf(alternative) }))}
          onChange={(k: number) => store([...alternatives, choices[k]])}
        />
      )}
    </>
  );
}
