import { call, Fault } from "./api.js";
import { Chooser } from "./chooser.js";
import { Controls } from "./controls.js";
import { find, make, segments } from "./dom.js";
import { offerDownloads } from "./downloads.js";
import { Drawing } from "./drawing.js";
import { Editor } from "./editor.js";
import { Edits, setting } from "./edits.js";
import { followGestures, pixelOf } from "./gestures.js";
import { History } from "./history.js";
import { followPointer } from "./readout.js";
import { Refiner } from "./refiner.js";
import { firstVersion, Storage } from "./storage.js";
import { Viewport } from "./viewport.js";

/** @type {import("./api.js").Setup} */
const setup = await (await call("setup")).json();
const [stage, status, banner] = [find("stage", HTMLElement), find("status", HTMLElement), find("error", HTMLElement)];
/** @type {import("./api.js").Values | undefined} the last that could be read */
let preset;
/** @type {import("./api.js").Note[]} */
let notes = [];
/** @type {unknown} why the text is no preset, or else why its terrain failed */
let fault;
/** Counts changes, and the last that has been read. */
let [changes, read] = [0, 0];
let isReadable = true;
/** Keys with no longer pause between them, in milliseconds, are one step to undo. */
const typingPause = 1000;
const typing = { timer: 0, step: 0, last: 0 };

const history = new History(firstVersion(setup, setup.file));
const edits = new Edits(history, (error) => changed().then(() => error && report(error)));
const editor = new Editor(typed);
const chooser = new Chooser();
const storage = new Storage(history, setup, (importsToo) => {
  if (importsToo) refiner.doubt();
  changed();
});
const viewport = new Viewport(setup.maps, outdated, drawn);
const drawing = new Drawing(viewport, (batch) => edit(batch, true), (path) => controls.reveal(path));
const controls = new Controls(setup, edit, drawing);
const refiner = new Refiner({ show, settled, complete: (request, signal) => viewport.complete(request, signal) });

/** @type {(batch: import("./edits.js").Edit[], checked?: boolean) => void} */
function edit(batch, checked) {
  status.classList.add("busy");
  edits.make(batch, checked);
}

function typed() {
  if (performance.now() - typing.last > typingPause) typing.step++;
  typing.last = performance.now();
  history.record({ ...history.present, text: editor.text }, `typing ${typing.step}`);
  showFile();
  clearTimeout(typing.timer);
  typing.timer = setTimeout(changed, 200);
}

/** Brings all of the page up to date with the text. */
async function changed() {
  const [version, change] = [history.present, ++changes];
  if (editor.text !== version.text) editor.text = version.text;
  showFile();
  status.classList.add("busy");
  const result = await call("preset", version).then((response) => response.json(), (error) => error);
  if (change < read) return;
  [read, isReadable] = [change, !(result instanceof Error)];
  report(isReadable ? undefined : result);
  if (!isReadable) return status.classList.remove("busy");
  preset = result;
  viewport.showPreset(result);
  if (change === changes && !edits.pending) {
    controls.show(result);
    drawing.show(result);
  }
  refiner.restart({ ...version, preset: result });
}

function outdated() {
  if (!preset) return;
  status.classList.add("busy");
  refiner.restart();
}

function showFile() {
  const label = find("file-name", HTMLElement);
  label.textContent = setup.builtIn ? history.present.name : setup.name;
  label.classList.toggle("unsaved", storage.unsaved);
  document.title = `${label.textContent} · terrain`;
  find("revert", HTMLElement).hidden = !storage.unsaved;
  find("undo", HTMLButtonElement).disabled = history.past.length === 0;
  find("redo", HTMLButtonElement).disabled = history.future.length === 0;
  storage.keep();
}

/** @param {import("./api.js").Terrain} terrain */
function show(terrain) {
  const { width, height, cell, lowest, highest } = terrain;
  const km = (/** @type {number} */ samples) => Number((((samples - 1) * cell) / 1000).toPrecision(3));
  const heights = `${Math.round(lowest)} to ${Math.round(highest)} m`;
  status.textContent = `${km(width)} × ${km(height)} km · ${heights} · shown at ${width} × ${height}`;
  [notes, drawing.lines] = [terrain.notes, terrain.lines];
  viewport.showTerrain(terrain);
  controls.showSurfaces(terrain.surfaces);
  showNotes();
}

function drawn() {
  drawing.draw();
  find("save-view", HTMLButtonElement).disabled = viewport.previewKeys().length === 0;
}

/** @param {unknown} [error] */
function settled(error) {
  if (read === changes && !edits.pending) status.classList.remove("busy");
  if (error && isReadable) report(error);
  drawn();
}

/**
 * Shows an error over the last good terrain, or with none, clears it.
 * @param {unknown} [error]
 */
function report(error) {
  const line = error instanceof Fault ? error.line : 0;
  fault = error;
  banner.hidden = !error;
  banner.textContent = (line ? `Line ${line}: ` : "") + (error instanceof Error ? error.message : "");
  editor.markFault(line);
  showNotes();
}

/** Puts each note beside its cause, and over the view, where it leads there. */
function showNotes() {
  const all = [...notes];
  const links = all.map(({ text, key }) =>
    make("button", { title: text, disabled: !key, onclick: () => reveal(key) }, text));
  find("notes", HTMLElement).replaceChildren(...links);
  if (fault instanceof Fault && fault.key) all.push({ text: fault.message, key: fault.key });
  controls.showNotes(all);
  drawing.noted = all.map(({ key }) => key);
  drawing.draw();
}

/** @param {string} key */
function reveal(key) {
  controlsPanel?.click();
  controls.reveal(key);
  drawing.select(key);
}

/** @param {"undo" | "redo"} way */
async function travel(way) {
  await edits.finished;
  history[way]();
  changed();
}

const randomSeed = () => Math.floor(Math.random() * 1e6);

function chooseSeed() {
  const seeds = [preset?.seed ?? 1, ...Array.from({ length: 11 }, randomSeed)];
  const choices = seeds.map((seed, i) => ({
    label: i ? String(seed) : `${seed} (now)`,
    request: { ...history.present, set: [`seed=${seed}`] },
    choose: () => edit([setting("seed", seed)]),
  }));
  chooser.open("Pick a seed. These are drafts, so valleys will differ.", choices, chooseSeed);
}

function choosePreset() {
  const choices = Object.entries(setup.presets).map(([name, text]) => ({
    label: name,
    about: text.match(/^description: (.*)/m)?.[1],
    request: { text, name },
    choose() {
      history.record({ text, name: setup.builtIn ? name : history.present.name });
      refiner.forget();
      drawing.use("");
      changed();
    },
  }));
  chooser.open("Start from a preset. Undo brings your own back.", choices);
}

async function save() {
  await edits.finished;
  storage.save().then(showFile, report);
}

offerDownloads(setup.downloads, () => edits.finished.then(() => history.present), report);
find("stamp-file", HTMLElement).append(...setup.heightmaps.map((name) => make("option", {}, name)));

/** When a tool last took a click, so that a double click which ends a figure starts no walk. */
let drawnAt = -Infinity;
const longestDoubleClick = 1000;
followGestures(stage, () => viewport.navigator, (at) => drawing.click(at) && (drawnAt = performance.now()));
stage.addEventListener("dblclick", (event) => {
  const place = viewport.toPlace(pixelOf(stage, event));
  if (place && event.timeStamp > drawnAt + longestDoubleClick) viewport.walkAt(place);
});
followPointer(stage, viewport);

const [controlsPanel, yamlPanel] = segments("nav button", (button) => {
  document.body.dataset.panel = button.dataset.panel;
});
const actions = {
  error() {
    if (fault instanceof Fault && isReadable && /^\w+\.\d/.test(fault.key)) return reveal(fault.key);
    yamlPanel?.click();
    editor.showFault();
  },
  undo: () => travel("undo"),
  redo: () => travel("redo"),
  presets: choosePreset,
  seeds: chooseSeed,
  save,
  "save-view": () => edit(viewport.previewKeys().map((key) => ({ action: "set", ...key }))),
};
for (const [id, action] of Object.entries(actions)) find(id, HTMLElement).addEventListener("click", action);
addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  const command = { s: save, z: event.shiftKey ? actions.redo : actions.undo, y: actions.redo }[key];
  const isCommanded = event.ctrlKey || event.metaKey;
  const isInField = event.target instanceof Element && event.target.matches("input, textarea, select");
  // A field with unfinished typing has its own undo.
  const isUnfinished = event.target instanceof HTMLElement && "typing" in event.target.dataset;
  if (isCommanded && command && (key === "s" || !isUnfinished)) {
    event.preventDefault();
    command();
  } else if (key === "n" && !isCommanded && !isInField) {
    edit([setting("seed", randomSeed())]);
  }
});
changed();
