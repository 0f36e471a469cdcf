// The work in hand, one beam and one member, and the buttons that open, keep and save it.

import { post, question, startOver, update } from "./answer.js";
import { $, button } from "./dom.js";
import { buildForm } from "./form.js";
import { fitStage } from "./stage.js";

const STORE = "stm-work-1";
let start; // The server's forms, examples and starting file.
let state; // The work in hand, as it is stored. `own` marks work that the user edited or opened.
const current = () => state.work[state.kind];

function showMessage(text) {
  Object.assign($("message"), { textContent: text, hidden: !text });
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

function edited() {
  current().own = true;
  showMessage("");
  storeState();
  update(current());
}

function show() {
  for (const tab of document.querySelectorAll("[data-kind]")) tab.setAttribute("aria-pressed", tab.dataset.kind === state.kind);
  $("undo").hidden = !current().before;
  buildForm(start.forms[state.kind], current(), edited);
  storeState();
  startOver(current());
}

const fresh = (file) => ({ ...structuredClone(file), view: {} });

/** Show a file or an example. Work that the user edited or opened is set aside, and "Back to mine" restores it. */
function load(file) {
  const { before, ...old } = state.work[file.kind];
  state.work[file.kind] = { ...fresh(file), before: old.own ? old : before };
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

function choose(event) {
  const chosen = event.target.closest("button");
  if (!chosen) return;
  const isDeselected = chosen.getAttribute("aria-pressed") === "true" && chosen.dataset.check;
  current().view = isDeselected ? {} : { ...chosen.dataset };
  storeState();
  update(current());
}

function connect() {
  for (const tab of document.querySelectorAll("[data-kind]")) {
    tab.onclick = () => {
      state.kind = tab.dataset.kind;
      show();
    };
  }
  $("examples").append(...start.examples.map((example) => button(example.title, () => load(example), { class: "link" })));
  $("undo").onclick = () => load(current().before);
  $("open").onclick = () => $("file").click();
  $("file").onchange = open;
  $("save").onclick = () => download("save", ".toml").catch(refused("Cannot save"));
  $("sheet").onclick = () => download("sheet", "-sheet.html").catch(refused("No sheet"));
  $("picture").onclick = () => download("drawing", ".svg").catch(refused("No drawing"));
  $("details").onclick = choose;
  window.onresize = fitStage;
}

async function begin() {
  start = await (await post("begin")).json();
  const first = (kind) => fresh(start.examples.find((example) => example.kind === kind));
  state = storedState() ?? { kind: "member", work: { beam: first("beam"), member: first("member") } };
  const reloaded = state.run === start.run;
  state.run = start.run;
  connect();
  if (start.file && !reloaded) load({ ...start.file, own: true });
  else show();
}

begin().catch(refused("Cannot start"));
