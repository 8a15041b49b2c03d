/* A whole run on a timeline. A lane's spans are triples of start, end and label, in nanoseconds and in order. */
/* global data, byId, make, onKeys, onTheme */

const STATES = { running: "runs", ready: "is ready, and waits for a CPU", blocked: "is blocked on", resting: "waits for",
  prologue: "prologue of", epilogue: "epilogue of" };
const SHORTEST_VIEW = 200;
const lanes = data.lanes, canvas = byId("canvas"), scroller = byId("scroller");
let view = { start: 0, length: Math.max(data.end, SHORTEST_VIEW) };
let selected = { lane: Math.max(lanes.findIndex((lane) => !lane.group.startsWith("CPU ")), 0), index: 0 };
let unit, colours, width, height; /* the last two of the canvas */

function spanOf(lane, index) {
  const [start, end, label] = lane.spans.slice(3 * index, 3 * index + 3);
  return label === undefined ? null : { start, end, label: data.labels[label] };
}

/* The first span that ends after this time, or their count. */
function indexAfter(lane, time) {
  let low = 0, high = lane.spans.length / 3;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (lane.spans[3 * middle + 1] > time) high = middle;
    else low = middle + 1;
  }
  return low;
}

function duration(time, precision = time) {
  const [name, size] = time >= 1e9 ? ["s", 1e9] : time >= 1e6 ? ["ms", 1e6] : ["µs", 1e3];
  return `${(time / size).toFixed(Math.min(Math.max(Math.ceil(Math.log10(size / (precision || size))), 0), 9))} ${name}`;
}

/* ---- Drawing ---- */

const left = () => 15 * unit, axisHeight = () => 1.6 * unit;
const laneHeight = () => Math.floor(Math.min(Math.max((height - axisHeight()) / lanes.length, 1.75 * unit), 3 * unit));
const pixelTime = () => view.length / (width - left() - unit);
const xOf = (time) => left() + (time - view.start) / pixelTime();
const timeOf = (x) => view.start + (x - left()) * pixelTime();
const yOf = (lane) => axisHeight() + lane * laneHeight() - scroller.scrollTop;

function penFor(target) {
  target.width = target.clientWidth * devicePixelRatio;
  target.height = target.clientHeight * devicePixelRatio;
  const pen = target.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = `${0.9 * unit}px system-ui, sans-serif`;
  pen.textBaseline = "middle";
  return pen;
}

function write(pen, text, x, y, room, colour = colours.ink) {
  const fits = Math.floor(room / (0.53 * unit));
  pen.fillStyle = colour;
  if (fits >= 4) pen.fillText(text.length > fits ? `${text.slice(0, fits - 1)}…` : text, x, y, room);
}

/* States differ in shape as well as in colour. */
function drawBar(pen, style, x, y, length, room) {
  const thickness = style === "ready" ? 0.35 * unit : 0.8 * room, top = y + (room - thickness) / 2;
  pen.fillStyle = colours[style] || colours.interrupt;
  pen.fillRect(x, top, length, thickness);
  pen.fillStyle = colours.faint;
  if (style === "blocked")
    for (let at = x; at < x + length; at += 8) pen.fillRect(at, top + thickness - 3, Math.min(4, x + length - at), 3);
  else if (style !== "ready" && style !== "resting") pen.fillRect(x, top, 1, thickness);
}

/* Of the spans that fall into one pixel only the first is drawn, so the work does not grow with the run. */
function drawLane(pen, lane, y) {
  let index = indexAfter(lane, view.start), span;
  while ((span = spanOf(lane, index)) && span.start < view.start + view.length) {
    const x = Math.max(xOf(span.start), left());
    const length = Math.max(Math.min(xOf(span.end), width) - x, 1);
    const { style, text, place } = span.label;
    drawBar(pen, style, x, y, length, laneHeight());
    write(pen, place ? `${text}, at ${place}` : text, x + 4, y + laneHeight() / 2, length - 8);
    index = Math.max(index + 1, indexAfter(lane, timeOf(x + length)));
  }
}

function drawAxis(pen) {
  const least = 8 * unit * pixelTime(), power = 10 ** Math.floor(Math.log10(least));
  const gap = power * [1, 2, 5, 10].find((factor) => factor * power >= least);
  pen.clearRect(0, 0, width, axisHeight());
  for (let time = Math.ceil(view.start / gap) * gap; time <= view.start + view.length; time += gap) {
    pen.fillStyle = colours.line;
    pen.fillRect(xOf(time), 0, 1, axisHeight());
    write(pen, duration(time, gap), xOf(time) + 4, axisHeight() / 2, 8 * unit, colours.faint);
  }
}

function drawSelection(pen) {
  const span = spanOf(lanes[selected.lane], selected.index);
  if (!span || span.end < view.start) return;
  const x = Math.max(xOf(span.start), left());
  pen.strokeStyle = colours.accent;
  pen.lineWidth = 3;
  pen.strokeRect(x - 1, yOf(selected.lane) + 1, Math.min(xOf(span.end), 2 * width) - x + 2, laneHeight() - 2);
}

function draw() {
  byId("spacer").style.height = `${Math.max(axisHeight() + lanes.length * laneHeight() - height, 0)}px`;
  const pen = penFor(canvas);
  lanes.forEach((lane, index) => {
    const y = yOf(index), isFirst = index === 0 || lanes[index - 1].group !== lane.group;
    if (y < 0 || y > height) return;
    pen.fillStyle = colours.line;
    pen.fillRect(0, y, isFirst ? width : 0, 1);
    write(pen, isFirst ? lane.group : "", 0.8 * unit, y + laneHeight() / 2, 6.8 * unit);
    write(pen, lane.title, 8 * unit, y + laneHeight() / 2, 6.8 * unit, index === selected.lane ? colours.accent : colours.faint);
    drawLane(pen, lane, y);
  });
  drawSelection(pen);
  drawAxis(pen);
  const precision = view.length / 100;
  byId("range").textContent = `${duration(view.start, precision)} to ${duration(view.start + view.length, precision)}`;
}

function restyle() {
  const style = getComputedStyle(document.documentElement);
  const names = ["ink", "faint", "line", "accent", "running", "ready", "blocked", "resting", "interrupt"];
  unit = parseFloat(style.fontSize);
  [width, height] = [scroller.clientWidth, scroller.clientHeight];
  colours = Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`)]));
  const pen = penFor(byId("legend"));
  [["running", "running"], ["ready", "ready"], ["blocked", "blocked"], ["resting", "sleeps, joins or reads"]]
    .forEach(([state, text], index) => {
      drawBar(pen, state, 7.5 * unit * index, 0, 2 * unit, 1.5 * unit);
      write(pen, text, (7.5 * index + 2.4) * unit, 0.75 * unit, 12 * unit, colours.faint);
    });
  draw();
}

/* ---- Moving ---- */

function show(start, length) {
  const whole = Math.max(data.end, SHORTEST_VIEW), kept = Math.min(Math.max(length, SHORTEST_VIEW), whole);
  view = { start: Math.min(Math.max(start, 0), whole - kept), length: kept };
  draw();
}

/* Around the given time, else the selection if that is in view, else the middle. */
function zoom(factor, around) {
  const span = spanOf(lanes[selected.lane], selected.index);
  const isInView = span && span.start >= view.start && span.start < view.start + view.length;
  const centre = around === undefined ? (isInView ? span.start : view.start + view.length / 2) : around;
  if (view.length * factor >= SHORTEST_VIEW) show(centre - (centre - view.start) * factor, view.length * factor);
}

function fitSelection() {
  const span = spanOf(lanes[selected.lane], selected.index);
  if (span) show(2 * span.start - span.end, 3 * (span.end - span.start));
}

function describe(lane, span) {
  const name = make("b", "", `${lane.group}, ${lane.title}: `);
  if (!span) return [name, "nothing happens here"];
  const { style, text, place, source } = span.label, length = span.end - span.start;
  const when = ` for ${duration(length, length / 100)}, from ${duration(span.start, length / 10)}`;
  return [make("div", "", name, text === "sleep" ? "sleeps" : `${STATES[style]} ${text}`, make("span", "faint", when)),
    make("pre", "", place ? `${place}  ${source}` : "")];
}

function select(wantedLane, wantedIndex) {
  const lane = Math.min(Math.max(wantedLane, 0), lanes.length - 1);
  selected = { lane, index: Math.max(Math.min(wantedIndex, lanes[lane].spans.length / 3 - 1), 0) };
  const span = spanOf(lanes[lane], selected.index);
  byId("details").replaceChildren(...describe(lanes[lane], span));
  scroller.scrollTop += Math.min(yOf(lane) - axisHeight(), 0) + Math.max(yOf(lane + 1) - height, 0);
  const isOutside = span && (span.end < view.start || span.start > view.start + view.length);
  show(isOutside ? span.start - view.length / 2 : view.start, view.length);
}

function selectAt(lane, time) {
  if (lanes[lane]) select(lane, indexAfter(lanes[lane], time));
}

function changeLane(by) {
  const span = spanOf(lanes[selected.lane], selected.index);
  selectAt(selected.lane + by, Math.max(span ? span.start : 0, view.start));
}

function listenToPointer() {
  let press = null;
  canvas.onpointerdown = (event) => {
    press = { x: event.offsetX, start: view.start, hasMoved: false };
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (!press || (!press.hasMoved && Math.abs(event.offsetX - press.x) < 4)) return;
    press.hasMoved = true;
    show(press.start - (event.offsetX - press.x) * pixelTime(), view.length);
  };
  canvas.onpointerup = (event) => {
    if (press && !press.hasMoved) selectAt(Math.floor((event.offsetY - yOf(0)) / laneHeight()), timeOf(event.offsetX - 1));
    press = null;
  };
  canvas.addEventListener("wheel", (event) => {
    if (event.offsetX < left()) return; /* over the names it scrolls */
    event.preventDefault();
    zoom(1.002 ** event.deltaY, timeOf(event.offsetX));
  }, { passive: false });
}

function start() {
  const zoomIn = () => zoom(0.5), zoomOut = () => zoom(2), all = () => show(0, data.end);
  Object.entries({ in: zoomIn, out: zoomOut, fit: fitSelection, all }).forEach(([id, action]) => {
    byId(id).onclick = action;
  });
  onKeys({
    "+": zoomIn, "=": zoomIn, "-": zoomOut, f: fitSelection, 0: all,
    ArrowLeft: () => select(selected.lane, selected.index - 1),
    ArrowRight: () => select(selected.lane, selected.index + 1),
    ArrowUp: () => changeLane(-1),
    ArrowDown: () => changeLane(1),
    "Shift+ArrowLeft": () => show(view.start - view.length / 4, view.length),
    "Shift+ArrowRight": () => show(view.start + view.length / 4, view.length),
  });
  listenToPointer();
  byId("note").textContent = data.note;
  scroller.onscroll = draw;
  new ResizeObserver(restyle).observe(scroller);
  onTheme(restyle);
  select(selected.lane, 0);
}

start();
