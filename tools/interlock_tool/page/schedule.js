/* Stepping through one schedule. Position 0 is before its first step, and position n after its nth. */
/* global data, byId, make, onKeys, onTheme */

const steps = data.steps;
const preemptions = steps.flatMap((step, index) => (step.preempted ? [index + 1] : []));
const MOST_VARIABLES = 40, MOST_NODES = 14, MOST_BADGES = 3, STEPS_AROUND = 60;
let position = 0;

/* ---- The state after some steps ---- */

function stateAt(count) {
  const state = {
    threads: new Map(),
    values: data.variables.map((variable) => variable.initial),
    usedAt: data.variables.map(() => -1),
    units: data.objects.map((object) => object.units),
    change: null,
    output: "",
  };
  const thread = (number) => {
    if (!state.threads.has(number)) state.threads.set(number, { number, holds: [], awaits: null, place: null });
    return state.threads.get(number);
  };
  steps.slice(0, count).forEach((step, index) => {
    thread(step.thread).place = step.ends ? null : step.place || thread(step.thread).place;
    for (const { thread: number, holds, awaits, place } of step.changes)
      Object.assign(thread(number), { holds, awaits }, place ? { place } : {});
    if (step.access) {
      const { variable, value, writes } = step.access;
      if (writes) state.change = { variable, thread: step.thread, before: state.values[variable] };
      state.values[variable] = value;
      state.usedAt[variable] = index;
    }
    if (step.units) state.units[step.units[0]] = step.units[1];
    state.output += step.printed;
  });
  if (count === steps.length) state.output += data.rest;
  return state;
}

function threadsWhere(state, test) {
  return [...state.threads.values()].filter(test).map((thread) => thread.number).sort((a, b) => a - b);
}

/* ---- Small parts ---- */

function hueOf(number) {
  return [45, 215, 340, 140, 275, 20, 180, 85][(number - 1) % 8];
}

function titleOf(number) {
  return data.threads.find((thread) => thread.number === number).title;
}

function badge(number, waits) {
  const element = make("span", waits ? "thread waits" : "thread", `T${number}`);
  element.style.setProperty("--hue", hueOf(number));
  element.title = titleOf(number) + (waits ? ", waiting" : "");
  return element;
}

function placeText(place) {
  return place ? `${data.files[place[0]].name}:${place[1]}` : "";
}

function bringIntoView(box, element) {
  const top = element.offsetTop - box.scrollTop, margin = box.clientHeight / 6;
  if (top < margin || top + element.offsetHeight > box.clientHeight - margin)
    box.scrollTop = element.offsetTop - box.clientHeight / 2;
}

/* ---- The panels ---- */

function showSource(state, file) {
  const now = position > 0 && steps[position - 1].place;
  const threadsAt = (line) =>
    threadsWhere(state, ({ place }) => place && place[0] === file && place[1] === line);
  byId("file").value = file;
  byId("source").replaceChildren(...data.files[file].lines.map((text, index) => {
    const here = threadsAt(index + 1);
    const shown = here.length > MOST_BADGES ? here.slice(0, MOST_BADGES - 1) : here;
    const gutter = make("span", "gutter", ...shown.map((each) => badge(each, state.threads.get(each).awaits !== null)),
      here.length > shown.length ? `+${here.length - shown.length}` : "");
    const isNow = now && now[0] === file && now[1] === index + 1;
    return make("div", isNow ? "line is-now" : "line", gutter, make("span", "number", index + 1), text);
  }));
  const first = steps.find((step) => step.place && step.place[0] === file);
  const line = byId("source").children[(now && now[0] === file ? now : first ? first.place : [0, 1])[1] - 1];
  if (line && (now || position === 0)) bringIntoView(byId("source"), line);
}

function stepRow(step, index) {
  const before = steps[index - 1];
  const row = make("div", "step", badge(step.thread), make("span", "code", (step.is_key ? "✖ " : "") + step.event),
    make("span", "faint", step.place ? `line ${step.place[1]}` : ""));
  row.classList.toggle("is-now", index + 1 === position);
  row.classList.toggle("is-later", index >= position);
  row.classList.toggle("is-marked", Boolean(step.is_key || step.preempted));
  row.classList.toggle("is-switch", Boolean(before) && before.thread !== step.thread);
  row.onclick = () => goTo(index + 1);
  return step.number > (before ? before.number : 0) + 1 ? [make("div", "faint", "… steps left out …"), row] : [row];
}

function showSteps() {
  const first = Math.max(position - STEPS_AROUND, 0), box = byId("steps");
  box.replaceChildren(...steps.slice(first, position + STEPS_AROUND).flatMap((step, index) => stepRow(step, first + index)));
  if (box.firstChild) bringIntoView(box, box.querySelector(".is-now") || box.firstChild);
}

function fillTable(id, rows) {
  byId(id).replaceChildren(...(rows.length ? rows : [make("tr", "", make("td", "faint", "none"))]));
  const changed = byId(id).querySelector(".is-changed");
  if (changed) bringIntoView(byId(id).parentNode, changed);
}

function showVariables(state) {
  const latest = [...data.variables].sort((a, b) => state.usedAt[b.index] - state.usedAt[a.index]);
  const shown = latest.slice(0, MOST_VARIABLES).sort((a, b) => a.index - b.index);
  fillTable("variables", shown.map(({ index, name }) => {
    const change = state.change && state.change.variable === index ? state.change : null;
    const note = change ? ["◀ ", badge(change.thread), change.before === null ? "" : ` was ${change.before}`] : [];
    return make("tr", change ? "is-changed" : "", make("td", "code", name),
      make("td", "code", state.values[index] === null ? "?" : state.values[index]), make("td", "", ...note));
  }));
}

function showObjects(state) {
  fillTable("objects", data.objects.filter(({ kind }) => kind !== "thread").map(({ index, name, kind }) => {
    const holders = threadsWhere(state, ({ holds }) => holds.includes(index)).map((each) => badge(each));
    const waiters = threadsWhere(state, ({ awaits }) => awaits === index).map((each) => badge(each, true));
    const value = state.units[index] === undefined ? null : `value ${state.units[index]}`;
    const status = value ? [value] : holders.length ? ["held by ", ...holders] : [kind === "lock" ? "free" : kind];
    return make("tr", "", make("td", "code", name), make("td", "", ...status),
      make("td", "", ...(waiters.length ? ["waiting: ", ...waiters] : [])));
  }));
}

/* ---- The wait-for graph. Threads are named T2 and so on, objects by their index ---- */

function nodeOf(index) {
  const { kind, name } = data.objects[index];
  return kind === "thread" ? name.replace("thread ", "T") : index;
}

function edgesOf(state) {
  return [...state.threads.values()].flatMap(({ number, holds, awaits }) => [
    ...(awaits === null ? [] : [{ from: `T${number}`, to: nodeOf(awaits), waits: true }]),
    ...holds.map((index) => ({ from: index, to: `T${number}`, waits: false })),
  ]);
}

function leadsTo(edges, from, goal, seen = new Set()) {
  if (from === goal) return true;
  if (seen.has(from)) return false;
  seen.add(from);
  return edges.some((edge) => edge.from === from && leadsTo(edges, edge.to, goal, seen));
}

/* Around a ring, in the order of the last state's edges. So nodes stay put, and a cycle looks like one. */
function layOut() {
  const edges = edgesOf(stateAt(steps.length)), order = new Set();
  const follow = (node) => {
    if (order.has(node)) return;
    order.add(node);
    edges.filter((edge) => edge.from === node).forEach((edge) => follow(edge.to));
  };
  edges.forEach((edge) => follow(edge.from));
  for (const { thread, holds, awaits } of steps.flatMap((step) => step.changes))
    [`T${thread}`, ...holds, ...(awaits === null ? [] : [nodeOf(awaits)])].forEach((node) => order.add(node));
  return [...order];
}

const nodeOrder = layOut();

function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, value));
  element.append(...children);
  return element;
}

function boxesFor(edges) {
  const isInUse = (node) => edges.some((edge) => edge.from === node || edge.to === node);
  const nodes = nodeOrder.length > MOST_NODES ? nodeOrder.filter(isInUse).slice(0, MOST_NODES) : nodeOrder;
  return new Map(nodes.map((node, index) => {
    const name = typeof node === "string" ? node : data.objects[node].name, angle = (2 * Math.PI * index) / nodes.length;
    const text = name.length > 16 ? `${name.slice(0, 15)}…` : name;
    return [node, { x: 200 + 132 * Math.sin(angle), y: 145 - 125 * Math.cos(angle), width: 8 * text.length + 16, text, name }];
  }));
}

function arrow(from, to, className) {
  const dx = to.x - from.x, dy = to.y - from.y;
  const inside = (box) => Math.min((box.width / 2 + 3) / Math.abs(dx), 15 / Math.abs(dy));
  const [x1, y1] = [from.x + dx * inside(from), from.y + dy * inside(from)];
  const [x2, y2] = [to.x - dx * inside(to), to.y - dy * inside(to)];
  const turn = `translate(${x2} ${y2}) rotate(${(Math.atan2(dy, dx) * 180) / Math.PI})`;
  return shape("g", { class: className }, shape("line", { x1, y1, x2, y2 }),
    shape("path", { d: "M0 0L-8 -3.5V3.5z", transform: turn }));
}

function showGraph(state) {
  const edges = edgesOf(state), boxes = boxesFor(edges);
  const shown = edges.filter(({ from, to }) => boxes.has(from) && boxes.has(to) && from !== to);
  const cycle = shown.filter(({ from, to }) => leadsTo(edges, to, from));
  const legend = cycle.length ? "the thick arrows are a cycle" : "dashed: waits for; solid: is held by";
  byId("graph").setAttribute("aria-label", shown.map(({ from, to, waits }) =>
    `${boxes.get(from).name} ${waits ? "waits for" : "is held by"} ${boxes.get(to).name}`).join("; ") || "nobody waits");
  byId("graph").replaceChildren(
    ...shown.map((edge) => arrow(boxes.get(edge.from), boxes.get(edge.to),
      `edge${edge.waits ? " waits" : ""}${cycle.includes(edge) ? " is-cycle" : ""}`)),
    ...[...boxes].map(([node, { x, y, width, text, name }]) => {
      const isThread = typeof node === "string";
      const group = shape("g", { class: isThread ? "is-thread" : "" }, shape("title", {}, name),
        shape("rect", { x: x - width / 2, y: y - 12, width, height: 24, rx: isThread ? 12 : 2 }), shape("text", { x, y }, text));
      if (isThread) group.style.setProperty("--hue", hueOf(Number(node.slice(1))));
      return group;
    }),
    shape("text", { x: 200, y: 300, class: "legend" }, legend));
}

/* ---- Moving ---- */

function goTo(wanted) {
  position = Math.max(0, Math.min(wanted, steps.length));
  const state = stateAt(position), step = steps[position - 1];
  const latest = steps.slice(0, position).reverse().concat(steps).find((each) => each.place);
  byId("slider").value = position;
  byId("now").replaceChildren(make("span", "faint", `Step ${position} of ${steps.length}: `), ...(step
    ? [make("b", "", titleOf(step.thread)), step.place ? ` at ${placeText(step.place)}: ` : ": ", make("code", "", step.event)]
    : ["use the arrow keys, the buttons or the slider"]));
  byId("report-panel").hidden = position < steps.length || data.report.length === 0;
  byId("output").textContent = state.output;
  byId("output").scrollTop = byId("output").scrollHeight;
  if (latest) showSource(state, latest.place[0]);
  showSteps();
  showVariables(state);
  showObjects(state);
  showGraph(state);
}

function nextPreemption() {
  goTo(preemptions.find((each) => each > position) || preemptions[0] || position);
}

function previousPreemption() {
  goTo(preemptions.filter((each) => each < position).pop() || position);
}

function mark(at) {
  const button = make("button", "", "▲");
  button.style.left = `${(100 * at) / steps.length}%`;
  button.title = `Preemption at step ${at}`;
  button.tabIndex = -1;
  button.onclick = () => goTo(at);
  return button;
}

function start() {
  const first = () => goTo(0), last = () => goTo(steps.length);
  const back = () => goTo(position - 1), forward = () => goTo(position + 1);
  Object.entries({ first, back, forward, last, preemption: nextPreemption }).forEach(([id, action]) => {
    byId(id).onclick = action;
  });
  onKeys({ Home: first, End: last, ArrowLeft: back, ArrowRight: forward, p: nextPreemption, P: previousPreemption });
  byId("preemption").disabled = preemptions.length === 0;
  byId("last").textContent = data.report.length ? "Failure" : "End";
  byId("slider").max = steps.length;
  byId("slider").oninput = () => goTo(Number(byId("slider").value));
  byId("marks").append(...preemptions.slice(-200).map(mark));
  byId("file").append(...data.files.map((file, index) => new Option(file.name, index)));
  byId("file").onchange = () => showSource(stateAt(position), Number(byId("file").value));
  byId("source").style.setProperty("--gutter", `${2.1 * Math.min(Math.max(data.threads.length - 1, 1), MOST_BADGES)}rem`);
  byId("report").append(...data.report.map((line) => make("pre", "", line)));
  byId("command").textContent = data.command;
  onTheme(() => goTo(position));
}

start();
