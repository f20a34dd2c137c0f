// Sorts and filters the table of stations. Cells hold their plain values in data-value.
"use strict";

(() => {
  const table = document.getElementById("stations");
  const body = table.tBodies[0];
  const rows = [...body.rows];
  const heads = [...table.tHead.rows[0].cells];
  const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });

  function sort(head) {
    const numeric = "numeric" in head.dataset;
    const before = head.getAttribute("aria-sort");
    const sign = before === "ascending" ? -1 : 1;
    const compare = numeric ? (a, b) => a - b : collator.compare;
    const keyed = rows.map((row) => [row.cells[head.cellIndex].dataset.value, row]);
    // Stations without a value come last in either direction.
    keyed.sort(([a], [b]) => (
      a === undefined || b === undefined ? (a === undefined) - (b === undefined) : sign * compare(a, b)
    ));
    body.replaceChildren(...keyed.map(([, row]) => row));
    heads.forEach((other) => other.removeAttribute("aria-sort"));
    head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  }

  for (const head of heads) {
    head.append(element("button", { type: "button" }, ...head.childNodes));
    head.addEventListener("click", () => sort(head));
  }

  const typed = document.getElementById("filter");
  const kind = document.getElementById("kind");
  const status = document.getElementById("shown");
  const texts = rows.map((row) => searchable(`${row.cells[0].dataset.value} ${row.dataset.id}`));

  function filter() {
    const matches = matcher(typed.value);
    rows.forEach((row, index) => {
      row.hidden = !matches(texts[index]) || Boolean(kind?.value && kind.value !== row.dataset.kind);
    });
    status.textContent = status.dataset.text.replace("%n", rows.filter((row) => !row.hidden).length);
    table.dispatchEvent(new Event("filtered"));
  }

  typed.addEventListener("input", filter);
  kind?.addEventListener("change", filter);
  filter();
})();
