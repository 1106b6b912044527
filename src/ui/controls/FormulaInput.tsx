import { type ReactElement, useId, useMemo } from "react";
import { InputError, type Path } from "../../base/errors.ts";
import { type FormulaSource, materialVariables, parseFormula, variablesOf } from "../../formula/parse.ts";
import { useCaseStore } from "../state/case-store.ts";
import { useFault } from "../state/run-store.ts";

interface Props {
  label: string;
  value: FormulaSource | undefined;
  onChange(value: string): void;
  /** It is a material's, so y1, y2, y3 and u may be used. */
  fast?: boolean;
  /** The variables, if they are not those of space and time. */
  names?: readonly string[];
  /** Where the solver would report a fault in it. */
  path?: Path;
  placeholder?: string;
}

const NOWHERE = ["nowhere"];

/** A formula goes into the case as it is typed, typos included, so that nothing typed is ever lost. */
export function FormulaInput({
  label,
  value = "",
  onChange,
  fast = false,
  names,
  path = NOWHERE,
  placeholder,
}: Props): ReactElement {
  const id = useId();
  const dimension = useCaseStore((state) => state.document!.dimension);
  const fault = useFault(path);
  const typo = useMemo(() => {
    try {
      if (value !== "" || placeholder === undefined)
        parseFormula(value, names ?? (fast ? materialVariables : variablesOf)(dimension, { fast }));
      return undefined;
    } catch (error) {
      if (error instanceof InputError) return error.reason;
      throw error;
    }
  }, [value, dimension, fast, names, placeholder]);
  const problem = typo ?? fault;
  return (
    <div className="field formula">
      <label htmlFor={id}>{label}</label>
      <textarea
        id={id}
        rows={Math.min(6, Math.ceil(String(value).length / 30) || 1)}
        spellCheck={false}
        autoCapitalize="off"
        placeholder={placeholder}
        aria-invalid={problem !== undefined}
        aria-describedby={problem && `${id}-problem`}
        value={value}
        onChange={(event) => onChange(event.target.value.replaceAll("\n", ""))}
      />
      {problem && (
        <p className="problem" id={`${id}-problem`}>
          {problem}
        </p>
      )}
    </div>
  );
}
