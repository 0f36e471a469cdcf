// The stage: the editor, or one of the library's drawings, with the choice of view and of load combination.

import { $, button, make } from "./dom.js";

const EDITOR = "editor";
let editor;

/** `choose` is called with the part of the view that the user changes. */
export function connectStage(views, theEditor, choose) {
  editor = theEditor;
  const tabs = Object.entries({ [EDITOR]: "Draw", ...views }).map(([show, title]) => button(title, () => choose({ show }), { "data-show": show }));
  $("views").append(...tabs);
  $("combination").onchange = ({ target }) => choose({ combination: target.value, check: undefined });
  $("enlarge").onclick = ({ target }) => target.setAttribute("aria-pressed", document.body.classList.toggle("enlarged"));
}

/** Show the chosen view, which is empty until its answer comes. */
export function showView({ kind, view }) {
  const show = kind === "member" ? (view.show ?? EDITOR) : undefined;
  for (const tab of $("views").children) tab.setAttribute("aria-pressed", tab.dataset.show === show);
  $("stage-bar").hidden = !show;
  $("editor").hidden = show !== EDITOR;
  $("dxf").hidden = !show;
  $("picture-frame").hidden = show === EDITOR;
  $("drawing").hidden = $("combinations").hidden = true;
}

/** Show an answer, and the faults of the input. It `isStale` if the work has changed since it was asked for. */
export function showStage(answer, faults, isStale) {
  if (answer.drawing) Object.assign($("drawing"), { src: answer.drawing, hidden: false });
  if (!$("editor").hidden) editor.showAnswer({ overlay: answer.overlay, mark: answer.mark, faults, isStale });
  if (!answer.combinations) return;
  const names = answer.combinations;
  if ([...$("combination").options].map(({ value }) => value).join("\n") !== names.join("\n")) {
    $("combination").replaceChildren(...names.map((name) => make("option", { value: name }, name)));
  }
  $("combination").value = answer.combination;
  $("combinations").hidden = names.length < 2;
}
