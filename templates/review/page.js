// The page's state and controls.

const byId = (id) => document.getElementById(id);
const rows = [...byId("plots").children];
const fields = byId("mark").elements;
const manual = DATA.flags;
const SPELLS_AT_ONCE = 100;
let allSeries = [];
let view = [0, DATA.count];
let unsaved = false;
let frame = 0;

function redraw() {
  frame ||= requestAnimationFrame(() => {
    frame = 0;
    const marks = ticks(view, Math.max(byId("ruler").clientWidth / 110, 2));
    const chosen = draft();
    drawRuler(byId("ruler"), marks);
    allSeries.forEach((series, index) => {
      const selected = chosen && ["all", series.id].includes(chosen.sensor);
      drawSeries(rows[index].querySelector("canvas"), series, view, marks, selected && extent(chosen));
    });
    byId("view").value = view.map((position) => timeText(msAt(Math.round(position)))).join(" – ");
  });
}

function show(from, length) {
  length = Math.min(Math.max(length, 12), DATA.count);
  from = Math.min(Math.max(from, 0), DATA.count - length);
  view = [from, from + length];
  redraw();
}

const viewLength = () => view[1] - view[0];
const pan = (share) => show(view[0] + share * viewLength(), viewLength());
function zoom(factor, about = 0.5) {
  const length = Math.max(viewLength() * factor, 12);
  show(view[0] + about * (viewLength() - length), length);
}

// The flag that the form describes, or null while its times make no sense.
function draft() {
  const [start, end] = [parseTime(fields.start.value), parseTime(fields.end.value)];
  if (!(start < end)) return null;
  const { sensor, flag, reason } = fields;
  return { sensor: sensor.value, start: timeText(start), end: timeText(end), flag: flag.value, reason: reason.value };
}

function select(sensor, from, to) {
  fields.sensor.value = sensor;
  fields.start.value = timeText(msAt(from));
  fields.end.value = timeText(msAt(to));
  redraw();
}

function listItem(entry) {
  const item = document.createElement("li");
  const button = item.appendChild(document.createElement("button"));
  button.className = `show ${entry.flag}`;
  const lines = [
    ["b", "auto", `${entry.sensor} · ${DATA.verdicts[entry.flag]}`],
    ["span", "ltr", `${entry.start || "…"} – ${entry.end || "…"}`],
    ["span", "auto", entry.reason],
  ];
  for (const [tag, dir, textContent] of lines) {
    button.append(Object.assign(document.createElement(tag), { dir, textContent }));
  }
  button.onclick = () => {
    const [from, to] = extent(entry);
    const margin = Math.max((to - from) / 2, 36);
    select(entry.sensor, from, to);
    show(from - margin, to - from + 2 * margin);
    rows[allSeries.findIndex((series) => series.id === entry.sensor)]?.scrollIntoView({ block: "nearest" });
  };
  return item;
}

function listMoreSpells() {
  const listed = byId("spells").children.length;
  byId("spells").append(...DATA.spells.slice(listed, listed + SPELLS_AT_ONCE).map(listItem));
  byId("more").hidden = byId("spells").children.length === DATA.spells.length;
}

function flagsChanged(byUser) {
  allSeries.forEach((series) => series.applyFlags(manual));
  byId("flags").replaceChildren(...manual.map((flag, index) => {
    const item = listItem(flag);
    const remove = item.appendChild(document.createElement("button"));
    remove.textContent = byId("flags").dataset.remove;
    remove.onclick = () => { manual.splice(index, 1); flagsChanged(true); };
    return item;
  }).reverse());
  byId("flag-count").textContent = `(${manual.length})`;
  unsaved = byUser;
  byId("state").textContent = byUser ? byId("state").dataset.changed : "";
  redraw();
}

// An apostrophe keeps a spreadsheet from running the text; windreport takes it off again.
function csvCell(text) {
  if (/^(\s*[=+\-@＝＋－＠]|[\t\r])/.test(text)) text = "'" + text;
  return /[,;"\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

byId("download").onclick = () => {
  const columns = ["sensor", "start", "end", "flag", "reason"];
  const lines = [columns, ...manual.map((flag) => columns.map((name) => csvCell(flag[name])))];
  // The byte-order mark tells Excel that the file is UTF-8.
  const file = new Blob(["\ufeff", ...lines.map((line) => line.join(",") + "\n")], { type: "text/csv" });
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: "flags.csv" }).click();
  unsaved = false;
  byId("state").textContent = byId("state").dataset.saved;
};

byId("mark").oninput = redraw;
byId("mark").onsubmit = (event) => {
  event.preventDefault();
  const flag = draft();
  byId("complaint").hidden = Boolean(flag);
  if (!flag) return;
  manual.push(flag);
  fields.start.value = fields.end.value = "";
  flagsChanged(true);
};

function showValues(position) {
  byId("cursor").value = timeText(msAt(position));
  allSeries.forEach(({ values, flags }, index) => {
    rows[index].querySelector(".value").textContent = flags[position] >= 0 ? formatNumber(values[position]) : "–";
  });
}

function listen(canvas, sensor) {
  const share = (event) => (event.clientX - canvas.getBoundingClientRect().left) / canvas.clientWidth;
  const under = (event) => Math.min(Math.max(Math.floor(view[0] + share(event) * viewLength()), 0), DATA.count - 1);
  let drag = null;
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) pan(event.deltaX / canvas.clientWidth);
    else zoom(Math.exp(event.deltaY * (event.deltaMode ? 0.08 : 0.003)), share(event));
  }, { passive: false });
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    drag = { moving: event.shiftKey || event.button === 1 || !sensor, share: share(event), anchor: under(event) };
    if (!drag.moving) select(sensor, drag.anchor, drag.anchor + 1);
  };
  canvas.onpointermove = (event) => {
    const position = under(event);
    showValues(position);
    if (drag?.moving) {
      pan(drag.share - share(event));
      drag.share = share(event);
    } else if (drag) {
      select(sensor, Math.min(drag.anchor, position), Math.max(drag.anchor, position) + 1);
    }
  };
  canvas.onpointerup = canvas.onpointercancel = () => { drag = null; };
}

byId("earlier").onclick = () => pan(-0.5);
byId("later").onclick = () => pan(0.5);
byId("zoom-in").onclick = () => zoom(0.4);
byId("zoom-out").onclick = () => zoom(2.5);
byId("whole").onclick = () => show(0, DATA.count);
byId("more").onclick = listMoreSpells;
addEventListener("resize", redraw);
addEventListener("beforeunload", (event) => { if (unsaved) event.preventDefault(); });

Promise.all(DATA.sensors.map(Series.unpack)).then((unpacked) => {
  allSeries = unpacked;
  listen(byId("ruler"), null);
  allSeries.forEach((series, index) => listen(rows[index].querySelector("canvas"), series.id));
  byId("spell-count").textContent = `(${[...new Set([DATA.spells.length, DATA.spell_count])].join(" / ")})`;
  listMoreSpells();
  flagsChanged(false);
  document.body.dataset.ready = "yes";
});
