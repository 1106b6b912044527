// A viewport as a file: the rendered fields, the overlay as vectors, and under them the colour bar and legend.
import { download } from "../download.ts";
import type { Stage } from "./stage.ts";

export type PictureFormat = "png" | "svg";

/** Pixels along the longer side of the viewport in a saved picture. */
const LONGER_SIDE = 2400;
/** Under a narrower picture, the lines of text are set smaller. */
const FOOTER_WIDTH = 480;
/** The same two for a figure that is printed on half a page. */
const PAGE_SIDE = 1400;
const PAGE_FOOTER_WIDTH = 400;
const MARGIN = 12;
const LINE_HEIGHT = 20;

/** What the style sheets may set on the overlay. A file has no sheets, so it carries these itself. */
const STYLES = (
  "fill fill-opacity fill-rule stroke stroke-opacity stroke-width stroke-dasharray stroke-linecap stroke-linejoin " +
  "opacity visibility display paint-order font-size font-weight font-style text-anchor dominant-baseline filter"
).split(" ");

function element(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

function styledCopy(overlay: SVGElement): SVGElement {
  const copy = overlay.cloneNode(true) as SVGElement;
  const copies = [copy, ...copy.querySelectorAll("*")];
  [overlay, ...overlay.querySelectorAll("*")].forEach((original, index) => {
    const style = getComputedStyle(original);
    for (const name of STYLES) copies[index].setAttribute(name, style.getPropertyValue(name));
    for (const name of ["class", "style", "tabindex", "role"]) copies[index].removeAttribute(name);
  });
  return copy;
}

/** Lays out the lines under the picture. */
class Footer {
  readonly parts: SVGElement[] = [];
  bottom = 0;
  private left = MARGIN;
  private readonly width: number;
  private readonly ruler = document.createElement("canvas").getContext("2d")!;

  constructor(width: number, font: string) {
    this.width = width;
    this.ruler.font = `12px ${font}`;
  }

  newLine(): void {
    this.bottom += LINE_HEIGHT;
    this.left = MARGIN;
  }

  text(text: string): void {
    this.parts.push(element("text", { x: this.left, y: this.bottom - 6 }, text));
    this.left += this.ruler.measureText(text).width + 8;
  }

  patch(fill: string, width: number): void {
    this.parts.push(element("rect", { x: this.left, y: this.bottom - 15, width, height: 10, rx: 2, fill }));
    this.left += width + 8;
  }

  colourBar(bar: Element, id: string): void {
    const [caption, least, ramp, greatest] = bar.children;
    const colours = getComputedStyle(ramp).backgroundImage.match(/rgb\([^)]*\)/g)!;
    const stops = colours.map((colour, k) =>
      element("stop", { offset: k / (colours.length - 1), "stop-color": colour }),
    );
    this.parts.push(element("linearGradient", { id }, ...stops));
    this.newLine();
    this.text(caption.textContent);
    this.newLine();
    this.text(least.textContent);
    this.patch(`url(#${id})`, 220);
    this.text(greatest.textContent);
  }

  legend(entries: readonly HTMLElement[]): void {
    entries.forEach((entry, k) => {
      const { textContent, dataset } = entry;
      if (k === 0 || this.left + this.ruler.measureText(textContent).width + 30 > this.width) this.newLine();
      this.patch(dataset.legend || getComputedStyle(entry).borderLeftColor, 10);
      this.text(textContent);
    });
  }
}

export async function imageOf(svg: SVGElement): Promise<HTMLImageElement> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`;
  await image.decode();
  return image;
}

async function rasterised(
  svg: SVGElement,
  density: number,
  under: (pen: CanvasRenderingContext2D) => void,
): Promise<Blob> {
  const [width, height] = ["width", "height"].map((side) => Math.round(density * Number(svg.getAttribute(side))));
  const image = await imageOf(svg);
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const pen = canvas.getContext("2d")!;
  under(pen);
  pen.drawImage(image, 0, 0, width, height);
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("The browser has too little memory for it.")))),
  );
}

/**
 * All of the viewport round `surface` but its fields. Its pane may mark remarks with `data-note`, and legend entries with `data-legend`,
 * which is the entry's colour, or empty if that is its left border's.
 */
export function dressingOf(surface: HTMLElement, forPage = false): SVGElement {
  const { clientWidth: width, clientHeight: height } = surface;
  const style = getComputedStyle(surface);
  const frame = surface.closest(".pane, .card") ?? surface.parentElement!;
  const shrink = forPage ? width / PAGE_FOOTER_WIDTH : Math.min(1, width / FOOTER_WIDTH);
  const footer = new Footer(width / shrink, style.fontFamily);
  frame.querySelectorAll(".colour-bar").forEach((bar, index) => footer.colourBar(bar, `ramp-${index}`));
  footer.legend([...frame.querySelectorAll<HTMLElement>("[data-legend]")]);
  const notes = Array.from(frame.querySelectorAll("[data-note]"), (note) => note.textContent);
  if (surface.closest(".stale") || surface.querySelector(".stale"))
    notes.push("Out of date: the case has changed since.");
  for (const note of notes) {
    footer.newLine();
    footer.text(note);
  }

  const fullHeight = Math.ceil(height + shrink * (footer.bottom + MARGIN / 2));
  return element(
    "svg",
    { width, height: fullHeight, viewBox: `0 0 ${width} ${fullHeight}`, "font-family": style.fontFamily },
    styledCopy(surface.querySelector<SVGElement>(":scope > svg")!),
    element(
      "g",
      { fill: style.color, "font-size": 12, transform: `translate(0 ${height}) scale(${shrink})` },
      ...footer.parts,
    ),
  );
}

export function snapshotOf(stage: Stage, density: number): HTMLCanvasElement {
  const picture = stage.snapshot(density);
  if (!picture) throw new Error("The browser has taken the graphics away for now. Try again when the picture is back.");
  return picture;
}

export async function pictureOf(
  surface: HTMLElement,
  stage: Stage,
  format: PictureFormat,
  forPage = false,
): Promise<Blob> {
  const { clientWidth: width, clientHeight: height } = surface;
  const density = Math.max(2, (forPage ? PAGE_SIDE : LONGER_SIDE) / Math.max(width, height));
  const picture = snapshotOf(stage, density);

  const paper = getComputedStyle(surface).getPropertyValue("--canvas");
  const svg = dressingOf(surface, forPage);
  if (format === "svg") {
    const image = element("image", { width, height });
    image.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", picture.toDataURL());
    svg.prepend(element("rect", { width, height: svg.getAttribute("height")!, fill: paper }), image);
    return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
  }
  return rasterised(svg, density, (pen) => {
    pen.fillStyle = paper;
    pen.fillRect(0, 0, pen.canvas.width, pen.canvas.height);
    pen.drawImage(picture, 0, 0);
  });
}

export async function savePicture(
  surface: HTMLElement,
  stage: Stage,
  name: string,
  format: PictureFormat,
): Promise<void> {
  const picture = await pictureOf(surface, stage, format);
  download(`${name.toLowerCase().replaceAll(" ", "-")}.${format}`, picture, picture.type);
}
