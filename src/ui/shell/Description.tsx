import { NotebookPen } from "lucide-react";
import { type ReactElement, useState } from "react";
import { IconButton } from "../controls/buttons.tsx";
import { setValue, useCase } from "../state/case-store.ts";

export function TitleInput(): ReactElement {
  return (
    <input
      className="title"
      aria-label="Title"
      placeholder="Untitled"
      maxLength={300}
      value={useCase().title ?? ""}
      onChange={(event) => setValue(["title"], event.target.value || undefined, "title")}
    />
  );
}

export function NotesInput({ focused }: { focused?: boolean }): ReactElement {
  return (
    <textarea
      aria-label="Notes"
      placeholder="What to look at, and what to try"
      autoFocus={focused}
      rows={5}
      maxLength={20_000}
      value={useCase().notes ?? ""}
      onChange={(event) => setValue(["notes"], event.target.value || undefined, "notes")}
    />
  );
}

/** The title and the author's notes, at the top of the side panel. */
export function Description(): ReactElement {
  const { notes } = useCase();
  const [writing, setWriting] = useState(false);
  return (
    <>
      <div className="field-row">
        <TitleInput />
        <IconButton icon={NotebookPen} label="Write notes" pressed={writing} onClick={() => setWriting(!writing)} />
      </div>
      {writing ? (
        <NotesInput focused />
      ) : (
        notes && (
          <p className="notes" tabIndex={0}>
            {notes}
          </p>
        )
      )}
    </>
  );
}
