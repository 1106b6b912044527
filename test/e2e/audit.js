// What is checked of every view: axe's rules, and that it fits the screen.
import { AxeBuilder } from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { laidOut } from "./lab.js";

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

/** Runs in the page. The controls that stick out of the screen or of what clips them, and cannot be scrolled to. */
export function misfits() {
  const { scrollWidth, clientWidth } = document.documentElement;
  const found = scrollWidth > clientWidth ? [`the page is ${scrollWidth} px wide`] : [];
  for (const control of document.querySelectorAll("button, input, select, textarea, summary, a[href]")) {
    const { left, right, width } = control.getBoundingClientRect();
    if (width <= 1 || !control.checkVisibility()) continue;
    let frame = control.parentElement;
    while (frame && getComputedStyle(frame).overflowX === "visible") frame = frame.parentElement;
    if (frame && getComputedStyle(frame).overflowX === "auto" && !frame.matches(".modal")) continue;
    const room = frame?.getBoundingClientRect() ?? { left: 0, right: clientWidth };
    if (left < room.left - 1 || right > room.right + 1)
      found.push(`${control.ariaLabel ?? control.textContent} is cut off`);
  }
  return found;
}

/** Waits for the runs to end and for all views and plots to be there, so that every machine checks the same page. */
export async function whole(page) {
  await expect(page.locator("html")).not.toHaveAttribute("data-status", "running");
  await laidOut(page);
  await page.waitForFunction(
    () => !document.querySelector(".plot[aria-busy=true]:not(:has(svg))") && document.getAnimations().length === 0,
  );
}

/** What axe finds of any impact within these selectors, or without any on the whole page, as lines of text. */
export async function violationsIn(page, ...selectors) {
  await whole(page);
  const axe = new AxeBuilder({ page });
  for (const selector of selectors) axe.include(selector);
  const { violations } = await axe.analyze();
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

/** The findings of axe of these impacts, and whatever does not fit, as lines of text. */
export async function audit(page, impacts = ["serious", "critical"]) {
  await whole(page);
  // A control that is scrolled half under a bar is not too small for that.
  const unstuck = await page.addStyleTag({
    content: ".jumps, .status, .course { top: auto !important; bottom: auto !important }",
  });
  const { violations } = await new AxeBuilder({ page })
    .options({ resultTypes: ["violations"], rules: { "target-size": { enabled: true } } })
    .setLegacyMode()
    .analyze();
  await unstuck.evaluate((style) => style.remove());
  const findings = violations
    .filter(({ impact }) => impacts.includes(impact))
    .flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 160)} ${failureSummary}`),
    );
  return [...findings, ...(await page.evaluate(misfits))];
}
