// For the classroom: lessons' hold on the controls, projector mode and the play button.
(({ store, say, unpacked }) => {
  const { createElement: h, useState, useEffect, useRef } = React;
  const PLAYING_TIME = 9000;

  // The place of a lesson. It tells the styles at once, without waiting for the server, that a question is open.
  function Lesson({ name, guess, children }) {
    const stage = store.useStore(({ query }) => name in query && (guess in query ? "teaching" : "teaching guessing"));
    return stage ? h("div", { className: stage }, children) : null;
  }

  // Brings one slider into view, and marks it. The slider is drawn `to` the value that is wanted.
  function Spotlight({ name, to }) {
    useEffect(() => (store.update({ target: { name, to } }), () => store.update({ target: null })), [name, to]);
    useEffect(() => {
      const slider = document.querySelector(`.slider[data-key="${CSS.escape(name)}"]`);
      if (!slider) return;
      const controls = slider.closest(".controls");
      slider.closest("details").open = true;
      slider.dataset.spotlight = "";
      document.querySelector('.handle[aria-expanded="false"]')?.click();
      requestAnimationFrame(() => (controls.scrollTop = slider.offsetTop - controls.clientHeight / 5));
      return () => delete slider.dataset.spotlight;
    }, [name]);
    return null;
  }

  // Takes the keyboard at each stage of a lesson, whose buttons are replaced under it, but never from a slider.
  function Focused({ stage, children }) {
    const box = useRef();
    useEffect(() => {
      if (!document.activeElement?.closest(".controls")) box.current.focus();
    }, [stage]);
    return h("div", { className: "content", tabIndex: -1, "aria-live": "polite", ref: box }, children);
  }

  function Projector({ name, label }) {
    const on = store.useStore(({ query }) => query[name] === "1");
    useEffect(() => void document.documentElement.classList.toggle("projector", on), [on]);
    return h("button", { className: "plain projecting", "aria-pressed": on, onClick: () => store.set({ [name]: on ? null : "1" }) }, label);
  }

  function valueAt(times, values, time) {
    const after = times.findIndex((one) => one >= time);
    if (after <= 0) return values.at(after);
    const share = (time - times[after - 1]) / (times[after] - times[after - 1]);
    return values[after - 1] + share * (values[after] - values[after - 1]);
  }

  // The curves of one chart that a marker follows: those against time, or the path with its times beside it.
  function tracksOf(plot) {
    return plot.data
      .filter((trace) => trace.meta === "track")
      .map((trace) => ({ trace, times: unpacked(trace.customdata ?? trace.x), axes: ["x", "y", "z"].filter((key) => trace[key]) }))
      .map((track) => ({ ...track, values: track.axes.map((key) => unpacked(track.trace[key])) }));
  }

  // Moves a marker along the path in the time series and in the portrait together.
  function Play({ charts }) {
    const [year, setYear] = useState(null);
    const playing = year !== null;
    useEffect(() => {
      if (!playing) return;
      const plots = charts.map((name) => document.querySelector(`#chart-${name} .js-plotly-plot`)).filter((plot) => plot?.data);
      const tracks = plots.map(tracksOf);
      const markerOf = (plot) => plot.data?.findIndex((trace) => trace.meta === "marker") ?? -1;
      plots.forEach((plot, i) => {
        const marker = { size: 13, color: tracks[i].map(({ trace }) => trace.line.color), line: { color: "#fff", width: 2 }, opacity: 1 };
        const { type } = tracks[i][0].trace;
        Plotly.addTraces(plot, { type, mode: "markers", meta: "marker", marker, showlegend: false, hoverinfo: "skip", x: [], y: [] });
      });
      const begun = performance.now();
      let frame = requestAnimationFrame(function move() {
        const share = (performance.now() - begun) / PLAYING_TIME;
        if (share > 1 || !plots.length || plots.some((plot) => markerOf(plot) < 0)) return setYear(null); // the end, or a new figure
        const time = plots[0]._fullLayout.xaxis.range[1] * share ** 1.5; // slowly at first, where most happens
        plots.forEach((plot, i) => {
          const place = (_, k) => [tracks[i].map(({ times, values }) => valueAt(times, values[k], time))];
          Plotly.restyle(plot, Object.fromEntries(tracks[i][0].axes.map((key, k) => [key, place(key, k)])), markerOf(plot));
        });
        setYear(time);
        frame = requestAnimationFrame(move);
      });
      return () => {
        cancelAnimationFrame(frame);
        plots.filter((plot) => plot.isConnected && markerOf(plot) >= 0).forEach((plot) => Plotly.deleteTraces(plot, markerOf(plot)));
      };
    }, [playing]);
    const label = playing ? say("stop", { year: year.toFixed(year < 100 ? 1 : 0) }) : say("play");
    return h("button", { className: "plain play", onClick: () => setYear(playing ? null : 0) }, label);
  }

  Object.assign(fishery, { Lesson, Spotlight, Focused, Projector, Play });
})(fishery);
