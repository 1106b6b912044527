import { Download, FolderOpen, LayoutGrid, Moon, Presentation, Redo2, Share2, Sun, Undo2 } from "lucide-react";
import { type ChangeEvent, type ReactElement, useEffect } from "react";
import { isFlow } from "../../micro/pores/kinds.ts";
import type { StudyName } from "../../studies/registry.ts";
import { IconButton } from "../controls/buttons.tsx";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import { CourseButton } from "../course/CourseEntry.tsx";
import { switchStudy } from "../edits/study.ts";
import { EmbedBar, PresentationBar } from "../sharing/entries.tsx";
import { edit, redo, undo, useCaseStore } from "../state/case-store.ts";
import { chosenControls, embedded } from "../state/embedding.ts";
import { openLocalFiles } from "../state/opening.ts";
import { setView, toggleTheme, useView } from "../state/view-store.ts";
import { chooseFile, FILE_INPUT_ID } from "./file-drop.ts";

const STUDIES: Choice<StudyName>[] = [
  { value: "cell", label: "Cell", help: "The effective tensor of one cell, and the fields in it" },
  { value: "hmm", label: "Structure", help: "A part made of this material, solved on both scales" },
  { value: "resonance", label: "Sampling error", help: "The error of the tensor against the size of the sampling box" },
  { value: "concrete", label: "Concrete", help: "Cracks between the particles of a concrete mix" },
];

function onShortcut(event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y") || useView.getState().dialog) return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) redo();
  else undo();
}

function onFileChosen({ target }: ChangeEvent<HTMLInputElement>): void {
  if (target.files?.length) void openLocalFiles([...target.files]);
  target.value = "";
}

export function FileInput(): ReactElement {
  return <input id={FILE_INPUT_ID} type="file" multiple hidden onChange={onFileChosen} />;
}

/** What the whole lab has and an embedded one has not. */
function Actions(): ReactElement {
  const theme = useView((view) => view.theme);
  return (
    <>
      <IconButton
        icon={theme === "dark" ? Sun : Moon}
        label={theme === "dark" ? "Light theme" : "Dark theme"}
        onClick={toggleTheme}
      />
      <IconButton icon={Presentation} label="Present" onClick={() => setView({ presenting: true })} />
      <CourseButton />
      <button type="button" aria-label="Gallery" onClick={() => setView({ dialog: { kind: "gallery" } })}>
        <LayoutGrid size={16} /> <span>Gallery</span>
      </button>
      <button
        type="button"
        aria-label="Open"
        title="Open a case, an image, a stack, an array, a mesh or an SVG"
        onClick={chooseFile}
      >
        <FolderOpen size={16} /> <span>Open</span>
      </button>
      <button
        type="button"
        aria-label="Export"
        title="Save the tensor, the cell, the structure or the case"
        onClick={() => setView({ dialog: { kind: "export" } })}
      >
        <Download size={16} /> <span>Export</span>
      </button>
      <button
        type="button"
        className="primary"
        aria-label="Share"
        onClick={() => setView({ dialog: { kind: "share" } })}
      >
        <Share2 size={16} /> <span>Share</span>
      </button>
    </>
  );
}

export function Header(): ReactElement {
  const study = useCaseStore((state) => state.document!.study);
  const flows = useCaseStore((state) => isFlow(state.document!));
  const canUndo = useCaseStore((state) => state.past.length > 0);
  const canRedo = useCaseStore((state) => state.future.length > 0);
  const presenting = useView((view) => view.presenting);
  useEffect(() => {
    addEventListener("keydown", onShortcut);
    return () => removeEventListener("keydown", onShortcut);
  }, []);
  const studies = (
    <Segmented
      className="segmented studies"
      label="Study"
      choices={STUDIES.filter(({ value }) => !flows || value !== "resonance" || value === study)}
      value={study}
      onChange={(name) => edit((document) => switchStudy(document, name))}
    />
  );
  if (chosenControls) return <EmbedBar />;
  if (presenting) return <PresentationBar studies={studies} />;
  return (
    <header className="top">
      <h1>
        <img src="icon.svg" alt="" width={24} height={24} />
        <span>Homogenization Lab</span>
      </h1>
      {studies}
      <nav aria-label="Case">
        <IconButton icon={Undo2} label="Undo" disabled={!canUndo} onClick={undo} />
        <IconButton icon={Redo2} label="Redo" disabled={!canRedo} onClick={redo} />
        {embedded ? <EmbedBar /> : <Actions />}
      </nav>
    </header>
  );
}
