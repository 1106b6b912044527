import { Download } from "lucide-react";
import { type ReactElement, useMemo } from "react";
import { SAFE_LINK_LENGTH } from "../../case/link.ts";
import { grouped } from "../../base/text.ts";
import { download } from "../download.ts";
import { LONGEST_CODED_LINK, qrCodeOf, svgOf } from "./qr-code.ts";

/** Black on white in either theme, since not every reader takes an inverted code. */
export function QrPicture({ link, savable }: { link: string; savable?: boolean }): ReactElement {
  const svg = useMemo(() => {
    const code = qrCodeOf(link);
    return code && svgOf(code);
  }, [link]);
  if (!svg)
    return (
      <p className="status-line warning">
        This link has {grouped(link.length)} characters, and a QR code holds at most {grouped(LONGEST_CODED_LINK)}.
        Shorten the notes or simplify the drawing, or share the case as a file.
      </p>
    );
  return (
    <>
      <img className="qr-code" alt="QR code of the link" src={`data:image/svg+xml,${encodeURIComponent(svg)}`} />
      {savable && (
        <div className="button-row">
          <p className="help">
            {/^(?:localhost|127\.|\[::1\])/.test(location.hostname)
              ? "This address leads to your own computer, which a phone cannot reach. Share from a published lab."
              : link.length > SAFE_LINK_LENGTH
                ? "The link is long, so its code is fine: show it large, or scan it from near."
                : "A phone's camera opens this case, as you see it now."}
          </p>
          <button type="button" onClick={() => download("qr-code.svg", svg, "image/svg+xml")}>
            <Download size={16} /> SVG
          </button>
        </div>
      )}
    </>
  );
}
