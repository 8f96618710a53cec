// Joins the parts: the selection goes to the server, its state comes back, and the film and the controls follow that.

import {Choices} from "./choices.js";
import {Command} from "./command.js";
import {Connection} from "./connection.js";
import {byId} from "./dom.js";
import {Film} from "./film.js";
import {installShortcuts} from "./keys.js";
import {showBadge, showState, showTrouble} from "./notices.js";
import {Parameters} from "./parameters.js";
import {Player} from "./player.js";
import {Selection} from "./selection.js";
import {Stage} from "./stage.js";
import {Timeline} from "./timeline.js";

const BAD_REQUEST = 400;
const SCRUB_REST_MS = 100;

let state = null;
let stateQuery = null; // the selection that it is for
let scene = null; // the last that loaded
let isSavePending = false; // the files have changed since then
const lastSeen = new Map(); // by variant: the file's values and the choices, when it was last in view
let isConnected = false;
let focused = null; // the frame that the server was last asked to put first
let focusTimer = 0;
let isDrawPending = false;

const selection = new Selection(() => {
  connection.select(selection.query);
  showControls();
});
const choices = new Choices(selection);
const parameters = new Parameters(selection);
const command = new Command();
const stage = new Stage();
const film = new Film(frame => frame === player.frame ? draw() : requestDraw());
const timeline = new Timeline(film, {onScrub: frame => player.goTo(frame), onResize: requestDraw});
const player = new Player({canShow, onWait: focusIfMissing, onMove});
const connection = new Connection(selection.query, {onState, onTrouble, frameInView: () => player.frame});

// After a mistake the last good frames play on, and any that there never were are passed over.
function canShow(frame) {
  return film.get(frame)?.isOld === false || (Boolean(state?.error) && film.quality(frame) === "-");
}

function focus(frame) {
  clearTimeout(focusTimer);
  if (frame === focused) return;
  focused = frame;
  connection.focus(frame);
}

function focusIfMissing(frame) {
  if (isConnected && film.quality(frame) === "-") focus(frame);
}

// The server hears of a paused frame even if that is drawn, so that after a save it starts there without being asked.
function onMove() {
  const {frame, isPlaying} = player;

  film.moveTo(frame);
  if (!isPlaying && film.quality(frame) !== "F") focus(frame);
  else if (!isPlaying) {
    clearTimeout(focusTimer);
    focusTimer = setTimeout(() => focus(frame), SCRUB_REST_MS);
  }
  requestDraw();
}

// A value that is edited in the file would otherwise stay hidden behind its control's. An edit to a variant that is not
// in view is noticed on coming back to it, and ends only a choice that has not been made again since.
function dropOutdatedChoices({variant, seed, params}) {
  const before = lastSeen.get(variant);
  const declared = new Map([["seed", seed],
                            ...params.flatMap(({controls}) => controls.map(each => [each.key, each.declared]))]);

  selection.clear(key => before?.declared.has(key) && before.declared.get(key) !== declared.get(key) &&
                         (variant === scene.variant || before.chosen.get(key) === selection.get(key)));
  lastSeen.set(variant, {declared, chosen: new URLSearchParams(selection.query)});
}

// Returns whether the choice that caused an error has been put right. One that a save has broken gives way to the file.
function mendChoice({choice, reason}) {
  if (choice === null) return false;
  if (reason === "not whole" && parameters.makeWhole(choice)) return true;
  if (reason !== "no match" && !isSavePending) return false;
  selection.set(choice, null);
  return true;
}

function onState(next) {
  if (next.run !== state?.run && player.isPlaying) focused = null;
  if (next.run !== state?.run && connection.query === stateQuery) {
    isSavePending = true;
    parameters.forgetWhole();
  }
  isConnected = true;
  state = next;
  stateQuery = connection.query;
  if (state.scene) isSavePending = false;
  if (state.error && (!connection.isCurrent || mendChoice(state.fault))) state.error = state.fault = null;
  film.follow(state);
  if (state.scene) {
    dropOutdatedChoices(state.scene);
    scene = state.scene;
    player.follow(scene);
  }
  showControls();
  requestDraw();
}

function onTrouble(status, text) {
  isConnected = false;
  showControls();
  if (status === BAD_REQUEST && selection.query) selection.clear(() => true);
  else showTrouble(status, text);
}

function showControls() {
  command.show(scene?.commands ?? {}, connection.isCurrent && Boolean(state?.scene));
  byId("choices-reset").hidden = selection.query === "" || !isConnected;
  if (!scene) return;
  choices.show(scene);
  parameters.show(scene.params);
}

function requestDraw() {
  if (!isDrawPending) requestAnimationFrame(draw);
  isDrawPending = true;
}

function draw() {
  const picture = film.get(player.frame);
  let finished = 0;

  isDrawPending = false;
  for (let frame = 0; frame < (state?.scene?.frames ?? 0); frame++) finished += film.quality(frame) === "F";
  if (isConnected) showState(state, scene, finished);
  if (!scene) return;

  if (picture) stage.show(picture.bitmap, picture.isDraft ? scene : picture.bitmap);
  if (picture && !picture.isOld) connection.release();
  showBadge(state.error && picture?.isOld ? "Last good picture"
            : !picture ? (state.error ? "" : "Drawing this frame")
            : picture.isDraft ? "Draft" : "");
  timeline.draw(scene, player.frame);
}

byId("choices-reset").onclick = ({target}) => selection.clear(key => target.value === "" || key === target.value);
installShortcuts([
  {keys: {" ": () => player.toggle()}, label: "Space", help: "Play or pause"},
  {keys: {ArrowLeft: way => player.step(way > 0 ? -1 : -10), ArrowRight: way => player.step(way > 0 ? 1 : 10)},
   label: "← →", help: "One frame; ten with Shift"},
  {keys: {Home: () => player.goTo(0), End: () => player.goTo(-1)}, label: "Home End", help: "First or last frame"},
  {keys: {t: way => player.cycleSpeed(way)}, label: "T", help: "Slow motion"},
  {keys: {"+": () => stage.zoomBy(1), "=": () => stage.zoomBy(1), "-": () => stage.zoomBy(-1)},
   label: "+ −", help: "Zoom"},
  {keys: {0: () => stage.zoomTo(null), 1: () => stage.zoomTo(1)}, label: "0 1", help: "Fit, or actual size"},
  {keys: {b: way => stage.cycleBackdrop(way)}, label: "B", help: "Next backdrop"},
  {keys: {m: way => choices.maps.cycle(way)}, label: "M", help: "Next map"},
  {keys: {a: way => choices.channels.cycle(way)}, label: "A", help: "Colour or alpha alone"},
  {keys: {v: way => choices.variants.cycle(way)}, label: "V", help: "Next variant"},
  {keys: {n: way => choices.stepSeed(way)}, label: "N", help: "Next seed"},
  {keys: {e: way => choices.layers.cycle(way, null)}, label: "E", help: "Next emitter alone"},
  {keys: {}, label: "Shift", help: "With a letter: go back"},
  {keys: {r: () => parameters.resetAll()}, label: "R", help: "Reset the parameters"},
  {keys: {c: () => command.copy()}, label: "C", help: "Copy the command"},
]);
