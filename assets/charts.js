// Dash's graph, with its numbers and downloads, a camera that stays put, and clicks that set values.
(({ store, settings, say }) => {
  const { createElement: h, useState, useRef, useMemo } = React;
  const ROWS_SHOWN = 400;
  const CONFIG = { displayModeBar: false, showSendToCloud: false, scrollZoom: false };
  const byTouch = matchMedia("(pointer: coarse)").matches; // a drag must scroll the page there
  const readable = (cell) => (typeof cell === "number" ? cell.toLocaleString("en", { maximumSignificantDigits: 4 }) : cell);

  function Numbers({ label, figure }) {
    const { head, rows } = fishery.numbersOf(figure);
    const shown = rows.slice(0, ROWS_SHOWN).map((row) => row.map(readable));
    return h(
      "div",
      { className: "numbers" },
      h(fishery.Table, { label, head, rows: shown, numeric: head.map((_, i) => i).slice(1) }),
      rows.length > ROWS_SHOWN && h("p", { className: "note" }, say("firstRows", { count: ROWS_SHOWN })),
    );
  }

  // For the back row: larger type and markers, and thicker lines.
  function enlarged(part, name) {
    if (Array.isArray(part)) part.forEach((item) => enlarged(item));
    else if (part && typeof part === "object") {
      if (typeof part.size === "number") part.size *= 1.4;
      if (name === "line" && typeof part.width === "number") part.width *= 1.9;
      Object.entries(part).forEach(([key, value]) => enlarged(value, key));
    }
    return part;
  }

  // The values under the pointer, if it is inside the axes.
  function pointed(plot, event, keys) {
    const { xaxis, yaxis } = plot._fullLayout;
    const box = plot.getBoundingClientRect();
    const pixels = { x: event.clientX - box.left - xaxis._offset, y: event.clientY - box.top - yaxis._offset };
    if (pixels.x < 0 || pixels.y < 0 || pixels.x > xaxis._length || pixels.y > yaxis._length) return null;
    const value = (key) => String(+Math.max(0, { x: xaxis, y: yaxis }[key].p2d(pixels[key])).toPrecision(3));
    return Object.fromEntries(Object.entries(keys).map(([axis, key]) => [key, value(axis)]));
  }

  function Chart({ name, label, figure, click }) {
    const frame = useRef();
    const [numbers, setNumbers] = useState(false);
    const projected = store.useStore(({ query }) => query["view.projector"] === "1");
    const plot = () => frame.current?.querySelector(".js-plotly-plot");
    const drawn = useMemo(() => {
      const { data, layout } = structuredClone(figure);
      // uirevision alone loses the first drag, and any drag that is still going on.
      const camera = plot()?._fullLayout?.scene?._scene?.getCamera();
      if (layout.scene && camera) layout.scene.camera = camera;
      // The scene is as large as the chart is high, so a narrow chart would cut off its axis titles.
      if (layout.scene && innerWidth < 480) layout.scene.domain = { y: [0.08, 0.84] };
      if (!layout.scene && (click || byTouch)) layout.dragmode = false;
      const whole = { data, layout: { template: structuredClone(settings.template), ...layout } };
      return projected ? enlarged(whole) : whole;
    }, [figure, projected]);

    function onClick(event) {
      const values = click && plot()?._fullLayout && pointed(plot(), event, click);
      if (values) store.go({ set: values });
    }
    const filename = `${store.now().model}-${name}`;
    function saveNumbers() {
      const { head, rows } = fishery.numbersOf(figure);
      const scenario = store.now().query.name;
      const table = scenario ? [[say("scenario"), ...head], ...rows.map((row) => [scenario, ...row])] : [head, ...rows];
      fishery.save(filename + ".csv", new Blob([fishery.csvOf(table)], { type: "text/csv" }));
    }
    const saveImage = () => Plotly.downloadImage(plot(), { format: "png", width: 900, height: 540, scale: 2, filename });
    const button = (word, onClick, more) =>
      h("button", { className: "quiet", "aria-label": say(word + "Of", { name: label }), onClick, ...more }, say(word));

    const graph = { figure: drawn, config: CONFIG, responsive: true, style: { height: "100%" }, setProps() {} };
    return h(
      "figure",
      { className: click ? "chart clickable" : "chart", id: `chart-${name}` },
      h(
        "div",
        { className: "plot", ref: frame, role: "img", "aria-label": label, onClick },
        h(dash_core_components.Graph, graph),
      ),
      h(
        "div",
        { className: "chart-tools" },
        button("numbers", () => setNumbers(!numbers), { "aria-expanded": numbers }),
        button("csv", saveNumbers),
        button("image", saveImage),
      ),
      numbers && h(Numbers, { label: say("numbersOf", { name: label }), figure }),
    );
  }

  fishery.Chart = Chart;
})(fishery);
