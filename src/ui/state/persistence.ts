// Keeps the address bar and the autosave in step with the case, and chooses the case that a visit starts with.
import { encodeFragment } from "../../case/link.ts";
import { savedWork, saveWork } from "./autosave.ts";
import { openCase, useCaseStore } from "./case-store.ts";
import { caseOfFragment, fetchDemo } from "./opening.ts";
import { setView, showProblem, toast } from "./view-store.ts";

const SAVE_DELAY_MS = 300;
/** A longer case stays out of the address bar; the autosave holds it. */
const ADDRESS_LENGTH = 100_000;

type Snapshot = ReturnType<typeof useCaseStore.getState>;

let workId = "";
/** What this tab last read from its entry or wrote to it. */
let ownFragment: string | undefined;
let unsaved: Snapshot | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let warned = false;

function newWorkId(): string {
  return Date.now().toString(36) + Math.random().toString(36).slice(2, 6);
}

/** If another tab has written to the entry meanwhile, this one goes on in a new entry. */
function store(title: string, fragment: string): boolean {
  if (savedWork().some((work) => work.id === workId && work.fragment !== ownFragment)) workId = newWorkId();
  const stored = saveWork({ id: workId, title, time: Date.now(), fragment });
  if (stored) ownFragment = fragment;
  return stored;
}

function save(): void {
  clearTimeout(timer);
  if (!unsaved?.document) return;
  const { document, edited } = unsaved;
  unsaved = undefined;
  const fragment = encodeFragment(document);
  const hash = fragment.length <= ADDRESS_LENGTH ? `#${fragment}` : "";
  history.replaceState(null, "", location.pathname + location.search + hash);
  if (!edited || store(document.title ?? "Untitled", fragment) || warned) return;
  warned = true;
  toast("Autosave is off: this browser's storage is full or closed. Use Share to keep your work.");
}

/** The address is brought up to date first, or the latest edit would be left behind. */
export function reloadPage(): void {
  save();
  location.reload();
}

export function openFragment(fragment: string): void {
  openCase(caseOfFragment(fragment));
  workId = savedWork().find((work) => work.fragment === fragment)?.id ?? workId;
  ownFragment = fragment;
}

/** Opens the latest autosave, or on a first visit the welcome case. */
export async function resume(): Promise<void> {
  const [latest] = savedWork();
  try {
    if (latest) return openFragment(latest.fragment);
  } catch {
    toast("Your last autosave is damaged, so the lab starts afresh.");
  }
  try {
    openCase(await fetchDemo("welcome"));
    setView({ hint: true });
  } catch (error) {
    showProblem("The lab cannot start", error);
  }
}

function followAddress(): void {
  const fragment = location.hash.slice(1);
  try {
    if (fragment) openFragment(fragment);
    else if (!useCaseStore.getState().document) void resume();
    setView({ dialog: undefined });
  } catch (error) {
    showProblem("This link cannot be opened", error);
  }
}

export function startPersistence(): void {
  useCaseStore.subscribe((state, before) => {
    if (state.opening !== before.opening) {
      save();
      workId = newWorkId();
    }
    const title = `${state.document?.title || "Untitled"} · Homogenization Lab`;
    if (document.title !== title) document.title = title;
    unsaved = state;
    clearTimeout(timer);
    timer = setTimeout(save, SAVE_DELAY_MS);
  });
  addEventListener("pagehide", save);
  addEventListener("hashchange", followAddress);
  followAddress();
}
