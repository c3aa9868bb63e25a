import { clamp } from "../../math/vector.js";
import type { Axis } from "../../report/plot/figure.js";
import { Scale } from "../../report/plot/scale.js";
import { edit } from "../state/actions.js";
import type { PageStore } from "../state/state.js";
import { element } from "./dom.js";
import { rangeEndAt } from "./range-end.js";

/** In pixels. Anything shorter is a click. */
const SHORTEST_DRAG = 6;

/** The frames that share an x axis, in the picture's pixels. */
interface DragStrip {
  readonly scale: Scale;
  readonly top: number;
  readonly bottom: number;
}

/** Lets a drag across the plot set the range. Escape abandons the drag, and a double click clears the range. */
export function dragRange(store: PageStore, plot: HTMLElement): void {
  const shade = plot.appendChild(element("div", { class: "shade", hidden: true }));
  let drag: (DragStrip & { readonly start: number }) | undefined;
  const across = (event: PointerEvent): number => event.clientX - plot.getBoundingClientRect().left;
  const ends = (event: PointerEvent, { scale, start }: DragStrip & { start: number }): number[] =>
    [start, across(event)].map((end) => clamp(end, ...scale.ends)).sort((a, b) => a - b);
  const abandon = (): void => {
    drag = undefined;
    shade.hidden = true;
  };

  plot.onpointerdown = (event) => {
    const strip = stripOf(plot, store.state.form.x);
    if (!strip || event.button !== 0) return;
    drag = { ...strip, start: across(event) };
    plot.setPointerCapture(event.pointerId);
  };
  plot.onpointermove = (event) => {
    if (!drag) return;
    const [left, right] = ends(event, drag);
    const box = { left, width: right - left, top: drag.top, height: drag.bottom - drag.top };
    for (const [side, pixels] of Object.entries(box)) shade.style.setProperty(side, `${pixels}px`);
    shade.hidden = box.width < SHORTEST_DRAG;
  };
  plot.onpointerup = (event) => {
    if (!drag) return;
    const [{ scale }, [left, right]] = [drag, ends(event, drag)];
    abandon();
    if (right - left < SHORTEST_DRAG) return;
    // A drag to the edge means all the rest, also what lies beyond the picture.
    const [from, to] = [left, right].map((end) => (scale.ends.includes(end) ? "" : rangeEndAt(scale, end)));
    store.update(edit(store.state, { from, to }));
  };
  plot.onpointercancel = abandon;
  plot.ondblclick = () => store.update(edit(store.state, { from: "", to: "" }));
  document.addEventListener("keydown", ({ key }) => key === "Escape" && abandon());
}

/** The library marks each frame whose x is a column with the values at its edges. */
function stripOf(plot: HTMLElement, column: string): DragStrip | undefined {
  const all = plot.querySelectorAll<SVGRectElement>("rect[data-column]");
  const frames = Array.from(all).filter(({ dataset }) => dataset.column === column);
  if (frames.length === 0) return undefined;
  const { scale: kind, from, to } = frames[0].dataset;
  const boxes = frames.map((frame) => frame.getBBox());
  const [{ x, y, width }] = boxes;
  const axis = { label: column, kind: kind as Axis["kind"] };
  const bottom = Math.max(...boxes.map((box) => box.y + box.height));
  return { scale: new Scale(axis, [Number(from), Number(to)], [x, x + width]), top: y, bottom };
}
