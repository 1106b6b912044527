import { Copy, Download, Presentation, Printer } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import { grouped } from "../../base/text.ts";
import { SAFE_LINK_LENGTH } from "../../case/link.ts";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import { copyText, downloadCase } from "../download.ts";
import { EmbedForm } from "../sharing/EmbedForm.tsx";
import { QrPicture } from "../sharing/QrPicture.tsx";
import { useLink } from "../sharing/use-link.ts";
import { NotesInput, TitleInput } from "../shell/Description.tsx";
import { useCase } from "../state/case-store.ts";
import { setView, type ShareTab } from "../state/view-store.ts";
import "../styles/share.css";
import { Modal } from "./Modal.tsx";

const TABS: Choice<ShareTab>[] = [
  { value: "link", label: "Link" },
  { value: "code", label: "QR code" },
  { value: "embed", label: "Embed" },
];

function LinkForm({ link }: { link: string }): ReactElement {
  const document = useCase();
  const [first] = useState(link);
  const [copied, setCopied] = useState<{ link: string; done: boolean }>();
  const copy = (text: string): void => void copyText(text).then((done) => setCopied({ link: text, done }));
  useEffect(() => copy(first), [first]);
  const outcome = !copied
    ? ""
    : !copied.done
      ? "Select the link and copy it."
      : copied.link === link
        ? "Copied to the clipboard."
        : "It has changed: copy it again.";
  const long = link.length > SAFE_LINK_LENGTH;
  return (
    <>
      <p>The link holds the whole case, its drawings, your notes and your view of it. Nothing is uploaded.</p>
      <label className="field">
        Title
        <TitleInput />
      </label>
      <label className="field">
        Notes
        <NotesInput />
      </label>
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
        <button type="button" className={long ? undefined : "primary"} onClick={() => copy(link)}>
          <Copy size={16} /> Copy the link
        </button>
      </div>
      <div className="button-row other-ways">
        <button type="button" onClick={() => setView({ dialog: { kind: "report" } })}>
          <Printer size={16} /> Printable report
        </button>
        <button type="button" onClick={() => setView({ dialog: undefined, presenting: true })}>
          <Presentation size={16} /> Present in large type
        </button>
      </div>
    </>
  );
}

export function Share({ first = "link" }: { first?: ShareTab }): ReactElement {
  const link = useLink();
  const [tab, setTab] = useState(first);
  return (
    <Modal title="Share this case" wide={tab === "embed"}>
      <Segmented
        className={`segmented share-tabs on-${tab}`}
        label="Way to share"
        choices={TABS}
        value={tab}
        onChange={setTab}
      />
      {tab === "link" && <LinkForm link={link} />}
      {tab === "code" && <QrPicture link={link} savable />}
      {tab === "embed" && <EmbedForm link={link} />}
    </Modal>
  );
}
