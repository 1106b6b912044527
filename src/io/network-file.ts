// A trained network as a file.
import { InputError } from "../base/errors.ts";
import { checkFileSize } from "../base/limits.ts";
import { checkedFile, type NetworkFile } from "../studies/solid/network/saved.ts";
import { parseJson } from "./case-file.ts";
import { decodeText } from "./text.ts";

/** Reads a network's own file, or the network in a result of `homlab run`. */
export function readNetworkFile(bytes: Uint8Array): NetworkFile {
  checkFileSize(bytes.length);
  const text = decodeText(bytes);
  if (text.trim() === "") throw new InputError("The network's file is empty.");
  const value = parseJson(text, "network") as { measured?: { network?: { file?: unknown } } } | null;
  return checkedFile(value?.measured?.network?.file ?? value);
}
