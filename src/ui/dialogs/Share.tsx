import { Copy, Download } from "lucide-react";
import { type ReactElement, useEffect, useMemo, useState } from "react";
import { grouped } from "../../base/text.ts";
import { linkTo, SAFE_LINK_LENGTH } from "../../case/link.ts";
import { copyText, downloadCase } from "../download.ts";
import { useCase } from "../state/case-store.ts";
import { Modal } from "./Modal.tsx";

async function copy(text: string): Promise<string> {
  return (await copyText(text)) ? "Copied to the clipboard." : "Select the link and copy it.";
}

export function Share(): ReactElement {
  const document = useCase();
  const link = useMemo(() => linkTo(document, location.href), [document]);
  const [outcome, setOutcome] = useState("");
  useEffect(() => void copy(link).then(setOutcome), [link]);
  const long = link.length > SAFE_LINK_LENGTH;
  return (
    <Modal title="Share this case">
      <p>The link holds the whole case, drawings included. Nothing is uploaded.</p>
      <input className="link" aria-label="Link" readOnly value={link} onFocus={(event) => event.target.select()} />
      <p className="help" role="status">
        {grouped(link.length)} characters. {outcome}
      </p>
      {long && (
        <p className="status-line warning">
          Some chat programs cut links near {grouped(SAFE_LINK_LENGTH)} characters. The file is the safer way to send
          this one.
        </p>
      )}
      <div className="button-row end">
        <button type="button" className={long ? "primary" : undefined} onClick={() => downloadCase(document)}>
          <Download size={16} /> Download as a file
        </button>
        <button type="button" className={long ? undefined : "primary"} onClick={() => void copy(link).then(setOutcome)}>
          <Copy size={16} /> Copy the link
        </button>
      </div>
    </Modal>
  );
}
