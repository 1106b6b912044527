// The addresses and the markup that carry a case to others.

export type Controls = "full" | "chosen" | "none";

export interface EmbedOptions {
  controls: Controls;
  /** The dotted paths of the chosen controls. */
  knobs: readonly string[];
  theme: "auto" | "light" | "dark";
  height: number;
}

/** `address` with this fragment, as the whole lab. */
export function labAddress(address: string, fragment: string): string {
  const url = new URL(address);
  for (const key of ["embed", "controls", "theme"]) url.searchParams.delete(key);
  url.hash = fragment;
  return url.href;
}

export function embedAddress(link: string, { controls, knobs, theme }: EmbedOptions): string {
  const url = new URL(link);
  const parts = [
    `embed=${controls}`,
    controls === "chosen" && `controls=${knobs.map(encodeURIComponent).join(",")}`,
    theme !== "auto" && `theme=${theme}`,
  ];
  url.search = parts.filter(Boolean).join("&");
  return url.href;
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

export function snippetOf(address: string, title: string | undefined, height: number): string {
  const attributes = {
    src: address,
    title: title || "Homogenization Lab",
    width: "100%",
    height: String(height),
    style: "border:1px solid #8884;border-radius:10px",
    loading: "lazy",
  };
  const written = Object.entries(attributes).map(
    ([name, value]) => `${name}="${value.replace(/[&<>"']/g, (sign) => ENTITIES[sign])}"`,
  );
  return `<iframe ${written.join(" ")}></iframe>`;
}
