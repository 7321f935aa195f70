/** @import { Review } from "../lib/review.js" */
import { el, setText } from "../lib/dom.js";
import { moment } from "../lib/time.js";

/**
 * Zooms and moves the range that the charts and the timeline share, without a pointer.
 * @param {Review} review
 */
export function zoomBar(review) {
  const text = el("span", { class: "hint spacer" });
  /** @type {(label: string, name: string, scale: number, shift: number) => HTMLButtonElement} */
  function button(label, name, scale, shift) {
    const onclick = () => {
      const [from, until] = review.range ?? [0, review.frame.step];
      const step = review.selectedStep ?? -1;
      const towardsPick = scale < 1 && step > from && step < until;
      const middle = towardsPick ? step : (from + until) / 2 + shift * (until - from);
      const half = (scale * (until - from)) / 2;
      review.zoom([middle - half, middle + half]);
    };
    return el("button", { type: "button", class: "quiet", "aria-label": name, title: name, onclick }, label);
  }
  const zoomIn = button("+", "Zoom in", 1 / 3, 0);
  const whenZoomed = [
    button("−", "Zoom out", 3, 0),
    button("‹", "Earlier", 1, -0.5),
    button("›", "Later", 1, 0.5),
    el("button", { type: "button", class: "quiet", onclick: () => review.zoom(null) }, "Whole run"),
  ];

  function update() {
    const { range, frame } = review;
    whenZoomed.forEach((each) => (each.disabled = !range));
    setText(
      text,
      range
        ? `From ${moment(range[0], frame)} to ${moment(range[1], frame)}`
        : "Drag to zoom. Click to open that moment in the schedule.",
    );
  }

  update();
  review.addEventListener("zoom", update);
  return el("div", { class: "toolbar zoom" }, text, el("div", {}, zoomIn, ...whenZoomed));
}
