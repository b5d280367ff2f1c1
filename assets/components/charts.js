// A Plotly chart with its numbers and downloads, a camera that stays put, and clicks that set values.
// dcc.Graph is not used: it draws each figure a second time to resize it, and redraws charts that are off screen.
(({ store, settings, say }) => {
  const { createElement: h, useState, useRef, useEffect } = React;
  const ROWS_SHOWN = 400;
  const RETRY = 3000;
  const CONFIG = { displayModeBar: false, showSendToCloud: false, scrollZoom: false };
  const byTouch = matchMedia("(pointer: coarse)").matches; // a drag must scroll the page there
  const readable = (cell) =>
    typeof cell === "number" ? cell.toLocaleString("en", { maximumSignificantDigits: 4 }) : cell;

  function Numbers({ label, figure }) {
    const { head, rows } = fishery.numbersOf(figure);
    const whole = figure.layout.meta === "round years" ? rows.filter((row) => Number.isInteger(row[1])) : [];
    const yearly = whole.some((row) => row[1] > 1);
    const shown = (yearly ? whole : rows).slice(0, ROWS_SHOWN).map((row) => row.map(readable));
    const remark = yearly ? say("roundYears") : rows.length > ROWS_SHOWN && say("firstRows", { count: ROWS_SHOWN });
    const box = useRef();
    useEffect(() => {
      box.current.scrollIntoView({ block: "nearest" });
    }, []);
    return h(
      "div",
      { className: "numbers", ref: box },
      h(fishery.Table, { label, head, rows: shown, numeric: head.map((_, i) => i).slice(1) }),
      remark && h("p", { className: "note" }, remark),
    );
  }

  // For the back row: larger type and markers, and thicker lines.
  function enlarged(part, name) {
    if (Array.isArray(part)) for (const item of part) enlarged(item);
    else if (part && typeof part === "object") {
      if (typeof part.size === "number") part.size *= name === "tickfont" ? 1.1 : 1.4;
      if (name === "line" && typeof part.width === "number") part.width *= 1.9;
      for (const [key, value] of Object.entries(part)) enlarged(value, key);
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

  // The copy of plotly.js that Dash serves, fetched when the first chart needs it, so the verdict never waits for it.
  let library = null;
  function loaded() {
    library ??= new Promise((resolve) => {
      const src = fishery.base + settings.plotly;
      (function attempt() {
        const onerror = () => setTimeout(attempt, RETRY);
        document.head.append(Object.assign(document.createElement("script"), { src, onload: resolve, onerror }));
      })();
    });
    return library;
  }

  function draw(plot, figure, { clickable, projected }) {
    const { data, layout } = structuredClone(figure);
    // uirevision alone loses the first drag, and any drag that is still going on.
    const camera = plot._fullLayout?.scene?._scene?.getCamera();
    if (layout.scene && camera) layout.scene.camera = camera;
    // The scene is as large as the chart is high, so a narrow chart would cut off its axis titles.
    const fit = Math.min(1, plot.clientWidth / plot.clientHeight / 1.25);
    if (layout.scene) layout.scene.domain = { y: [(1 - fit) / 3, (1 + 2 * fit) / 3] };
    else if (clickable || byTouch) layout.dragmode = false;
    // Enlarged titles need room around the cube, and so does a narrow chart.
    if (layout.scene && (projected || plot.clientWidth < 400))
      Object.assign(layout.scene, { aspectmode: "manual", aspectratio: { x: 0.72, y: 0.72, z: 0.72 } });
    const size = { width: plot.clientWidth, height: plot.clientHeight };
    const whole = { data, layout: { template: structuredClone(settings.template), ...size, ...layout } };
    Plotly.react(plot, { ...(projected ? enlarged(whole) : whole), config: CONFIG });
  }

  // Only a chart that leads its view follows a drag. The others, and above all the 3D view, wait for it to rest.
  function usePlot(frame, figure, clickable, eager) {
    const projected = store.useStore(({ query }) => query["view.projector"] === "1");
    const [size, setSize] = useState(null);
    const [drawn, setDrawn] = useState(null); // the figure on screen
    const held = store.useStore(({ dragging }) => Boolean(dragging) && !eager);
    const shown = useRef([]);
    useEffect(() => {
      const plot = frame.current;
      const watcher = new ResizeObserver(() => setSize(plot.clientWidth && `${plot.clientWidth} ${plot.clientHeight}`));
      watcher.observe(plot);
      return () => {
        watcher.disconnect();
        window.Plotly?.purge(plot);
      };
    }, []);
    useEffect(() => {
      const wanted = [figure, size, projected];
      if (!size || held || wanted.every((part, i) => part === shown.current[i])) return;
      let live = true;
      async function start() {
        await loaded();
        if (!live) return;
        draw(frame.current, figure, { clickable, projected });
        shown.current = wanted;
        setDrawn(figure);
      }
      // In a drag the next request leaves first, so that the server works while the browser draws.
      const timer = setTimeout(start, store.now().dragging ? 4 : eager ? 0 : 20);
      return () => {
        live = false;
        clearTimeout(timer);
      };
    }, [figure, size, projected, held]);
    return drawn;
  }

  // During a drag the server sends the first chart's figure beside the verdict, and leaves the cards as they are.
  function ChartNews({ name, figure }) {
    useEffect(() => store.update({ live: { name, figure } }), [figure]);
    return null;
  }

  function useNewest(name, figure) {
    useEffect(() => {
      if (store.now().live?.name === name) store.update({ live: null });
    }, [figure]);
    return store.useStore(({ live }) => live?.name === name && live.figure) || figure;
  }

  // A preview covers the plot, and stays until the exact figure has been drawn beneath it.
  function Previewed({ frame, behind }) {
    const preview = fishery.strips.usePreview();
    const last = useRef(null);
    last.current = preview ?? (behind ? last.current : null);
    if (!last.current) return null;
    const { clientWidth: width, clientHeight: height } = frame.current ?? {};
    return width ? h(fishery.Sketch, { preview: last.current, width, height }) : null;
  }

  function Chart({ name, label, figure: sent, click, eager, picture }) {
    const figure = useNewest(name, sent);
    const frame = useRef();
    const [numbers, setNumbers] = useState(false);
    const drawn = usePlot(frame, figure, Boolean(click), eager);

    function onClick(event) {
      const values = click && frame.current._fullLayout && pointed(frame.current, event, click);
      if (values) store.go({ set: values });
    }
    const filename = `${store.now().model}-${name}`;
    function saveNumbers() {
      const { head, rows } = fishery.numbersOf(figure);
      const scenario = store.now().query.name;
      const table = scenario ? [[say("scenario"), ...head], ...rows.map((row) => [scenario, ...row])] : [head, ...rows];
      fishery.save(`${filename}.csv`, new Blob([fishery.csvOf(table)], { type: "text/csv" }));
    }
    function saveImage() {
      const { data, layout } = frame.current;
      if (!data) return;
      const { model, query } = store.now();
      const text = [label, settings.models[model], query.name].filter(Boolean).join(" · ");
      const title = {
        text: text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll("$", "&#36;"),
        x: 0.01,
        y: 0.98,
        yanchor: "top",
      };
      const titled = { data, layout: { ...layout, title, margin: { ...layout.margin, t: 80 } } };
      Plotly.downloadImage(titled, { format: "png", width: 900, height: 560, scale: 2, filename });
    }
    const button = (word, onClick, more) =>
      h(
        "button",
        { type: "button", className: "quiet", "aria-label": say(`${word}Of`, { name: label }), onClick, ...more },
        say(word),
      );

    return h(
      "figure",
      { className: click ? "chart clickable" : "chart", id: `chart-${name}` },
      h(
        "div",
        { className: "plot", role: "img", "aria-label": label, onClick },
        h("div", { ref: frame }),
        picture && !drawn && h("img", { alt: "", src: `data:image/svg+xml,${encodeURIComponent(picture)}` }),
        name === "stocks" && h(Previewed, { frame, behind: drawn && drawn !== figure }),
      ),
      h(
        "details",
        { className: "menu chart-tools" },
        h("summary", { "aria-label": say("download", { name: label }), title: say("download", { name: label }) }),
        h(
          "div",
          { className: "sheet" },
          button("numbers", () => setNumbers(!numbers), { "aria-expanded": numbers }),
          button("csv", saveNumbers),
          button("image", saveImage),
        ),
      ),
      numbers && h(Numbers, { label: say("numbersOf", { name: label }), figure }),
    );
  }

  Object.assign(fishery, { Chart, ChartNews });
})(fishery);
