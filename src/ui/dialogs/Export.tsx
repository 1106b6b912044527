import { Copy, Download } from "lucide-react";
import { type ReactElement, useState } from "react";
import { EXPORT_KINDS, type ExportKind, obstacleTo, SUBJECTS } from "../../io/export/catalogue.ts";
import type { Exported } from "../../io/export/export.ts";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import { copyText, download } from "../download.ts";
import { useCase } from "../state/case-store.ts";
import "../styles/files.css";
import { Modal } from "./Modal.tsx";
import { useExport } from "./use-export.ts";

const SHOWN_CHARACTERS = 4000;
const TYPES: Record<string, string> = {
  png: "image/png",
  svg: "image/svg+xml",
  csv: "text/csv",
  json: "application/json",
  zip: "application/zip",
};

function sizeOf({ content }: Exported): string {
  const { length } = content;
  return length < 1000
    ? `${length} bytes`
    : length < 1e6
      ? `${Math.round(length / 1000)} kB`
      : `${(length / 1e6).toFixed(1)} MB`;
}

function Preview({ exported: { content, name }, kind }: { exported: Exported; kind: ExportKind }): ReactElement {
  if (kind.extension === "png" || kind.extension === "svg") {
    const data =
      typeof content === "string"
        ? `,${encodeURIComponent(content)}`
        : `;base64,${btoa(Array.from(content, (byte) => String.fromCharCode(byte)).join(""))}`;
    return <img src={`data:${TYPES[kind.extension]}${data}`} alt={name} />;
  }
  if (typeof content !== "string") return <p className="help">A binary file.</p>;
  const lines = content
    .slice(0, kind.snippet ? undefined : 25 * SHOWN_CHARACTERS)
    .replace("\uFEFF", "")
    .split("\n");
  const text = kind.snippet
    ? lines.join("\n")
    : lines
        .map((line) => (line.length > 160 ? `${line.slice(0, 160)}…` : line))
        .join("\n")
        .slice(0, SHOWN_CHARACTERS);
  return (
    <pre className={kind.snippet ? "snippet" : undefined} tabIndex={0} role="region" aria-label="Content">
      {text}
    </pre>
  );
}

function Outcome({ kind }: { kind: ExportKind }): ReactElement {
  const [insist, setInsist] = useState(false);
  const [copied, setCopied] = useState<boolean>();
  const { exported, problem, progress, held } = useExport(useCase(), kind, insist);
  const save = (): void =>
    download(exported!.name, exported!.content as BlobPart, TYPES[kind.extension] ?? "application/octet-stream");
  return (
    <div>
      <p>{kind.help}</p>
      <div className="export-preview">
        {exported ? (
          <Preview exported={exported} kind={kind} />
        ) : problem ? (
          <p className="problem" role="alert">
            {problem}
          </p>
        ) : held ? (
          <>
            <p className="help">This case has not been solved yet, and may take a while.</p>
            <button type="button" onClick={() => setInsist(true)}>
              Solve it for the export
            </button>
          </>
        ) : (
          <>
            <progress aria-label="Preparing the export" value={progress?.share} />
            <p className="help">{progress?.label ?? "Preparing"}</p>
          </>
        )}
      </div>
      {exported && exported.remarks.length > 0 && <p className="help">{exported.remarks.join(" ")}</p>}
      {exported?.warnings.map((warning) => (
        <p key={warning} className="status-line warning">
          {warning}
        </p>
      ))}
      <div className="button-row end">
        <p className="help" role="status">
          {copied === undefined
            ? exported && `${exported.name}, ${sizeOf(exported)}`
            : copied
              ? "Copied to the clipboard."
              : "Select the text and copy it."}
        </p>
        {(kind.snippet || ["json", "csv", "svg"].includes(kind.extension)) && (
          <button
            type="button"
            disabled={!exported}
            onClick={() => void copyText(String(exported!.content).replace("\uFEFF", "")).then(setCopied)}
          >
            <Copy size={16} /> Copy
          </button>
        )}
        <button type="button" className="primary" disabled={!exported} onClick={save}>
          <Download size={16} /> Download
        </button>
      </div>
    </div>
  );
}

const idOf = ({ of, format }: ExportKind): string => `${of} ${format}`;

export function Export(): ReactElement {
  const document = useCase();
  const kinds = EXPORT_KINDS.filter((kind) => !obstacleTo(kind, document));
  const [chosen, setChosen] = useState<string>();
  const kind = kinds.find((candidate) => idOf(candidate) === chosen) ?? kinds[0];
  return (
    <Modal title="Export" double>
      <div className="export">
        <div>
          {Object.entries(SUBJECTS).map(([of, title]) => {
            const choices = kinds
              .filter((own) => own.of === of)
              .map((own): Choice<string> => ({ value: idOf(own), label: own.label, help: own.help }));
            if (choices.length === 0) return null;
            return (
              <section key={of} aria-label={`Export: ${title}`}>
                <h3>{title}</h3>
                <Segmented
                  className="format-choices"
                  label={title}
                  choices={choices}
                  value={idOf(kind)}
                  onChange={setChosen}
                />
              </section>
            );
          })}
        </div>
        <Outcome key={idOf(kind)} kind={kind} />
      </div>
    </Modal>
  );
}
