/** Where in a case a value sits, such as `["phases", 1, "a"]`. */
export type Path = readonly (string | number)[];

/** What an editor needs to point at the fault. */
export interface Place {
  path?: Path;
  /** A position in the structure. */
  point?: readonly number[];
  /** Nodes of the cell's mesh that have no partner on the opposite side. */
  unpaired?: readonly (readonly number[])[];
}

export function formatPath(path: Path): string {
  return path.map((key, index) => (typeof key === "number" ? `[${key}]` : index > 0 ? `.${key}` : key)).join("");
}

/** A fault in what the user gave, as opposed to a fault in the lab. Its message is shown as it is. */
export class InputError extends Error {
  readonly place: Place;
  /** The message without the leading path, for showing beside the field itself. */
  readonly reason: string;

  constructor(reason: string, place: Place = {}) {
    super(place.path?.length ? `${formatPath(place.path)}: ${reason}` : reason);
    this.name = "InputError";
    this.reason = reason;
    this.place = place;
  }
}

/** An error as plain data, which survives the trip between threads. */
export interface Failure {
  input: boolean;
  message: string;
  reason: string;
  place: Place;
}

export function toFailure(error: unknown): Failure {
  if (error instanceof InputError) {
    return { input: true, message: error.message, reason: error.reason, place: error.place };
  }
  const message = error instanceof Error ? error.message : String(error);
  return { input: false, message, reason: message, place: {} };
}

export function fromFailure(failure: Failure): Error {
  return failure.input ? new InputError(failure.reason, failure.place) : new Error(failure.message);
}
