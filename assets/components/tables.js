// Tables from rows of data, and the numbers behind a figure. Cells are text, and never markup.
(({ say }) => {
  const { createElement: h } = React;

  function Table({ label, head, rows, numeric = [], tones = [], orders, focus, reveal }) {
    const content = (cell) => (Array.isArray(cell) ? [cell[0], h("small", { key: 1 }, cell[1])] : cell);
    const cell = (kind, scope) => (value, i) =>
      h(i ? kind : "th", { key: i, "data-head": head[i], scope: i && kind === "td" ? undefined : scope, className: numeric.includes(i) ? "number" : undefined }, content(value));
    // With `orders`, the first cell of each row is a button that changes the address.
    const led = (row, i) => (orders ? [h("button", { type: "button", className: "quiet", "data-go": JSON.stringify(orders[i]), "data-focus": focus, "data-reveal": reveal }, content(row[0])), ...row.slice(1)] : row);
    return h(
      "div",
      { className: "scroll", tabIndex: 0, role: "group", "aria-label": label },
      h(
        "table",
        null,
        h("thead", null, h("tr", null, head.map(cell("th", "col")))),
        h("tbody", null, rows.map((row, i) => h("tr", { key: i, className: tones[i] }, led(row, i).map(cell("td", "row"))))),
      ),
    );
  }

  const bytesOf = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));

  // An array from its packed form, rounded to the figures that the packing kept.
  function unpacked(values) {
    if (!values?.bdata) return values && [...values].flat();
    const Kind = { f4: Float32Array, f8: Float64Array, u1: Uint8Array }[values.dtype];
    return Array.from(new Kind(bytesOf(values.bdata).buffer), (value) => +value.toPrecision(7));
  }

  const textOf = (markup) => new DOMParser().parseFromString(markup.replaceAll("<br>", " "), "text/html").body.textContent;

  // One row for each point of each trace that is not scenery, and a column for each axis.
  function numbersOf({ data, layout }) {
    if (layout.meta?.numbers) return numbersOf(layout.meta.numbers); // a projection gives those of its scene
    const head = [say("series")];
    const column = (title) => (head.includes(title) ? head.indexOf(title) : head.push(title) - 1);
    const rows = [];
    const faintLast = (one, other) => ("opacity" in one) - ("opacity" in other);
    for (const trace of data.filter(({ hoverinfo }) => hoverinfo !== "skip").sort(faintLast)) {
      const axisOf = (key) => (layout.scene ?? layout)[key + "axis" + (trace[key + "axis"]?.slice(1) ?? "")];
      const keys = ["x", "y", "z"].filter((key) => trace[key]);
      const places = keys.map((key) => column(textOf((axisOf(key) ?? trace.colorbar ?? {}).title?.text ?? trace.name)));
      const [x, y, z] = keys.map((key) => unpacked(trace[key]));
      const firstYear = +(axisOf("x")?.labelalias?.[0] ?? 0);
      if (firstYear) x.forEach((time, i) => (x[i] = +(time + firstYear).toPrecision(10)));
      const gridded = ["heatmap", "surface", "contour"].includes(trace.type);
      (z ?? x).forEach((_, i) => {
        const point = gridded ? [x[i % x.length], y[Math.floor(i / x.length)], z[i]] : [x[i], y[i], z?.[i]];
        if (places.some((_, k) => Number.isNaN(point[k]))) return;
        const row = [textOf(trace.name)];
        places.forEach((place, k) => (row[place] = (k === 2 && trace.meta?.labels?.[point[k]]) || point[k]));
        if (Array.isArray(trace.text)) row[column(say("note"))] = textOf(trace.text[i]);
        rows.push(row);
      });
    }
    return { head, rows: rows.map((row) => head.map((_, i) => row[i] ?? "")) };
  }

  // A spreadsheet runs a cell that begins with one of these signs. An apostrophe keeps it text.
  const inert = (text) => (/^\s*[=+\-@]|^[\t\r]/.test(text) ? "'" + text : text);
  const quoted = (cell) => (typeof cell === "number" ? cell : cell && `"${inert(cell).replaceAll('"', '""')}"`);
  const csvOf = (rows) => "\ufeff" + rows.map((row) => row.map(quoted).join(",") + "\r\n").join("");

  function save(name, blob) {
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }

  Object.assign(fishery, { Table, bytesOf, unpacked, numbersOf, csvOf, save });
})(fishery);
