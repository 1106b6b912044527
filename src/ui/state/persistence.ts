// Keeps the address bar, the history and the autosave in step with the case, and chooses the case that a visit starts
// with. Each opened case has an entry of its own in the history, which its edits and its view then update.
import { encodeFragment, withView } from "../../case/link.ts";
import type { View } from "../../case/view-schema.ts";
import type { Case } from "../../studies/registry.ts";
import { savedWork, saveWork } from "./autosave.ts";
import { openCase, useCaseStore } from "./case-store.ts";
import { showView, viewOf } from "./choices.ts";
import { embedded } from "./embedding.ts";
import { leaveFarewell, takeFarewell } from "./farewell.ts";
import { caseOfFragment, fetchDemo, showViewOf } from "./opening.ts";
import { setView, showProblem, toast, useView, type ViewState } from "./view-store.ts";

const SAVE_DELAY_MS = 300;
/** A longer case stays out of the address bar, and goes into the state of its entry. */
const ADDRESS_LENGTH = 100_000;
/** Browsers keep about so many entries. */
const REMEMBERED = 50;

/** One entry of the history. */
interface Visit {
  id: string;
  document: Case;
  view: ViewState;
  /** Its autosave, and what this tab last read from that or wrote to it. */
  workId: string;
  ownFragment?: string;
}

/** An entry can no longer be written once the browser has left it, so its last moments are known only here. */
const visits = new Map<string, Visit>();
let visit: Visit | undefined;
let unsaved = false;
let timer: ReturnType<typeof setTimeout> | undefined;
let warned = false;
let staying = false;

const fragments = new WeakMap<Case, string>();

/** A change of view does not pack the case again. */
export function fragmentOf(document: Case, view: View = {}): string {
  if (!fragments.has(document)) fragments.set(document, encodeFragment(document));
  return withView(fragments.get(document)!, view);
}

function newId(): string {
  return Date.now().toString(36) + Math.random().toString(36).slice(2, 6);
}

function autosave(): void {
  if (!visit || !unsaved || embedded) return;
  unsaved = false;
  const { document, workId, ownFragment } = visit;
  const fragment = fragmentOf(document);
  // If another tab has written to the entry meanwhile, this one goes on in a new entry.
  if (savedWork().some((work) => work.id === workId && work.fragment !== ownFragment)) visit.workId = newId();
  if (saveWork({ id: visit.workId, title: document.title ?? "Untitled", time: Date.now(), fragment })) {
    visit.ownFragment = fragment;
  } else if (!warned) {
    warned = true;
    toast("Autosave is off: this browser's storage is full or closed. Use Share to keep your work.");
  }
}

function addressOf({ document, view }: Visit): string {
  return fragmentOf(document, viewOf(document, view));
}

function writeAddress(method: "pushState" | "replaceState"): void {
  if (!visit || embedded) return;
  const [{ id }, fragment] = [visit, addressOf(visit)];
  const [address, fits] = [location.pathname + location.search, fragment.length <= ADDRESS_LENGTH];
  try {
    history[method](fits ? { id } : { id, fragment }, "", fits ? `${address}#${fragment}` : address);
  } catch {
    // The browser limits how often and how much may be written. `visits` and the autosave still hold the case.
  }
}

function stopTimer(): void {
  clearTimeout(timer);
  timer = undefined;
}

function save(): void {
  stopTimer();
  writeAddress("replaceState");
  autosave();
}

/** The address is brought up to date first, or the latest edit would be left behind. */
export function reloadPage(): void {
  save();
  location.reload();
}

/** What `open` opens takes the present entry of the history, and not a new one. */
export function inThisEntry(open: () => void): void {
  staying = true;
  try {
    open();
  } finally {
    staying = false;
  }
}

export function openFragment(fragment: string): void {
  openCase(caseOfFragment(fragment));
  const [ownFragment] = fragment.split(".");
  const work = savedWork().find((own) => own.fragment === ownFragment);
  Object.assign(visit!, { ownFragment, ...(work && { workId: work.id }) });
  showViewOf(fragment);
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

function returnTo(earlier: Visit): void {
  const { document, view } = earlier;
  openCase(document);
  visits.delete(visit!.id);
  visit = earlier;
  showView(viewOf(document, view));
}

/** `latest` takes the place of an address that may lag behind. */
function followAddress(latest?: string): void {
  const state = (history.state ?? {}) as { id?: string; fragment?: string };
  const fragment = latest ?? state.fragment ?? location.hash.slice(1);
  const known = visits.get(state.id ?? "");
  stopTimer();
  autosave();
  try {
    if (known) inThisEntry(() => known === visit || returnTo(known));
    else if (fragment) inThisEntry(() => openFragment(fragment));
    else if (!visit) void resume();
    setView({ dialog: undefined });
  } catch (error) {
    showProblem("This link cannot be opened", error);
  }
}

function beginVisit(document: Case): void {
  const pushes = visit !== undefined && !staying;
  if (pushes) writeAddress("replaceState");
  autosave();
  visit = { id: newId(), workId: newId(), document, view: useView.getState() };
  visits.set(visit.id, visit);
  if (visits.size > REMEMBERED) visits.delete(visits.keys().next().value!);
  if (pushes) writeAddress("pushState");
}

export function startPersistence(): void {
  let { opening } = useCaseStore.getState();
  useCaseStore.subscribe((state) => {
    if (state.opening !== opening) beginVisit(state.document!);
    opening = state.opening;
    visit!.document = state.document!;
    unsaved = state.edited;
    const title = `${state.document?.title || "Untitled"} · Homogenization Lab`;
    if (document.title !== title) document.title = title;
    stopTimer();
    timer = setTimeout(save, SAVE_DELAY_MS);
  });
  useView.subscribe((view, before) => {
    // The view is cleared for a new case before this module hears of that case.
    if (!visit || useCaseStore.getState().opening !== opening) return;
    visit.view = view;
    const keys = ["choices", "load", "picked", "estimate", "clocks"] as const;
    // A film that plays must not put off the saving of an edit.
    if (keys.some((key) => view[key] !== before[key])) timer ??= setTimeout(save, SAVE_DELAY_MS);
  });
  addEventListener("pagehide", () => {
    if (visit) leaveFarewell(addressOf(visit));
    save();
  });
  // A page that the browser has kept alive needs no farewell, and would leave it to grow stale.
  addEventListener("pageshow", takeFarewell);
  addEventListener("popstate", () => followAddress());
  followAddress(takeFarewell());
}
