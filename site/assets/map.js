// The map: outlines, the stations of the table's visible rows, and the resource maps.
"use strict";

(() => {
  const SYMBOL_PX = 24;
  const GROUP_PX = 32;
  const MOST_UNGROUPED = 60; // with more in view, close stations are counted rather than moved apart
  const MOST_PUSHES = 100;
  const OUTLINE_ZOOM = 9; // closer in, the outlines are too coarse to find one's way by
  const CLOSEST_ZOOM = 16;
  const GRID_ZOOM = 6.5; // from here on, a view inland may hold no outline at all
  const GRID_PX = 110;
  const TURNS = [-360, 0, 360];

  const settings = JSON.parse(document.getElementById("map-settings").textContent);
  const table = document.getElementById("stations");
  const direction = document.documentElement.dir;
  const rows = [...table.querySelectorAll("tr[data-at]")];
  const places = rows.map((row) => row.dataset.at.split(",").map(Number));

  // The world is cut in the widest gap between stations, so that neighbours across 180° stay so.
  function middleLongitude() {
    const sorted = places.map(([, longitude]) => longitude).sort((a, b) => a - b);
    const gaps = sorted.map((longitude, index) => (sorted[index + 1] ?? sorted[0] + 360) - longitude);
    const widest = gaps.indexOf(Math.max(...gaps));
    return L.Util.wrapNum(sorted[widest] + gaps[widest] / 2 + 180, [-180, 180]);
  }
  const middle = middleLongitude();
  const turnsTo = (longitude) => 360 * Math.round((middle - longitude) / 360);
  const near = (latitude, longitude) => L.latLng(latitude, longitude + turnsTo(longitude));
  const stations = rows.map((row, index) => (
    { row, name: row.cells[0].dataset.value, at: near(...places[index]) }
  ));

  const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const map = L.map("map", {
    zoomControl: false,
    scrollWheelZoom: false, // until the map is in use, the wheel scrolls the page
    zoomSnap: 0.5,
    minZoom: 0,
    maxZoom: CLOSEST_ZOOM,
    maxBounds: [[-90, middle - 300], [90, middle + 300]],
    zoomAnimation: !calm,
    fadeAnimation: !calm,
  });
  map.on("focus click", () => map.scrollWheelZoom.enable());
  map.on("blur", () => map.scrollWheelZoom.disable());

  function fit(some, maxZoom) {
    const bounds = L.latLngBounds(some.map((station) => station.at));
    map.fitBounds(bounds, { padding: [44, 44], maxZoom, animate: false });
  }
  const showAll = () => fit(stations, settings.tiles ? 12 : OUTLINE_ZOOM - (stations.length === 1 ? 2 : 0));

  function addControls() {
    map.attributionControl.setPrefix("Leaflet").addAttribution("Natural Earth");
    L.control.scale({ imperial: false }).addTo(map);
    const zoom = L.control.zoom({ zoomInTitle: settings.zoomIn, zoomOutTitle: settings.zoomOut });
    const all = element("button", { type: "button", className: "show-all", title: settings.showAll });
    all.setAttribute("aria-label", settings.showAll);
    all.addEventListener("click", showAll);
    L.DomEvent.disableClickPropagation(all);
    zoom.addTo(map).getContainer().append(all);
  }

  function addOutlines({ unit, land, borders, own }) {
    // Each line once for every turn of the world in which it can be seen.
    const decoded = (lines) => lines.flatMap((steps) => {
      const points = [];
      let [x, y, west, east] = [0, 0, Infinity, -Infinity];
      for (let index = 0; index < steps.length; index += 2) {
        points.push([(y += steps[index + 1]) * unit, (x += steps[index]) * unit]);
        [west, east] = [Math.min(west, x * unit), Math.max(east, x * unit)];
      }
      return TURNS
        .filter((turn) => east + turn > middle - 300 && west + turn < middle + 300)
        .map((turn) => points.map(([latitude, longitude]) => L.latLng(latitude, longitude + turn)));
    });
    map.createPane("land").style.zIndex = 150; // under the tiles, where those can be reached
    const base = { renderer: L.canvas({ pane: "land", padding: 0.4 }), interactive: false, weight: 0.8 };
    L.polygon(decoded(land), { ...base, color: "#8fa9ba", fillColor: "#fbfaf5", fillOpacity: 1 }).addTo(map);
    L.polyline(decoded(borders), { ...base, color: "#7b8794", dashArray: "5 3" }).addTo(map);
    const look = { renderer: L.canvas(), interactive: false, color: "#52606d", weight: 1.3, fillOpacity: 0.05 };
    for (const turn of TURNS) {
      L.geoJSON(own, {
        ...look,
        coordsToLatLng: ([longitude, latitude]) => L.latLng(latitude, longitude + turn),
        pointToLayer: (_, at) => L.circleMarker(at, { ...look, radius: 3, fillOpacity: 1 }),
      }).addTo(map);
    }
    if (settings.tiles) {
      const attribution = element("span", {}, settings.tilesCredit).outerHTML;
      L.tileLayer(settings.tiles, { attribution }).addTo(map);
    }
  }

  function drawGrid() {
    const pane = map.getPane("grid");
    pane.replaceChildren();
    if (map.getZoom() < GRID_ZOOM) return;
    const [view, size] = [map.getBounds(), map.getSize()];
    const locale = `${document.documentElement.lang.split("_")[0]}-u-nu-latn`;
    const format = new Intl.NumberFormat(locale, { maximumFractionDigits: 5 });
    function lines(kind, from, to, length, start) {
      const least = (to - from) * GRID_PX / length;
      const step = [1, 2, 5, 10].map((n) => n * 10 ** Math.floor(Math.log10(least))).find((n) => n >= least);
      for (let count = Math.ceil(from / step); count * step < to; count += 1) {
        const label = `${format.format(L.Util.wrapNum(count * step, [-180, 180], true))}°`;
        const line = element("div", { className: kind }, element("span", {}, label));
        line.style.setProperty("--length", `${kind === "parallel" ? size.x : size.y}px`);
        L.DomUtil.setPosition(line, map.latLngToLayerPoint(start(count * step)));
        pane.append(line);
      }
    }
    lines("parallel", view.getSouth(), view.getNorth(), size.y, (latitude) => [latitude, view.getWest()]);
    lines("meridian", view.getWest(), view.getEast(), size.x, (longitude) => [view.getNorth(), longitude]);
  }

  function addGrid() {
    const pane = map.createPane("grid");
    pane.classList.add("leaflet-zoom-hide");
    pane.setAttribute("aria-hidden", true);
    map.on("move", drawGrid);
    drawGrid();
  }

  // A station's row as a card, so that the map needs no wording or number format of its own.
  function card({ row }) {
    const [title, ...cells] = row.cells;
    const figures = cells.filter((cell) => "value" in cell.dataset).flatMap((cell) => {
      const head = table.tHead.rows[0].cells[cell.cellIndex];
      const unit = head.querySelector("small").textContent;
      return [
        element("dt", {}, head.querySelector("span").textContent),
        element("dd", {}, `${cell.textContent} ${unit}`),
      ];
    });
    const heading = element("div", { className: "card-title" }, ...title.cloneNode(true).childNodes);
    return element("div", {}, heading, element("dl", {}, ...figures));
  }

  function openPopup(at, content, offset = L.point(0, 0)) {
    const opener = document.activeElement;
    content.dir = direction;
    const popup = L.popup({ minWidth: 190, maxWidth: 260, maxHeight: 280, offset: offset.add([0, -2]) });
    popup.setLatLng(at).setContent(content).openOn(map);
    const box = popup.getElement();
    box.querySelector(".leaflet-popup-close-button").setAttribute("aria-label", settings.close);
    box.addEventListener("keydown", (event) => {
      if (event.key !== "Escape") return;
      popup.close();
      (opener.isConnected ? opener : map.getContainer()).focus();
    });
    content.querySelector("a").focus({ preventScroll: true });
  }

  const symbols = L.layerGroup().addTo(map);
  let drawn = { zoom: null, bounds: null };

  function addMarker(at, content, label, offset, activate) {
    const iconAnchor = L.point(SYMBOL_PX / 2, SYMBOL_PX / 2).subtract(offset);
    const icon = L.divIcon({ html: content, className: "pin", iconSize: [SYMBOL_PX, SYMBOL_PX], iconAnchor });
    const marker = L.marker(at, { icon, title: label, riseOnHover: true }).addTo(symbols);
    marker.getElement().setAttribute("aria-label", label);
    marker.on("click", activate);
    marker.on("keydown", ({ originalEvent: event }) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      activate();
    });
    return marker.getElement();
  }

  function addStation(station, offset = L.point(0, 0), side = null) {
    const symbol = station.row.querySelector(".symbol").cloneNode();
    const open = () => openPopup(station.at, card(station), offset);
    const pin = addMarker(station.at, symbol, station.name, offset, open);
    if (side) pin.append(element("span", { className: side, dir: "auto" }, station.name));
    if (offset.x || offset.y) {
      const moved = map.unproject(map.project(station.at).add(offset));
      L.polyline([station.at, moved], { color: "#1f2933", weight: 1, interactive: false }).addTo(symbols);
    }
  }

  function addGroup(members) {
    const at = members[0].at;
    const label = settings.group.replace("%n", members.length);
    // Its ring shows the colours of its members, from light to dark.
    const colours = members.map(({ row }) => row.querySelector(".symbol").style.getPropertyValue("--fill"));
    const turn = (n) => `${n / members.length}turn`;
    const slices = colours.sort().reverse().map((colour, n) => `${colour} ${turn(n)} ${turn(n + 1)}`);
    const count = element("b", {}, members.length);
    count.style.setProperty("--slices", slices.join());
    addMarker(at, count, label, L.point(0, 0), () => {
      if (map.getZoom() < CLOSEST_ZOOM) {
        fit(members, Math.min(map.getZoom() + 4, CLOSEST_ZOOM));
        return map.getContainer().focus({ preventScroll: true });
      }
      const links = members.map(({ row }) => element("li", {}, row.querySelector("a").cloneNode(true)));
      openPopup(at, element("ul", {}, ...links));
    });
  }

  // Symbols that would hide each other push each other away, and so keep their bearings.
  function spread(inView) {
    const truePlaces = inView.map((station) => map.project(station.at));
    // Equal places need a direction to part in.
    const spots = truePlaces.map((place, n) => place.add([Math.cos(n) / 1000, Math.sin(n) / 1000]));
    for (let round = 0, moved = true; moved && round < MOST_PUSHES; round++) {
      moved = false;
      for (let a = 0; a < spots.length; a++) {
        for (let b = 0; b < a; b++) {
          const distance = spots[a].distanceTo(spots[b]);
          if (distance > SYMBOL_PX - 1) continue;
          const push = spots[a].subtract(spots[b]).multiplyBy((SYMBOL_PX - distance) / distance / 4);
          [spots[a], spots[b], moved] = [spots[a].add(push), spots[b].subtract(push), true];
        }
      }
    }
    const sides = nameSides(inView, spots);
    inView.forEach((station, n) => addStation(station, spots[n].subtract(truePlaces[n]).round(), sides[n]));
  }

  // The side of each symbol on which its name covers nothing, if there is one.
  function nameSides(named, spots) {
    const ruler = document.createElement("canvas").getContext("2d");
    ruler.font = `12px ${getComputedStyle(map.getContainer()).fontFamily}`;
    const half = SYMBOL_PX / 2;
    const box = (spot, from, to) => L.bounds(spot.add([from, -9]), spot.add([to, 9]));
    const covered = spots.map((spot) => box(spot, 2 - half, half - 2));
    const view = map.getPixelBounds();
    return named.map(({ name }, index) => {
      const spot = spots[index];
      const reach = half + 8 + 1.1 * ruler.measureText(name).width; // the font may not have loaded yet
      const boxes = { right: box(spot, half, reach), left: box(spot, -reach, -half) };
      const side = Object.keys(boxes).find((key) => (
        (view.contains(boxes[key]) || !view.contains(spot))
        && !covered.some((other) => other.overlaps(boxes[key]))
      ));
      if (side) covered.push(boxes[side]);
      return side;
    });
  }

  // Each station joins the first group within reach; a grid keeps the search to its surroundings.
  function gather(inView) {
    const cells = new Map();
    for (const station of inView) {
      const place = map.project(station.at);
      const { x, y } = place.divideBy(GROUP_PX).floor();
      const around = [-1, 0, 1].flatMap((i) => [-1, 0, 1].flatMap((j) => cells.get(`${x + i} ${y + j}`) ?? []));
      const group = around.find((other) => other.place.distanceTo(place) < GROUP_PX);
      if (group) group.members.push(station);
      else cells.set(`${x} ${y}`, [...(cells.get(`${x} ${y}`) ?? []), { place, members: [station] }]);
    }
    for (const { members } of [...cells.values()].flat()) {
      if (members.length > 1) addGroup(members);
      else addStation(members[0]);
    }
  }

  function drawStations() {
    drawn = { zoom: map.getZoom(), bounds: map.getBounds().pad(0.6) };
    const inView = stations.filter(({ row, at }) => !row.hidden && drawn.bounds.contains(at));
    const hadFocus = map.getPane("markerPane").contains(document.activeElement);
    symbols.clearLayers();
    (inView.length > MOST_UNGROUPED ? gather : spread)(inView);
    if (hadFocus) map.getContainer().focus({ preventScroll: true });
  }

  const chooser = document.getElementById("resource");
  let overlay = null;

  function showResource() {
    const layer = settings.resources[chooser.value];
    overlay?.remove();
    overlay = null;
    if (layer) {
      const [[south, west], [north, east]] = layer.bounds;
      const turn = turnsTo(west);
      const bounds = [[south, west + turn], [north, east + turn + (east < west ? 360 : 0)]];
      overlay = L.imageOverlay(layer.image, bounds, { alt: layer.label, opacity: 0.9, pane: "resource" });
      overlay.addTo(map);
    }
    document.getElementById("resource-zoom").disabled = !layer;
    document.querySelectorAll(".resource-key").forEach((key, index) => {
      key.hidden = settings.resources[index] !== layer;
    });
  }
  const zoomToResource = () => overlay && map.fitBounds(overlay.getBounds(), { animate: false });

  // A station's page links here as #station=<id>.
  function showLinkedStation() {
    const id = new URLSearchParams(location.hash.slice(1)).get("station");
    const station = stations.find(({ row }) => row.dataset.id === id);
    if (!station) return;
    map.setView(station.at, OUTLINE_ZOOM, { animate: false });
    const resource = settings.resources.findIndex((layer) => layer.station === id);
    map.getContainer().scrollIntoView({ block: "center" });
    if (resource < 0) return openPopup(station.at, card(station));
    chooser.value = resource;
    showResource();
    zoomToResource();
  }

  showAll();
  addControls();
  addOutlines(window.atlasOutlines);
  addGrid();
  drawStations();
  map.on("moveend", () => {
    if (map.getZoom() !== drawn.zoom || !drawn.bounds.contains(map.getBounds())) drawStations();
  });
  table.addEventListener("filtered", drawStations);
  if (chooser) {
    map.createPane("resource").style.zIndex = 300;
    chooser.addEventListener("change", () => {
      showResource();
      zoomToResource();
    });
    document.getElementById("resource-zoom").addEventListener("click", zoomToResource);
    showResource();
  }
  addEventListener("hashchange", showLinkedStation);
  showLinkedStation();
})();
