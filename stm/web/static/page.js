// The work in hand, one beam and one member, and the buttons that open, keep and save it.

import { needsDesign, startOver, update } from "./answer.js";
import { closeReport, connectDesign } from "./design.js";
import { $ } from "./dom.js";
import { Editor } from "./editor.js";
import { buildForm, refreshForm } from "./form.js";
import { connectGestures } from "./gestures.js";
import { History } from "./history.js";
import { post, question } from "./server.js";
import { connectStage, showView } from "./stage.js";
import { connectStarts, showStarts } from "./starts.js";

const STORE = "stm-work-1";
const MAX_SET_ASIDE = 5;
let start; // The server's forms, examples and starting file.
let state; // The work in hand, as it is stored. `own` marks work that the user edited or opened.
const current = () => state.work[state.kind];
const histories = new WeakMap(); // By the work.
const editor = new Editor(drawn);

function showMessage(text) {
  Object.assign($("message"), { textContent: text ?? "", hidden: !text });
}

const refused = (heading) => (error) => showMessage(`${heading}: ${(error.faults ?? [error]).map((fault) => fault.message).join("\n")}`);

/** Each tab keeps its own work through a reload, and a new tab starts from the last. */
function storeState() {
  try {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(STORE, JSON.stringify(state));
  } catch {
    showMessage("This browser cannot keep your work through a reload. Save it.");
  }
}

function storedState() {
  try {
    const stored = JSON.parse(sessionStorage.getItem(STORE) ?? localStorage.getItem(STORE));
    return stored.work.beam.keys && stored.work.member.keys && stored.work[stored.kind] ? stored : null;
  } catch {
    return null;
  }
}

function showHistory() {
  $("step-back").disabled = !histories.get(current()).can(-1);
  $("step-forward").disabled = !histories.get(current()).can(1);
}

/** The keys have changed. `field` is the input in which the change was typed, if it was. */
function edited(field) {
  current().own = true;
  histories.get(current()).record(field);
  showHistory();
  showMessage("");
  storeState();
  update(current());
}

function typedInForm() {
  if (state.kind === "member") editor.refresh();
  edited(document.activeElement.matches("input") && document.activeElement);
}

/** The editor has changed the keys. During a drag only the answer follows. */
function drawn({ isLive, isTyped, note }) {
  if (isLive) return update(current());
  refreshForm();
  edited(isTyped && document.activeElement);
  showMessage(note);
}

/** The keys have been replaced, by the history or by a design. */
function replaced() {
  refreshForm();
  if (state.kind === "member") editor.refresh();
  edited();
}

function stepThroughHistory(step) {
  if (editor.isDragging || !histories.get(current()).go(step)) return;
  editor.points = [];
  closeReport();
  replaced();
}

function show() {
  const work = current();
  for (const tab of document.querySelectorAll("[data-kind]")) tab.setAttribute("aria-pressed", tab.dataset.kind === state.kind);
  $("undo").hidden = !work.before;
  closeReport();
  if (!histories.has(work)) histories.set(work, new History(work));
  showHistory();
  buildForm(start.forms[state.kind], work, typedInForm);
  storeState();
  startOver(work);
  if (work.kind === "member") editor.open(work);
}

/** Take a job's keys. If another member has been opened meanwhile, that is set aside. */
function adopt(work, { keys, source }) {
  if (work !== state.work.member) load({ ...work, notes: [] });
  if (state.kind !== "member") {
    state.kind = "member";
    show();
  }
  Object.assign(current(), { keys, source });
  replaced();
}

const fresh = (file) => ({ ...structuredClone(file), view: {} });

/** The works that were set aside, from the latest. Each holds the one before it. */
const setAside = (work) => (work.before ? [{ ...work.before, before: undefined }, ...setAside(work.before)] : []);
const chained = ([first, ...rest]) => first && { ...first, before: chained(rest) };

/** Show a file or an example. Work that the user edited or opened is set aside, and "Back to mine" goes through it in turn. */
function load(file, isReturn = false) {
  const old = state.work[file.kind];
  const left = old.own ? [{ ...old, before: undefined }] : [];
  const kept = isReturn ? [...setAside(old).slice(1), ...left] : [...left, ...setAside(old)];
  state.work[file.kind] = { ...fresh(file), before: chained(kept.slice(0, MAX_SET_ASIDE)) };
  state.kind = file.kind;
  showMessage(file.notes.join("\n"));
  show();
}

async function open() {
  const [file] = $("file").files;
  try {
    const opened = await (await post("open", file)).json();
    load({ ...opened, name: file.name.replace(/\.toml$/i, ""), own: true });
  } catch (error) {
    refused(`Cannot open ${file.name}`)(error);
  }
  $("file").value = "";
}

async function download(route, ending) {
  const link = Object.assign(document.createElement("a"), { download: current().name + ending });
  link.href = URL.createObjectURL(await (await post(route, question(current(), { source: current().source }))).blob());
  link.click();
  setTimeout(URL.revokeObjectURL, 60_000, link.href);
}

function changeView(change) {
  const work = current();
  work.view = { ...work.view, ...change };
  if (change.show) showView(work);
  storeState();
  update(work);
}

/** Choose a check, a combination or a model, among the details. */
function choose(event) {
  const chosen = event.target.closest("button");
  if (!chosen) return;
  const isDeselected = chosen.getAttribute("aria-pressed") === "true" && chosen.dataset.check;
  changeView(isDeselected ? { check: undefined } : { ...chosen.dataset });
}

/** In a text field, Ctrl+Z is left to the field itself. */
function undoByKey(event) {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || !"zy".includes(key) || (event.target.matches("input[type=text]") && event.target.id !== "point")) return;
  event.preventDefault();
  stepThroughHistory(key === "y" || event.shiftKey ? 1 : -1);
}

function connect() {
  for (const tab of document.querySelectorAll("[data-kind]")) {
    tab.onclick = () => {
      state.kind = tab.dataset.kind;
      show();
    };
  }
  connectStarts(start, load);
  connectStage(start.views, editor, changeView);
  connectGestures(editor);
  connectDesign({ current: () => state.work.member, needsDesign, adopt });
  $("undo").onclick = () => load(current().before, true);
  $("step-back").onclick = () => stepThroughHistory(-1);
  $("step-forward").onclick = () => stepThroughHistory(1);
  $("open").onclick = () => $("file").click();
  $("file").onchange = open;
  $("save").onclick = () => download("save", ".toml").catch(refused("Cannot save"));
  $("sheet").onclick = () => download("sheet", "-sheet.html").catch(refused("No sheet"));
  $("picture").onclick = () => download("drawing", ".svg").catch(refused("No drawing"));
  $("dxf").onclick = () => download("dxf", ".dxf").catch(refused("No DXF file"));
  $("details").onclick = choose;
  document.onkeydown = undoByKey;
}

async function begin() {
  start = await (await post("begin")).json();
  const first = (kind) => fresh(start.examples.find((example) => example.kind === kind));
  showStarts(!storedState() && !start.file);
  state = storedState() ?? { kind: "member", work: { beam: first("beam"), member: first("member") } };
  const reloaded = state.run === start.run;
  state.run = start.run;
  connect();
  if (start.file && !reloaded) load({ ...start.file, own: true });
  else show();
}

begin().catch(refused("Cannot start"));
