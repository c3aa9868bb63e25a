import { edit } from "../state/actions.js";
import { activityOf, type PageStore } from "../state/state.js";
import type { PlotStyle } from "../workers/fitter.js";
import { button, checkbox, field, showText, textInput } from "./controls.js";
import { element, fill } from "./dom.js";
import { dragRange } from "./drag-range.js";
import { mistakeIn, note } from "./notes.js";

const SMALLEST = 200;

/** The picture, with the controls of its range and axes. */
export function plotView(store: PageStore): HTMLElement {
  const changeLook = (changes: Partial<PlotStyle>): void => store.update({ look: { ...store.state.look, ...changes } });
  const picture = element("div", { class: "picture" });
  store.watch(
    ({ drawing }) => [drawing],
    (drawing) => {
      const { value, problem } = drawing?.svg ?? {};
      fill(picture, value ? svgElement(value) : problem && note(store, "error", problem));
    },
  );
  const activity = element("div", { class: "activity", "aria-hidden": "true" });
  store.watch(
    (state) => [activityOf(state)],
    (doing) => fill(activity, doing && `${doing}…`),
  );
  const plot = element("div", { class: "plot" }, picture, activity);
  dragRange(store, plot);
  followSurroundings(plot, changeLook);

  const { controls, mistake } = rangeControls(store);
  const axes = (["logX", "logY"] as const).map((key) => {
    const box = checkbox((isLog) => changeLook({ [key]: isLog }));
    store.watch(
      ({ look, drawing }) => [look[key], drawing],
      (isLog) => (box.checked = isLog ?? picture.querySelector("[data-scale=log]") !== null),
    );
    return element("label", { class: "switch" }, box, key === "logX" ? "Log x" : "Log y");
  });
  const toolbar = element("div", { class: "toolbar" }, controls, element("div", { class: "buttons" }, ...axes));
  return element("div", { class: "figure" }, plot, toolbar, mistake);
}

/** The markup is the library's, which has escaped the user's text. */
function svgElement(svg: string): Element {
  return new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
}

/** The plot is drawn anew for its box, not stretched, so that its text keeps its size. */
function followSurroundings(plot: HTMLElement, changeLook: (changes: Partial<PlotStyle>) => void): void {
  new ResizeObserver(() => {
    const { clientWidth: width, clientHeight: height } = plot;
    if (width > 0) changeLook({ width: Math.max(SMALLEST, width), height: Math.max(SMALLEST, height) });
  }).observe(plot);
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const followTheme = (): void => changeLook({ theme: dark.matches ? "dark" : "light" });
  dark.addEventListener("change", followTheme);
  followTheme();
}

/** The keyboard's way to do what a drag does. */
function rangeControls(store: PageStore): { controls: HTMLElement; mistake: HTMLElement } {
  const from = textInput((text) => store.update(edit(store.state, { from: text })), { placeholder: "first" });
  const to = textInput((text) => store.update(edit(store.state, { to: text })), { placeholder: "last" });
  const clear = button("Fit all", () => {
    store.update(edit(store.state, { from: "", to: "" }));
    from.focus();
  });
  const hint = element("span", { class: "quiet hint" }, "or drag across the plot");
  store.watch(
    ({ form }) => [form],
    (form) => {
      showText(from, form.from);
      showText(to, form.to);
      clear.hidden = form.from === "" && form.to === "";
      hint.hidden = !clear.hidden;
    },
  );
  const controls = element("div", { class: "range" }, field("Fit from", from), field("to", to), clear, hint);
  return { controls, mistake: mistakeIn(store, { from, to }) };
}
