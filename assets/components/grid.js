// The records as a grid of years. Only what the user has typed is kept, by series and year, in one key of the address.
(({ store, fields }) => {
  const { createElement: h, useState, useRef, useEffect } = React;
  const MOST_YEARS = 300;
  const ANOTHER_COLUMN = Math.log(3); // how far from its column's last value a pasted one may lie

  function editsIn(text) {
    try {
      return { ...JSON.parse(text) };
    } catch {
      return {};
    }
  }

  const cellsOf = (line) =>
    line.split(/[\t;]/.test(line) ? /[\t;]/ : /,\s+|\s+|,(?=.*,)|(?<=,.*),/).map((cell) => cell.trim());

  // A whole row comes in the order of her spreadsheet. Where that is not the grid's, each value's size finds its column.
  function placed(cells, columns) {
    const used = columns.length === cells.length ? columns : columns.filter(({ values }) => values.some(Boolean));
    function distance(cell, { values }) {
      const sizes = [cell.replaceAll(",", ""), cell.replace(",", ".")].map((text) => +text.replaceAll(" ", ""));
      const gaps = sizes.map((size) => Math.abs(Math.log(size / +values.findLast((value) => +value > 0))));
      return Math.min(...gaps.map((gap) => (Number.isNaN(gap) ? Number.POSITIVE_INFINITY : gap)));
    }
    const inOrder = cells.flatMap((cell, i) => (cell && used[i] ? [[used[i], cell]] : []));
    if (inOrder.every(([column, cell]) => distance(cell, column) < ANOTHER_COLUMN)) return inOrder;
    const pairs = cells.flatMap((cell, i) => used.map((column) => ({ i, cell, column, gap: distance(cell, column) })));
    const found = [];
    for (const pair of pairs.filter(({ gap }) => gap < ANOTHER_COLUMN).sort((one, other) => one.gap - other.gap)) {
      if (!found.some(({ i, column }) => i === pair.i || column === pair.column)) found.push(pair);
    }
    return found.length < inOrder.length ? inOrder : found.map(({ column, cell }) => [column, cell]);
  }

  function Cell({ text, commit, ...props }) {
    const [draft, setDraft] = useState(null);
    function finish() {
      if (draft !== null) commit(draft);
      setDraft(null);
    }
    function onKeyDown(event) {
      if (event.key === "Escape") setDraft(null);
      const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step) return;
      event.preventDefault();
      finish();
      const cell = event.target.closest("td");
      cell.closest("tbody").rows[cell.parentNode.sectionRowIndex + step]?.cells[cell.cellIndex].firstChild.focus();
    }
    return h("input", {
      type: "text",
      inputMode: "decimal",
      autoComplete: "off",
      maxLength: 60,
      value: draft ?? text,
      onChange: ({ target }) => setDraft(target.value),
      onFocus: ({ target }) => target.select(),
      onBlur: finish,
      onKeyDown,
      ...props,
    });
  }

  function Grid({ name, first, columns, words }) {
    const edits = editsIn(fields.useKey(name));
    const box = useRef();
    const typedYears = Object.values(edits).flatMap((own) => Object.keys(own ?? {}).map(Number));
    const last = Math.min(Math.max(first + columns[0].values.length - 1, ...typedYears) + 1, first + MOST_YEARS - 1);
    const years = Array.from({ length: last - first + 1 }, (_, i) => first + i);
    useEffect(() => {
      const element = box.current;
      const watcher = new ResizeObserver(() => element.scrollTo(0, element.scrollHeight));
      watcher.observe(element);
      return () => watcher.disconnect();
    }, [first]);

    function write(changes) {
      const next = editsIn(store.now().query[name]);
      for (const [{ key, values }, year, text] of changes) {
        next[key] = { ...next[key], [year]: text.trim().slice(0, 60) };
        if (next[key][year] === (values[year - first] ?? "")) delete next[key][year];
        if (!Object.keys(next[key]).length) delete next[key];
      }
      store.go({ set: { [name]: Object.keys(next).length ? JSON.stringify(next) : null } });
    }

    // Rows that begin with a year go to that year. Any other block starts at the cell that it is pasted into.
    function paste(event, place, year) {
      const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "");
      if (!/[\t\n;]|^\s*\d{4}[ ,]+\d.*[ ,]/.test(text)) return;
      event.preventDefault();
      const rows = text
        .split(/\r?\n/)
        .map((line) => (text.includes("\n") && !/[\t; ]/.test(text) ? [line] : cellsOf(line)));
      const isYear = (cell) => /^\d{4}$/.test(cell) && cell >= first && cell < last + rows.length;
      const dated = rows.filter(([head, ...rest]) => isYear(head) && rest.length);
      const changes = dated.length
        ? dated.flatMap(([head, ...rest]) => placed(rest, columns).map(([column, cell]) => [column, +head, cell]))
        : rows.flatMap((row, i) =>
            row.slice(0, columns.length - place).map((cell, j) => [columns[place + j], year + i, cell]),
          );
      event.target.blur();
      write(changes.filter(([, own]) => own < first + MOST_YEARS));
    }

    const markOf = ({ key, marks }, year) =>
      marks[year] ?? (edits[key]?.[year] === undefined ? undefined : "corrected");
    function cell(column, place, year) {
      const mark = markOf(column, year);
      const label = words.cell.replace("{year}", year).replace("{name}", () => column.title);
      return h(
        "td",
        { key: column.key, className: mark },
        h(Cell, {
          text: String(edits[column.key]?.[year] ?? column.values[year - first] ?? ""),
          commit: (text) => write([[column, year, text]]),
          onPaste: (event) => paste(event, place, year),
          id: `cell-${column.key}:${year}`,
          tabIndex: year === last ? 0 : -1,
          title: words[mark],
          "aria-label": label,
          "aria-invalid": mark === "bad",
        }),
      );
    }
    const head = ({ key, title, guess }) =>
      h("th", { key, scope: "col" }, title, guess && h("small", null, words.guess));
    const row = (year) =>
      h("tr", { key: year }, h("th", { scope: "row" }, year), ...columns.map((column, i) => cell(column, i, year)));
    const marks = new Set(columns.flatMap((column) => years.map((year) => markOf(column, year))).filter(Boolean));
    const undo = { type: "button", className: "quiet", onClick: () => store.go({ set: { [name]: null } }) };
    return h(
      "div",
      { className: "grid" },
      h(
        "div",
        { className: "scroll", ref: box },
        h(
          "table",
          { "aria-label": words.label },
          h("thead", null, h("tr", null, h("th", { scope: "col" }, words.year), columns.map(head))),
          h("tbody", null, years.map(row)),
        ),
      ),
      h(
        "p",
        { className: "key" },
        [...marks].map((mark) => h("span", { key: mark }, h("i", { className: mark }), words[mark])),
        typedYears.length > 0 && h("button", undo, words.undo),
      ),
    );
  }

  addEventListener("click", ({ target }) => {
    const place = target.closest?.("[data-cell]")?.dataset.cell;
    if (place) setTimeout(() => document.getElementById(`cell-${place}`)?.focus(), 100);
  });

  fishery.Grid = Grid;
})(fishery);
